using System.Text.Json.Nodes;
using DistributedSampler.Core;
using DistributedSampler.Core.Polls;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Polls;

/// <summary>
/// The fixture's votes gave one of its three winners, and later answers the others. When it fails, mend the code and
/// leave the fixture alone: voters hold transcripts like it.
/// </summary>
public sealed class PollVerifyTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(
        Needs.RepositoryRoot,
        "tests/Node.Tests/Fixtures/transcript-poll-1.json"
    );

    private static readonly Dictionary<string, (Action<JsonNode> Change, string Cause)> Tamperings = new()
    {
        ["another winner"] = (json => json["samples"]![0] = "Tacos", "Draw 1 is listed as 'Tacos'"),
        ["a withheld winner"] = (json => json["samples"]!.AsArray().RemoveAt(2), "Draw 3 is left out"),
        ["another seed"] = (json => json["seed"] = "00", "does not have the hash"),
        ["another seed and hash"] = (Reseed, "another pair or order"),
        ["items in another order"] = (
            json => (json["items"]![0], json["items"]![1]) = ("Pizza", "Thai"),
            "another pair"
        ),
        ["a false ending"] = (json => json["status"] = "cancelled", "ended as 'cancelled'"),
        ["never closed"] = (json => json["closed"] = false, "where none was needed"),
        ["a second vote"] = (json => Answers(json).Add(Answers(json)[0]!.DeepClone()), "more than one answer"),
        ["a vote past the limit"] = (json => Answers(json)[0]!["id"] = long.MaxValue, "No voter can have had"),
        ["another's vote"] = (json => Answers(json)[0]!["voter"] = 2, "not dealt to voter 2"),
        ["a missing last answer"] = (json => Answers(json).RemoveAt(Answers(json).Count - 1), "not verified"),
        ["too many winners"] = (json => json["settings"]!["winners"] = 6, "No poll can have its settings"),
        ["later rules"] = (json => json["settings"]!["rules"] = 99, "version 99 of the rules"),
        ["no checksum"] = (json => json.AsObject().Remove("checksum"), "missing"),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> TamperingNames => [.. Tamperings.Keys];

    [Fact]
    public void The_fixture_gives_its_winners() =>
        Assert.Equal(
            ["Crêpes", "Thai", "Pizza"],
            Dsampler.Run("verify", Fixture).Expect(0).Says("40 answers from 6 voters").Says("hash is 4fbc07e6").Lines
        );

    [Theory]
    [MemberData(nameof(TamperingNames))]
    public void Tampering_is_found(string name) =>
        Assert.Contains(Tamperings[name].Cause, ProblemAfter(Tamperings[name].Change), StringComparison.Ordinal);

    [Fact]
    public void A_change_to_any_one_answer_is_found()
    {
        for (var index = 0; index < 40; index++)
        {
            void Flip(JsonNode json)
            {
                var answer = Answers(json)[index]!;
                answer["winner"] = (string)answer["winner"]! == "first" ? "second" : "first";
            }

            Assert.Contains("not verified", ProblemAfter(Flip), StringComparison.Ordinal);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static JsonArray Answers(JsonNode json) => json["answers"]!.AsArray();

    private static void Reseed(JsonNode json) => (json["seed"], json["seed_hash"]) = ("00", new PollSeed("00").Hash);

    private string ProblemAfter(Action<JsonNode> change)
    {
        var json = JsonNode.Parse(File.ReadAllText(Fixture))!;
        change(json);
        var path = _folder.Write("changed.json", json.ToJsonString());
        return Assert.Throws<InvalidInputException>(() => Verifier.Verify(path)).Message;
    }
}
