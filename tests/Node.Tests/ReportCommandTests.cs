using System.Text.RegularExpressions;
using DistributedSampler.Node.Application.Planning;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

public sealed class ReportCommandTests : IDisposable
{
    private const string Counts = "winner,loser,count\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_takes_every_option_of_fit_and_of_sample()
    {
        var flags = Hosting
            .Commands.For([])
            .Subcommands.ToDictionary(
                command => command.Name,
                command => command.Options.Select(option => option.Name).ToList()
            );
        Assert.Contains("--head-to-head", flags["fit"]);
        Assert.Empty(flags["fit"].Union(flags["sample"]).Except(flags["report"]));
    }

    [Fact]
    public void Workers_and_a_store_change_no_sample_and_the_store_resumes()
    {
        const string Line = "examples/votes.csv --shuffle";
        var plain = ReportFile.Of($"{Line} --seed 3");
        var stored = ReportFile.Of($"{Line} --seed 3 --workers 2 --state", _folder["kept"]);
        var resumed = Dsampler.RunLine($"report {Line} --out - --state", _folder["kept"]).Expect(0).Says("Resuming");

        Assert.Equal(plain.Html, stored.Html);
        Assert.Equal(plain.Html, resumed.Stdout);
        Dsampler.RunLine($"report {Line} --keep-order --out -").Expect(2).Says("do not go together");
    }

    [Fact]
    public void Its_downloads_are_what_fit_writes_in_the_same_format()
    {
        const string Line = "examples/votes.csv --head-to-head --scale elo --output text";
        var report = ReportFile.Of(Line);
        Assert.Equal(["leaderboard.txt", "head-to-head.txt", "draws.txt"], report.Downloads.Keys);
        Assert.Equal(Dsampler.RunLine($"fit {Line}").Stdout, report.Downloads["head-to-head.txt"]);
        Assert.Matches(@"item\d v item\d\d\d\.\d%\d\d\.\d% to", report.Section("head-to-head"));
    }

    [Theory]
    [InlineData("winner,loser\n", "Run it in a folder")]
    [InlineData("winner,loser,weight\nitem0,item1,0.5\n", "needs whole comparisons")]
    public void It_holds_no_path_and_its_command_works_beside_the_files(string thirdFile, string says)
    {
        string In(string folder, string name, string text)
        {
            Directory.CreateDirectory(_folder[folder]);
            return _folder.Write(Path.Combine(folder, name), text);
        }

        var votes = new Votes(seed: 1, 3, 2, 1);
        string[] texts = [votes.Csv(500), votes.Csv(500), thirdFile, "alias,name\nitem2,other\n"];
        var report = ReportFile.Of(
            "--aliases",
            In("secret-names", "names.csv", texts[3]),
            In("secret-1", "-v.csv", texts[0]),
            In("secret-2", "-v.csv", texts[1]),
            In("secret-2", "more.csv", texts[2])
        );

        var everything = report.Html + string.Concat(report.Downloads.Values);
        Assert.DoesNotMatch($"secret|{Regex.Escape(Path.GetFileName(_folder.Path))}", everything);
        Assert.Contains(says, report.Section("samples"), StringComparison.Ordinal);
        if (report.Command.Length == 0)
            return;
        foreach (var (name, text) in ((string[])["-v.csv", "2--v.csv", "more.csv", "names.csv"]).Zip(texts))
            _folder.Write(name, text);
        Assert.Equal(report.Downloads["draws.csv"], ReportFile.Repeat(report.Command, _folder.Path));
    }

