using System.Text.Json.Nodes;
using DistributedSampler.Core;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>When a fixture fails, mend the code and leave the fixture alone: users hold transcripts like it.</summary>
public sealed class VerifyTests : IDisposable
{
    private static readonly Dictionary<string, (Action<JsonNode> Change, string Cause)> Tamperings = new()
    {
        ["another draw"] = (json => json["samples"]![1] = "nobody", "Draw 2 is listed as 'nobody'"),
        ["an added draw"] = (json => json["samples"]!.AsArray().Add("item0"), "Draw 4 does not follow"),
        ["a withheld draw"] = (json => json["samples"]!.AsArray().RemoveAt(2), "Draw 3 is left out"),
        ["another seed"] = (json => json["seed"] = 8, "not verified"),
        ["another count"] = (json => json["settings"]!["count"] = 4, "ended as 'completed'"),
        ["a smaller budget"] = (json => json["settings"]!["budget"] = 10, "not verified"),
        ["both orders"] = (json => json["settings"]!["both_orders"] = true, "not verified"),
        ["a false ending"] = (json => json["status"] = "cancelled", "ended as 'cancelled'"),
        ["a renamed item"] = (json => json["items"]![0] = "new", "names an item that is not listed"),
        ["an item twice"] = (json => json["items"]![0] = "item1", "listed twice"),
        ["a missing answer"] = (json => json["answers"]!.AsArray().RemoveAt(0), "Draw 1 does not follow"),
        ["a second answer"] = (
            json => json["answers"]!.AsArray().Add(json["answers"]![0]!.DeepClone()),
            "more than one answer"
        ),
        ["swapped sides"] = (json => SwapSides(json["answers"]![0]!), "another pair or order"),
        ["no verdict"] = (json => json["answers"]![2]!["winner"] = "maybe", "at 'answers[2].winner'"),
        ["a null"] = (json => json["answers"]![0] = null, "holds a null"),
        ["no seed"] = (json => json.AsObject().Remove("seed"), "missing"),
        ["later rules"] = (json => json["settings"]!["rules"] = 99, "version 99 of the rules"),
        ["a later version"] = (json => json["version"] = 99, "Use a later release"),
        ["another kind"] = (json => json["kind"] = "raffle", "kind 'raffle'"),
        ["another format"] = (json => json.AsObject().Remove("format"), "no transcript"),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<int> Versions => [.. Enumerable.Range(1, Transcript.LatestVersion)];

    public static TheoryData<string> TamperingNames => [.. Tamperings.Keys];

    [Theory]
    [MemberData(nameof(Versions))]
    public void The_fixture_of_each_version_gives_its_draws(int version)
    {
        var listed = Read(version)["samples"]!.AsArray().Select(item => (string)item!);

        Assert.Equal(listed, Dsampler.Run("verify", Fixture(version)).Expect(0).Says("Verified").Lines);
    }

    [Theory]
    [InlineData("--count 30 --parallel 8", 0)]
    [InlineData("--count 4 --distinct --both-orders", 0)]
    [InlineData("--count 100 --budget 300 --parallel 8", 3)]
    public void A_runs_transcript_gives_its_draws(string options, int exitCode)
    {
        var run = Dsampler
            .RunLine($"ask sim:complete,items=9 --seed 1 {options} --transcript", _folder["draw.json"])
            .Expect(exitCode);

        Assert.NotEmpty(run.Lines);
        Assert.Equal(run.Lines, Verifier.Verify(_folder["draw.json"]).Samples);
    }

    [Theory]
    [MemberData(nameof(TamperingNames))]
    public void Tampering_is_found(string name)
    {
        var (change, cause) = Tamperings[name];
        var json = Read(1);
        change(json);

        Assert.Contains(cause, ProblemIn(json.ToJsonString()), StringComparison.Ordinal);
    }

    /// <summary>A changed answer can leave the draws as they were, and they do then follow from it.</summary>
    [Fact]
    public void Most_changes_to_a_single_answer_are_found()
    {
        var answers = Read(1)["answers"]!.AsArray().Count;
        bool IsFound(int index)
        {
            var json = Read(1);
            var answer = json["answers"]![index]!;
            answer["winner"] = (string)answer["winner"]! == "first" ? "second" : "first";
            return ProblemIn(json.ToJsonString()) is not null;
        }

        Assert.InRange(Enumerable.Range(0, answers).Count(IsFound), answers / 2, answers);
    }

    [Fact]
    public void A_transcript_that_is_cut_short_or_lists_its_draws_twice_fails_with_no_draws_printed()
    {
        var text = File.ReadAllText(Fixture(1));

        Assert.Empty(Dsampler.RunWithInput(text[..^20], "verify", "-").Expect(1).Says("cut short").Stdout);
        Assert.Contains("repeated", ProblemIn("""{"samples": ["item7"],""" + text[1..]), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static string Fixture(int version) =>
        Path.Combine(Needs.RepositoryRoot, "tests", "Node.Tests", "Fixtures", $"transcript-{version}.json");

    private static JsonNode Read(int version) => JsonNode.Parse(File.ReadAllText(Fixture(version)))!;

    private static void SwapSides(JsonNode answer) =>
        (answer["first"], answer["second"]) = ((string)answer["second"]!, (string)answer["first"]!);

    private string? ProblemIn(string transcript)
    {
        var error = Record.Exception(() => Verifier.Verify(_folder.Write("changed.json", transcript)));
        return error is null ? null : Assert.IsType<InvalidInputException>(error).Message;
    }
}
