using DistributedSampler.Core;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

public sealed class ItemLoaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("a.txt", "\uFEFF tea \r\n\r\ncoffee, black\r\n", "tea|coffee, black")]
    [InlineData("a.txt", "name\n[draft] logo", "name|[draft] logo")]
    [InlineData("a.txt", "[draft] logo\n{x}\n", "[draft] logo|{x}")]
    [InlineData("a.csv", "green tea\n\"coffee, black\"\n", "green tea|coffee, black")]
    [InlineData("a.csv", "name\ntea\ncoffee\n", "tea|coffee")]
    [InlineData("a.csv", "id,Text,Name\n1,\"hot,\n\"\"wet\"\"\",tea\n\n2,,coffee\n", "tea=hot,\n\"wet\"|coffee=coffee")]
    [InlineData("a", "name;text\ntea;a, b, c\ncoffee;d\n", "tea=a, b, c|coffee=d")]
    [InlineData("a.tsv", "name\ttext\ntea\thot\ncoffee\tblack\n", "tea=hot|coffee=black")]
    [InlineData("a", "{\"name\": \"tea\", \"text\": \" hot\\n\"}\n\n{\"text\": [1], \"name\": 7}", "tea= hot\n|7=[1]")]
    [InlineData("a.json", """[{"name": "tea"}, "coffee"]""", "tea|coffee")]
    public void A_file_gives_its_names_and_texts(string name, string content, string expected) =>
        Assert.Equal(expected, Show(Load(_folder.Write(name, content))));

    [Theory]
    [InlineData("a.txt", "", "holds 0 items")]
    [InlineData("a.csv", "", "holds 0 items")]
    [InlineData("a.txt", "tea\n", "holds 1 item")]
    [InlineData("a.txt", "caf\u00e9\n\ncafe\u0301\n", "line 3: 'cafe\u0301' is listed twice")]
    [InlineData(
        "a.csv",
        "title,body\ntea,hot\ncoffee,black\n",
        "no column or key is called 'name', only 'title', 'body'"
    )]
    [InlineData("a.csv", "name,text\ntea,hot\ncoffee,black, sweet\n", "line 3: the row has more cells")]
    [InlineData("a.csv", "name,text\ntea,hot\n,black\n", "line 3: an item has no name")]
    [InlineData("a.csv", "name,text\ntea,\"hot\n", "never closed")]
    [InlineData("a.jsonl", "{\"name\": \"tea\"}\n{\"name\": }\n", "line 2: this is not valid JSON")]
    [InlineData("a.jsonl", "{\"name\": \"tea\"}\n{\"id\": 2}\n", "item 2: no column or key")]
    [InlineData("a.jsonl", "{\"name\": \"\\ud800\"}", "surrogate")]
    [InlineData("a.xlsx", "PK\u0003\u0004", "not a text file")]
    public void A_bad_file_is_refused_with_its_place(string name, string content, string cause) =>
        AssertRefused(_folder.Write(name, content), cause);

    [Fact]
    public void A_folder_gives_its_visible_files_in_the_order_of_their_names()
    {
        _folder.Write("b.md", "  second\n");
        _folder.Write("a.txt", "first");
        _folder.Write("empty", "");
        _folder.Write(".hidden", "no");
        Directory.CreateDirectory(_folder["nested"]);

        Assert.Equal("a.txt=first|b.md=  second\n|empty=empty", Show(Load(_folder.Path)));

        File.WriteAllBytes(_folder["c.png"], [0x89, (byte)'P', (byte)'N', (byte)'G']);
        AssertRefused(_folder.Path, "c.png: this is not UTF-8 text");
    }

    [Fact]
    public void Each_limit_is_named()
    {
        var names = string.Join('\n', Enumerable.Range(0, Limits.AskItems + 1));
        AssertRefused(_folder.Write("many.txt", names), $"more than {Limits.AskItems:N0} items");
        AssertRefused(_folder.Write("many.txt", new string('x', 1001)), "longer than 1,000 characters");

        _folder.Write("long.txt", new string('x', ItemList.LongestText + 1));
        AssertRefused(_folder.Path, "longer than 1,000,000 characters");
    }

    public void Dispose() => _folder.Dispose();

    private static ItemList Load(string path) => ItemLoader.Load(path, notify: null, CancellationToken.None);

    private static string Show(ItemList items) =>
        string.Join('|', items.Names.Select((name, item) => items.TextOf(item) is { } text ? $"{name}={text}" : name));

    private static void AssertRefused(string path, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => Load(path)).Message,
            StringComparison.Ordinal
        );
}
