using System.Globalization;
using System.Text;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Formats.Stages;
using DistributedSampler.Formats.Stages.Filters;

namespace DistributedSampler.Formats.Tests.Bulk;

/// <summary>
/// A file of pairs in a layout and a dialect drawn from a seed. Its first rows are regular, so that a reading is chosen,
/// and then some have slips.
/// </summary>
internal sealed class RandomVotes
{
    public const int Layouts = 16;

    private const int RegularRows = InputLimits.RowsAhead + 30;

    private static readonly string[] OddCells =
    [
        .. "A B a 1 2 0 0.5 -1 x tie Tie draw no N/A bye winner model_a 2-1 1-1 1.234 1,5 -0 1. 1e1 ½ true".Split(' '),
        "",
        " ",
        "#",
        "\uFEFFitem1",
        "item1\u00A0",
        " item2 ",
        "ITEM3",
        "item 3",
        "\u001Fitem1",
        "cafe\u0301",
        "12\" pizza",
        "two\r\nlines",
        "no contest",
        "9007199254740993",
        "9007199254740992",
    ];

    private readonly Random _random;
    private readonly int _layout;
    private readonly string[] _items;
    private readonly char _separator;
    private readonly double _quoteRate;
    private readonly string _lineEnd;
    private readonly bool _hasNotes;
    private readonly double _slipRate;
    private readonly string[] _header;

    public RandomVotes(int seed)
    {
        _random = new Random(seed);
        _layout = seed % Layouts;
        _separator = Pick(',', ',', '\t', ';', '|');
        _quoteRate = Pick(0, 0, 0.3, 1);
        _lineEnd = Pick("\n", "\r\n");
        _hasNotes = Chance(0.4);
        _slipRate = Pick(0, 0.002, 0.02, 0.05);
        var name = Pick("item{0}", "{0}", "café {0}, \"the\" one", "a-name-that-is-longer-than-{0}-two-words-of-bytes");
        _items = [.. Enumerable.Range(3, Pick(3, 20, 300)).Select(i => name.Replace("{0}", $"{i}"))];
        _header = [.. Columns(0).Select(column => column.Name)];
        Options = new ReadOptions
        {
            ReadsToEnd = true,
            AllowFractions = Chance(0.8),
            SkipBadRows = Chance(0.8),
            Missing = Chance(0.2) ? ["bye", _items[0]] : [],
            Aliases = Chance(0.2) ? new Dictionary<string, string> { [_items[1]] = _items[2] } : null,
            Stages = _layout switch
            {
                11 => Stages(),
                14 or 15 => FeatureStages(),
                _ => [],
            },
        };
    }

    public ReadOptions Options { get; }

    public byte[] Write(int rows)
    {
        var file = new List<byte>(Line(_header));
        for (var row = 0; row < rows; row++)
        {
            string[] cells = [.. Columns(row).Select(column => column.Cell)];
            file.AddRange(row > RegularRows && Chance(_slipRate) ? Slip(cells) : Line(cells));
        }

        return [.. file.SkipLast(Pick(0, 0, 1, 5))];
    }

    private static IRowStage[] Stages() =>
        [
            .. ColumnFilter.Of([Condition.Parse("topic!=law")]),
            new NeutralColumn(null, FitSetting.NeutralColumn) { IsLenient = true },
            new VoterColumn("voter", FitSetting.Cluster),
        ];

    private IRowStage[] FeatureStages() =>
        [
            .. ColumnFilter.Of(Pick<Condition[]>([], [Condition.Parse("voter!=v1")], [Condition.Parse("size_x!=2")])),
            new VoterColumn("voter", FitSetting.Cluster),
            new FeatureColumns(["size_x", "size_y"], Pick(Core.FeatureScale.Difference, Core.FeatureScale.Ratio)),
        ];

    private (string, string)[] VoterAndFeatures() =>
        Row("voter size_x size_y", Pick("", "v1", $"v{_random.Next(500)}"), _random.Next(9), _random.NextDouble());

