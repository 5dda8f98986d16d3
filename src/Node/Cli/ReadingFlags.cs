using System.CommandLine;
using System.Text;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Node.Cli;

/// <summary>The flags that say how to read an input, for when the input itself does not.</summary>
internal sealed class ReadingFlags
{
    private readonly List<Option> _all = [];
    private readonly Option<bool> _skipBadRows = new("--skip-bad-rows")
    {
        Description = "Count rows that cannot be read and go on, instead of stopping at the first.",
    };
    private readonly Option<string?> _winner,
        _loser,
        _sides,
        _outcome,
        _outcomes,
        _scores,
        _wins,
        _count,
        _weight,
        _id,
        _item,
        _choice,
        _rank;
    private readonly Option<string?> _unranked,
        _columns,
        _separator,
        _decimal,
        _encoding,
        _sheet;

    public ReadingFlags()
    {
        _all.Add(_skipBadRows);
        _winner = Add("--winner-column", "NAME", "The column of winners. Columns are usually found from the header.");
        _loser = Add("--loser-column", "NAME", "The column of losers.");
        _sides = Add("--side-columns", "A,B", "The columns of the two items that met.");
        _outcome = Add("--outcome-column", "NAME", "The column that says which side won.");
        _outcomes = Add("--outcomes", "FIRST,SECOND,TIE", "How that column spells a win of each side, and ties.");
        _scores = Add("--score-columns", "A,B", "The sides' scores in one game.");
        _wins = Add("--wins-columns", "A,B[,TIES]", "The sides' numbers of wins in many games.");
        _count = Add("--count-column", "NAME|none", "How many comparisons each row stands for.");
        _weight = Add("--weight-column", "NAME|none", "Each row's weight, for fitting only.");
        _id = Add(
            "--id-columns",
            "A,...",
            "With one item a row: the columns that tell one choice or ranking from another."
        );
        _item = Add("--item-column", "NAME", "With one item a row: the item.");
        _choice = Add("--choice-column", "NAME", "The column that says what was chosen.");
        _rank = Add("--rank-column", "NAME", "With one item a row: its place, 1 being best.");
        _unranked = Add(
            "--unranked",
            "absent|last",
            "Whether items that a ranking leaves out were not shown, or were shown and came last."
        );
        _columns = Add("--columns", "A,B,...", "Column names for an input with no header, such as winner,loser.");
        _separator = Add("--separator", "CHAR|tab", "The character between cells.");
        _decimal = Add("--decimal", "point|comma", "The decimal mark, where 1,234 or 1.234 could mean two things.");
        _encoding = Add("--encoding", "NAME", "The text encoding, such as windows-1250 or shift_jis.");
        _sheet = Add("--sheet", "NAME", "The sheet of a workbook.");
    }

    /// <summary>The names in an option's value, which is read as one line of CSV.</summary>
    public static string[]? List(ParseResult parsed, Option<string?> option, int least, int most = int.MaxValue)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        var names = CsvRows.Split(text, ',');
        return
            names.Length >= least
            && names.Length <= most
            && !names.Contains("")
            && names.Distinct().Count() == names.Length
            ? names
            : throw new UsageException(
                $"{option.Name} is {SafeText.Quote(text)}, and must be {(least == most ? "" : "at least ")}{SafeText.Counted(least, "name")}, all different, with commas between them."
            );
    }

    public void AddTo(Command command)
    {
        foreach (var option in _all)
            command.Options.Add(option);
    }

    public ReadOptions ToOptions(ParseResult parsed)
    {
        RequireOneOf(parsed, _outcome, _scores, _wins, _loser, _rank, _choice);
        RequireOneOf(parsed, _sides, _loser, _item);
        RequireOneOf(parsed, _count, _weight);
        return new ReadOptions
        {
            SkipBadRows = parsed.GetValue(_skipBadRows),
            Columns = new ColumnChoices
            {
                Winner = parsed.GetValue(_winner),
                Loser = parsed.GetValue(_loser),
                Sides = List(parsed, _sides, 2, 2),
                Outcome = parsed.GetValue(_outcome),
                Scores = List(parsed, _scores, 2, 2),
                Wins = List(parsed, _wins, 2),
                Count = parsed.GetValue(_count),
                Weight = parsed.GetValue(_weight),
                Id = List(parsed, _id, 1),
                Item = parsed.GetValue(_item),
                Choice = parsed.GetValue(_choice),
                Rank = parsed.GetValue(_rank),
            },
            Header = List(parsed, _columns, 1),
            Outcomes = List(parsed, _outcomes, 2),
            UnrankedComeLast = Word(parsed, _unranked, "absent", "last") is { } unranked ? unranked == "last" : null,
            Separator = Separator(parsed.GetValue(_separator)),
            DecimalMark = Word(parsed, _decimal, "point", "comma") switch
            {
                "point" => '.',
                "comma" => ',',
                _ => null,
            },
            Encoding = parsed.GetValue(_encoding) is { } name ? FindEncoding(name) : null,
            Sheet = parsed.GetValue(_sheet),
            Notify = FlagVocabulary.Tell,
        };
    }

    private static void RequireOneOf(ParseResult parsed, params Option<string?>[] options)
    {
        if (Array.FindAll(options, option => parsed.GetValue(option) is not null) is [var first, var second, ..])
            throw new UsageException($"{first.Name} and {second.Name} do not go together. Give one of them.");
    }

    private static char? Separator(string? text) =>
        text switch
        {
            null => null,
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [>= ' ' and <= '~' and not ('"' or '#') and var separator] => separator,
            _ => throw new UsageException(
                $"--separator is {SafeText.Quote(text)}, and must be tab, space or one ASCII character other than \" and #."
            ),
        };

    private static string? Word(ParseResult parsed, Option<string?> option, string one, string other) =>
        parsed.GetValue(option) is var word && (word is null || word == one || word == other)
            ? word
            : throw new UsageException($"{option.Name} is {SafeText.Quote(word)}, and must be {one} or {other}.");

    private static Encoding FindEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new UsageException(
                $"--encoding is {SafeText.Quote(name)}, which is not known. Use a name such as utf-8, utf-16, windows-1252 or shift_jis."
            );
        }
    }

    private Option<string?> Add(string name, string value, string description)
    {
        var option = new Option<string?>(name) { HelpName = value, Description = description };
        _all.Add(option);
        return option;
    }
}