    [Theory]
    [InlineData("a,b,90\nb,a,10\n", "a is clearly the strongest.\nIt would beat the next, b, in about 90 of 100")]
    [InlineData("a,b,6\nb,a,4\n", "a leads, but not beyond doubt.", "The data leave room for b to be first.")]
    [InlineData("a,b,5\nb,a,5\n", "a and b share the lead.")]
    [InlineData("new,a,1\na,b,90\nb,a,10\n", "a leads, but", "new is listed higher")]
    [InlineData("a,b,9\nb,a,3\nb,c,9\nc,b,3\nx,y,99\ny,x,1\n", "a leads", "2 groups that no comparison links")]
    public void The_answer_claims_no_more_than_the_data_show(string rows, params string[] sentences)
    {
        var answer = ReportFile.Of("", _folder.Write("votes.csv", Counts + rows)).Section("answer");
        Assert.All(sentences, sentence => Assert.Contains(sentence, answer, StringComparison.Ordinal));
    }

    [Fact]
    public void Long_names_keep_what_tells_them_apart_and_rankings_have_no_bottleneck()
    {
        string[] names =
        [
            .. ((string[])["v1", "v2", "v3"]).Select(part => $"{new string('a', 60)}-{part}-{new string('z', 60)}"),
        ];
        var rankings = Enumerable
            .Range(0, 60)
            .Select(row => string.Join(',', names[row % 3], names[(row + 1) % 3], names[(row + 2) % 3]));
        var report = ReportFile.Of(
            "",
            _folder.Write("ranks.csv", "first,second,third\n" + string.Join('\n', rankings))
        );

        foreach (var section in (string[])["leaderboard", "heat-map", "frequencies"])
        {
            var shown = Regex.Matches(report.Section(section), @"a…a*-(v\d)-z*…").Select(name => name.Groups[1].Value);
            Assert.Equal(["v1", "v2", "v3"], shown.Order());
        }

        Assert.DoesNotContain("bottleneck", report.Html.Split("</style>")[1], StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [InlineData(
        "examples/votes.csv --keep-order --items item0,item2,item5 --lanes 2 --count 300 --seed -9223372036854775808"
    )]
    [InlineData("sim:complete,items=6,set=3 --items item1,item2,item4 --rows 4000")]
    public void The_printed_command_carries_every_setting(string arguments)
    {
        var report = ReportFile.Of(arguments);
        var samples = report.Downloads["draws.csv"];
        Assert.True(samples.Count('\n') > 100);
        Assert.Equal(samples, ReportFile.Repeat(report.Command, Path.Combine(Needs.RepositoryRoot, "examples")));
    }

    [Fact]
    public void A_report_of_a_pipe_repeats_from_a_file_and_holds_what_plan_says()
    {
        var csv = new Votes(seed: 1, 3, 2, 1).Csv(1000);
        var piped = Dsampler.RunWithInput(csv, "report", "-", "--keep-order", "--out", "-");
        var report = new ReportFile(piped.Expect(0).Stdout);
        var file = _folder.Write("piped-input", csv);

        Assert.Contains("save what was piped in as piped-input", report.Section("samples"), StringComparison.Ordinal);
        Assert.Equal(report.Downloads["draws.csv"], ReportFile.Repeat(report.Command, _folder.Path));
        var forest = Dsampler.Run("plan", file, "--output", "json").Expect(0).Json.At("methods", "forest");
        var figures =
            Findings.Rough(forest.Real("comparisons_per_sample")) + Findings.Rough(forest.Real("expected_samples"));
        Assert.Contains(figures, report.Section("plan"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("winner,loser\na,b\n", "in.csv", 2, "is an input and would be overwritten")]
    [InlineData("winner,loser\na,b\n", "no/report.html", 1, "folder does not exist")]
    [InlineData("winner,loser\n", "report.html", 1, "nothing to report")]
    [InlineData("winner,loser\na,b\nc\n", "report.html", 1, "line 3")]
    public void A_refused_report_says_why_and_overwrites_nothing(
        string input,
        string target,
        int exitCode,
        string cause
    )
    {
        var file = _folder.Write("in.csv", input);
        var earlier = _folder.Write("report.html", "earlier");
        Dsampler.Run("report", file, "--out", _folder[target]).Expect(exitCode).Says(cause);
        Assert.Equal((input, "earlier"), (File.ReadAllText(file), File.ReadAllText(earlier)));
    }
}