    private static (string, string)[] Row(string names, params object[] cells) =>
        [.. names.Split(' ').Zip(cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)!))];

    private T Pick<T>(params T[] values) => values[_random.Next(values.Length)];

    private bool Chance(double chance) => _random.NextDouble() < chance;

    private (string Name, string Cell)[] Columns(int row)
    {
        var note = Pick("fine", "one, two; three", "said \"no\"", "first\nsecond", "old\rbreak", "");
        return _hasNotes ? [("row", $"{row}"), .. Result(), ("prompt", note)] : Result();
    }

    private (string, string)[] Result()
    {
        var first = _random.Next(_items.Length);
        var second = (first + _random.Next(1, _items.Length)) % _items.Length;
        var (a, b) = (_items[first], _items[second]);
        var (x, y) = (_random.Next(4), _random.Next(4));
        T By<T>(T won, T tied, T lost) => new[] { lost, tied, won }[1 + Math.Sign(x - y)];
        var side = By("model_a", Pick("tie", "tie (bothbad)"), "model_b");
        return _layout switch
        {
            0 => Row("winner loser", a, b),
            1 => Row("model_a model_b winner", a, b, side),
            2 => Row("model_a model_b winner", a, b, By(a, "tie", b)),
            3 => Row("home_team away_team home_score away_score", a, b, x, y),
            4 => Row("player_a player_b score_a score_b", a, b, _random.NextDouble(), Math.Round(y / 3.0, 2)),
            5 => Row("home away home_score away_score winner", a, b, x, y, By(a, "draw", b)),
            6 => Row("winner loser result valid", a, b, Pick("KO", "Dec", "draw"), Pick(1, 1, 0)),
            7 => Row("item_a item_b wins_a wins_b ties", a, b, x, y, Pick(0, 1)),
            8 => Row("winner loser weight", a, b, Pick(1, 2, 0.5, 0)),
            9 => Row("team opponent venue result", a, b, Pick("home", "away", "neutral"), By("W", "D", "L")),
            10 => Row("home away margin", a, b, (x - y) / 2.0),
            11 => Row("left right outcome neutral topic voter", a, b, By(1, 0.5, 0), x > 2, Pick("law", "art"), y),
            12 => Row(
                "name_a name_b id_a id_b winner",
                a,
                b,
                $"#{first}",
                $"#{second}",
                $"#{By(first, first, second)}"
            ),
            14 => [.. Row("model_a model_b winner", a, b, side), .. VoterAndFeatures()],
            15 =>
            [
                .. Row("team opponent venue result", a, b, Pick("home", "away", "neutral"), By("W", "D", "L")),
                .. VoterAndFeatures(),
            ],
            _ => Row("winner loser score_winner score_loser", a, b, x + y + 1, y),
        };
    }

    private byte[] Slip(string[] cells)
    {
        var odd = Pick(OddCells);
        var old = Pick(cells);
        return _random.Next(40) switch
        {
            0 => Line(_header),
            1 => Line(cells[..^1]),
            2 => Line([.. cells, Pick("", "", "more")]),
            3 => Line([Pick("", "# a comment")]),
            4 when Chance(0.3) => Misspelt(Line(cells)),
            < 15 => Line([.. cells.Select(cell => cell == old ? odd : cell)]),
            < 25 => Line(With(cells, Pick(old, $" {old}", old.ToUpperInvariant(), old + "\u2003"))),
            _ => Line(With(cells, odd)),
        };
    }

    private string[] With(string[] cells, string cell)
    {
        cells[_random.Next(cells.Length)] = cell;
        return cells;
    }

    /// <summary>With a byte that may break the quoting, the line or the encoding.</summary>
    private byte[] Misspelt(byte[] line)
    {
        line[_random.Next(line.Length)] = Pick((byte)'"', (byte)'\r', (byte)' ', (byte)0xE9, (byte)0);
        return line;
    }

    private byte[] Line(string[] cells)
    {
        string Written(string cell) =>
            cell.IndexOfAny([_separator, '"', '\r', '\n']) >= 0 || Chance(_quoteRate)
                ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : cell;
        return Encoding.UTF8.GetBytes(string.Join(_separator, cells.Select(Written)) + _lineEnd);
    }
}
