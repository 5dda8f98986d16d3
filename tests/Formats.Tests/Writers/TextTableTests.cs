using DistributedSampler.Formats.Writers;

namespace DistributedSampler.Formats.Tests.Writers;

public sealed class TextTableTests
{
    private static readonly string[] Pieces =
    [
        "llama",
        "-",
        "3.1",
        "instruct",
        "2024",
        "日本語",
        "é",
        "e\u0301",
        " ",
        "b",
    ];

    [Fact]
    public void A_long_name_keeps_both_its_ends() =>
        Assert.Equal("claude-…20240620", ShortNames.Fit(["claude-3-5-sonnet-20240620"], 16).Values.Single());

    [Fact]
    public void Names_that_differ_only_in_the_middle_show_the_difference()
    {
        string[] sizes = ["8b", "70b", "405b"];
        var names = Array.ConvertAll(sizes, size => $"meta-llama/Meta-Llama-3.1-{size}-instruct-turbo-preview");

        var shortened = ShortNames.Fit(names, 20);

        Assert.All(names.Zip(sizes), pair => Assert.Contains(pair.Second, shortened[pair.First]));
    }

    [Fact]
    public void No_line_is_wider_than_the_screen_and_names_stay_apart()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var start = string.Concat(random.GetItems(Pieces, random.Next(12)));
            var end = string.Concat(random.GetItems(Pieces, random.Next(12)));
            var table = new TextTable("rank>", "item", new("wins>", 1), new("comparisons>", 2));
            for (var row = 0; row < 4; row++)
                table.Add($"{row}", $"x{start}{row}{end}x", "1,234", "56,789");
            var width = random.Next(30, 90);

            var lines = Lines(table, width);

            Assert.All(lines, line => Assert.InRange(ShortNames.WidthOf(line), 1, width));
            Assert.Equal(4, lines[1..5].Select(line => line[4..]).Distinct().Count());
        }
    }

    [Fact]
    public void Columns_give_way_in_their_turn_and_are_named()
    {
        var table = new TextTable("item", new("comparisons>", 2), new("wins>", 1), new("marks") { Wraps = true });
        table.Add("Bosnia and Herzegovina", "300", "120", "unbeaten, one-way");

        Assert.Equal(
            [
                "item                    comparisons  marks",
                "Bosnia and Herzegovina          300  unbeaten, one-way",
                "Left out for lack of room: wins.",
            ],
            Lines(table, 56)
        );
        Assert.Equal(
            ["item          marks", "Bosni…govina  unbeaten,", "              one-way"],
            Lines(table, 26)[..3]
        );
    }

    [Fact]
    public void With_no_screen_nothing_is_cut()
    {
        var name = new string('x', 200);
        var table = new TextTable("item", new("wins>", 1));
        table.Add(name, "3");

        Assert.Equal(name + "     3", Lines(table, null)[1]);
    }

    private static string[] Lines(TextTable table, int? width)
    {
        using var text = new StringWriter();
        table.Write(text, width);
        return text.ToString().TrimEnd('\n').Split('\n');
    }
}
