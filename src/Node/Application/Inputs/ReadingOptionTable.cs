using System.Text;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>The options that say how to read an input, for when the input itself does not.</summary>
internal static class ReadingOptionTable
{
    public static OptionTable<ReadOptions> Table { get; } =
        new OptionTable<ReadOptions>(ReadOptions.Default)
            .Switch(
                ReadSetting.SkipBadRows,
                "Count rows that cannot be read and go on, instead of stopping at the first.",
                (read, skip) => read with { SkipBadRows = skip }
            )
            .Text(
                ReadSetting.WinnerColumn,
                "NAME",
                "The column of winners. Columns are usually found from the header.",
                (read, name) => read with { Columns = read.Columns with { Winner = name } }
            )
            .Text(ReadSetting.LoserColumn, "NAME", "The column of losers.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Loser = name },
                }
            )
            .Names(ReadSetting.SideColumns, "A,B", "The columns of the two items that met.", (2, 2), (read, names) =>
                read with
                {
                    Columns = read.Columns with { Sides = names },
                }
            )
            .Text(ReadSetting.OutcomeColumn, "NAME", "The column that says which side won.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Outcome = name },
                }
            )
            .Names(
                ReadSetting.Outcomes,
                "FIRST,SECOND,TIE",
                "How that column spells a win of each side, and ties.",
                (2, int.MaxValue),
                (read, spellings) => read with { Outcomes = spellings }
            )
            .Names(ReadSetting.ScoreColumns, "A,B", "The sides' scores in one game.", (2, 2), (read, names) =>
                read with
                {
                    Columns = read.Columns with { Scores = names },
                }
            )
            .Names(
                ReadSetting.WinsColumns,
                "A,B[,TIES]",
                "The sides' numbers of wins in many games.",
                (2, int.MaxValue),
                (read, names) => read with { Columns = read.Columns with { Wins = names } }
            )
            .Text(ReadSetting.CountColumn, "NAME|none", "How many comparisons each row stands for.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Count = name },
                }
            )
            .Text(ReadSetting.WeightColumn, "NAME|none", "Each row's weight, for fitting only.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Weight = name },
                }
            )
            .Names(
                ReadSetting.IdColumns,
                "A,...",
                "With one item a row: the columns that tell one choice or ranking from another.",
                (1, int.MaxValue),
                (read, names) => read with { Columns = read.Columns with { Id = names } }
            )
            .Text(ReadSetting.ItemColumn, "NAME", "With one item a row: the item.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Item = name },
                }
            )
            .Text(ReadSetting.ChoiceColumn, "NAME", "The column that says what was chosen.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Choice = name },
                }
            )
            .Text(ReadSetting.RankColumn, "NAME", "With one item a row: its place, 1 being best.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Rank = name },
                }
            )
            .Word(
                ReadSetting.Unranked,
                ["absent", "last"],
                "Whether items that a ranking leaves out were not shown, or were shown and came last.",
                (read, word) => read with { UnrankedComeLast = word == "last" }
            )
            .Names(
                ReadSetting.Columns,
                "A,B,...",
                "Column names for an input with no header, such as winner,loser.",
                (1, int.MaxValue),
                (read, names) => read with { Header = names }
            )
            .Text(ReadSetting.Separator, "CHAR|tab", "The character between cells.", (read, text) =>
                read with
                {
                    Separator = SeparatorOf(text),
                }
            )
            .Word(
                ReadSetting.Decimal,
                ["point", "comma"],
                "The decimal mark, where 1,234 or 1.234 could mean two things.",
                (read, word) => read with { DecimalMark = word == "point" ? '.' : ',' }
            )
            .Text(ReadSetting.Encoding, "NAME", "The text encoding, such as windows-1250 or shift_jis.", (read, name) =>
                read with
                {
                    Encoding = EncodingOf(name),
                }
            )
            .Text(ReadSetting.Sheet, "NAME", "The sheet of a workbook.", (read, name) => read with { Sheet = name })
            .AtMostOneOf(
                ReadSetting.OutcomeColumn,
                ReadSetting.ScoreColumns,
                ReadSetting.WinsColumns,
                ReadSetting.LoserColumn,
                ReadSetting.RankColumn,
                ReadSetting.ChoiceColumn
            )
            .AtMostOneOf(ReadSetting.SideColumns, ReadSetting.LoserColumn, ReadSetting.ItemColumn)
            .AtMostOneOf(ReadSetting.CountColumn, ReadSetting.WeightColumn);

    private static char SeparatorOf(string text) =>
        text switch
        {
            "tab" or "\\t" or "\t" => '\t',
            "space" => ' ',
            [>= ' ' and <= '~' and not ('"' or '#') and var separator] => separator,
            _ => throw OptionValues.Wrong(
                ReadSetting.Separator,
                text,
                "tab, space or one ASCII character other than \" and #"
            ),
        };

    private static Encoding EncodingOf(string name)
    {
        try
        {
            var codePage = CodePagesEncodingProvider.Instance.GetEncoding(name);
            return codePage ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            var fault = Fault.Usage(
                $"{ReadSetting.Encoding} is {SafeText.Quote(name)}, which is not known.",
                "Use a name such as utf-8, utf-16, windows-1252 or shift_jis."
            );
            throw fault.ToException(error);
        }
    }
}
