using System.Text;

namespace DistributedSampler.Formats.Tests;

public sealed class ContainerTests
{
    private const string Clean = "winner,loser\nJosé,b\nb,c\n";
    private const string Expected = "José>b b>c";

    [Theory]
    [InlineData("\uFEFFwinner,loser\r\nJosé,b\r\nb,c")]
    [InlineData("winner,loser\rJosé,b\rb,c\r")]
    [InlineData("Winner\tLOSER\nJosé\tb\nb\tc")]
    [InlineData("sep=;\nwinner;loser;\nJosé;b;\nb;c;")]
    [InlineData("winner|loser\nJosé|b\nb|c")]
    [InlineData("\"winner\" \"loser\"\n\"José\" \"b\"\n\"b\" \"c\"")]
    [InlineData(" winner , loser \n José\u00A0, \"b\" \n\n,\n  \nb ,c\n\n")]
    [InlineData("Spring poll, 2024\n\n,winner,loser\n0,José,b\n1,b,c")]
    [InlineData("# exported today\nwinner,loser\nJosé,b\n# a note\nb,c")]
    [InlineData("winner,loser\nJose\u0301,b\nb,c")]
    [InlineData("winner,loser\nJosé,b\n\uFEFFwinner,loser\nb,c")]
    [InlineData("note,winner,loser\n\"two\nlines, \"\"quoted\"\"\",José,b\n12\" wide,b,c")]
    [InlineData(
        "[{\"winner\":\"Jos\\u00e9\",\"loser\":\"b\",\"chat\":[{\"x\":[1]}]},\n {\"Winner\":\"b\",\"Loser\":\"c\",}]"
    )]
    [InlineData("""{"version":1,"data":[{"winner":"José","loser":"b"},{"winner":"b","loser":"c"}],"next":null}""")]
    [InlineData("[[\"winner\",\"loser\"],[\"José\",\"b\"],[\"b\",\"c\"]]")]
    [InlineData(
        "{\"winner\":\"José\",\"loser\":\"b\"}\r\n\r\n{\"left\":\"c\",\"right\":\"b\",\"winner\":\"right\"}\r\n"
    )]
    public void An_untidy_file_reads_like_a_clean_one(string text)
    {
        Assert.Equal(Expected, Reading.Of(text).ToString());
        Assert.Equal(Expected, new Reading().From(new Trickle(Encoding.UTF8.GetBytes(text).Chunk(1))).ToString());
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void An_encoding_is_found_and_a_guess_is_owned_up_to(string name, bool hasMark)
    {
        var read = Reading.Of(Encoding.GetEncoding(name).GetBytes((hasMark ? "\uFEFF" : "") + Clean));

        Assert.Equal(Expected, read.ToString());
        Assert.Equal(name == "latin1", read.Warnings.Any(warning => warning.Contains("--encoding")));
    }

    [Fact]
    public void A_bad_byte_in_utf8_is_an_error_at_its_line() =>
        Assert.Contains(
            "line 4: the text is not valid UTF-8",
            Reading.Refusal([.. Encoding.UTF8.GetBytes(Clean), 0xE9, .. ",b\n"u8])
        );

    [Fact]
    public void Names_that_differ_only_in_case_get_a_warning() =>
        Assert.Contains("'GPT-4' and 'gpt-4'", Assert.Single(Reading.Of("winner,loser\nGPT-4,b\nb,gpt-4").Warnings));

    [Theory]
    [InlineData("left;right;outcome\na;b;0,5\na;b;1,0", "a=b a>b")]
    [InlineData("winner;loser;count\na;b;1 234\na;b;1.234.567\na;b;2,00", "a>b*1234 a>b*1234567 a>b*2")]
    [InlineData("winner,loser,count\na,b,\"1,234.0\"\na,b,3e9", "a>b*1234 a>b*3000000000")]
    public void Numbers_are_read_as_people_write_them(string text, string expected) =>
        Assert.Equal(expected, Reading.Of(text).ToString());

    [Fact]
    public void A_number_that_could_mean_two_things_needs_a_flag()
    {
        Assert.Contains("--decimal", Reading.Refusal("winner;loser;count\na;b;1.234"));
        Assert.Equal(
            "a>b*1234",
            Reading.Of("winner;loser;count\na;b;1.234", new ReadOptions { DecimalMark = ',' }).ToString()
        );
    }

    [Fact]
    public void A_broken_json_line_can_be_skipped()
    {
        const string text = "{\"winner\":\"a\",\"loser\":\"b\"}\n{\"winner\":oops}\n{\"winner\":\"b\",\"loser\":\"c\"}";

        Assert.Contains("line 2: the JSON is not valid", Reading.Refusal(text));
        Assert.Equal("a>b b>c", Reading.Of(text, new ReadOptions { SkipBadRows = true }).ToString());
    }

    [Fact]
    public void Gzip_is_unpacked_and_a_cut_file_is_refused()
    {
        var packed = Files.Gzip(Clean);

        Assert.Equal(Expected, Reading.Of(packed).ToString());
        Assert.Equal(Expected + " c>d", Reading.Of([.. packed, .. Files.Gzip("c,d\n")]).ToString());
        Assert.Contains("cut short", Reading.Refusal(packed[..^6]));
    }

    [Fact]
    public void Parquet_is_read_across_row_groups_from_a_file_a_pipe_and_gzip()
    {
        var file = Files.Parquet(
            new Match([new Turn("hi")], "a", "b", 2, 1),
            new Match([], "a", "b", null, null),
            new Match([], "b", "José", 0, 0.5)
        );

        Assert.Equal("a>b José>b", Reading.Of(file).ToString());
        Assert.Equal("a>b José>b", Reading.Of(Files.Gzip(file)).ToString());
        Assert.Equal("a>b José>b", new Reading().From(new Trickle(file.Chunk(100))).ToString());
        Assert.Contains("damaged", Reading.Refusal(file[..^20]));
    }

    [Fact]
    public void A_parquet_list_holds_a_set_and_a_fault_names_its_row()
    {
        static byte[] File(string? third) =>
            Files.Parquet(
                new { Winner = (string?)"a", Losers = new List<string> { "b|x", "c" } },
                new { Winner = (string?)"a", Losers = new List<string>() },
                new { Winner = third, Losers = new List<string> { "a" } }
            );

        Assert.Equal("a>b|x,c c>a", Reading.Of(File("c")).ToString());
        Assert.Contains("row 3", Reading.Refusal(File(null)));
    }

    [Fact]
    public void The_sheet_that_holds_comparisons_is_found()
    {
        var book = Files.Workbook(
            ("Notes", "Read me"),
            ("Games", "League\n\n,home,away,home_goals,away_goals\n,José,b,2,0\n\n,c,b,1,1.5")
        );

        Assert.Equal(Expected, Reading.Of(book).ToString());
        Assert.Contains("sheet 'Games'", Reading.Of(book).Report.Understood);
        Assert.Contains("sheet 'Votes', row 3", Reading.Refusal(Files.Workbook(("Votes", "winner,loser\na,b\na,"))));
    }

    [Fact]
    public void A_number_typed_as_text_in_a_workbook_may_mean_two_things()
    {
        var book = Files.Workbook(("Votes", "winner,loser,count\na,b,'1.200\nb,a,1.125"));
        string Read(char mark) => Reading.Of(book, new() { DecimalMark = mark, AllowFractions = true }).ToString();

        Assert.Contains("'1.200' may be a whole number or a fraction", Reading.Refusal(book));
        Assert.Equal("a>b*1200 b>a*1.125", Read(','));
        Assert.Equal("a>b*1.2 b>a*1.125", Read('.'));
    }

    [Fact]
    public void A_number_cell_means_one_thing_and_a_note_beside_the_table_nothing()
    {
        var book = Files.Workbook(("Votes", "winner,loser,count\na,b,1.125,'1.200\nb,a,2,,replayed"));

        Assert.Equal("a>b*1.125 b>a*2", Reading.Of(book, new ReadOptions { AllowFractions = true }).ToString());
    }

    [Fact]
    public void Two_such_sheets_need_a_flag()
    {
        var book = Files.Workbook(("May", Clean), ("June", ",a,b\na,,2\nb,1,"));

        Assert.Contains("'May', 'June'", Reading.Refusal(book));
        Assert.Equal("a>b*2 b>a", Reading.Of(book, new ReadOptions { Sheet = "june" }).ToString());
        Assert.Contains("no sheet 'July'", Reading.Refusal(book, new ReadOptions { Sheet = "July" }));
    }

    [Fact]
    public void Other_binary_files_are_named_for_what_they_are()
    {
        Assert.Contains("zip archive", Reading.Refusal(Files.Zip(("votes.csv", Clean))));
        Assert.Contains("PDF", Reading.Refusal("%PDF-1.7"));
        Assert.Contains("not a text file", Reading.Refusal([0x89, .. "PNG\r\n\u001a\n\0\0\0\r"u8]));
    }

    [Fact]
    public void A_body_from_the_network_must_be_plain_text() =>
        Assert.All(
            [Files.Gzip(Clean), Files.Workbook(("Votes", Clean)), Files.Parquet(new { Winner = "a", Loser = "b" })],
            file => Assert.Contains("only plain", Reading.Refusal(file, new ReadOptions { PlainTextOnly = true }))
        );

    private sealed record Turn(string Text);

    private sealed record Match(List<Turn> Chat, string Home, string Away, int? HomeScore, double? AwayScore);
}
