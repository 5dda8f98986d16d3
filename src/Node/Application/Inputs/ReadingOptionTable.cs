using System.Text;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Layouts;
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
                "The column of winners. Columns are usually found from the header. Any may be given by position, as 3.",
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
                "How that column spells a win of each side, and ties. Put | between several spellings of one.",
                (2, int.MaxValue),
                (read, spellings) => read with { Outcomes = spellings }
            )
            .Names(
                ReadSetting.Grades,
                "FIRST,SECOND",
                "If that column holds grades, those that are a full win of each side, such as 1,7.",
                (2, 2),
                (read, ends) => read with { Grades = ScaleOf(ends) }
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
            .Text(
                ReadSetting.MarginColumn,
                "NAME",
                "By how much the first side won; below zero where it lost.",
                (read, name) => read with { Columns = read.Columns with { Margin = name } }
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
            .Text(ReadSetting.ValidColumn, "NAME|none", "Whether each row counts.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Valid = name },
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
            .Text(ReadSetting.RankColumn, "NAME", "With one item a row: its place or score.", (read, name) =>
                read with
                {
                    Columns = read.Columns with { Rank = name },
                }
            )
            .Names(
                ReadSetting.ItemColumns,
                "A,B,...",
                "The items of a row's set, or of its ranking with the best first.",
                (1, int.MaxValue),
                (read, names) => read with { Columns = read.Columns with { Items = names } }
            )
            .Names(
                ReadSetting.RankColumns,
                "A,B,...",
                "The ranks or scores of those items. Alone: columns that are named for items and hold theirs.",
                (2, int.MaxValue),
                (read, names) => read with { Columns = read.Columns with { Ranks = names } }
            )
            .Word(ReadSetting.Best, ["lowest", "highest"], "Which rank or score wins.", (read, word) =>
                read with
                {
                    HighestIsBest = word == "highest",
                }
            )
            .Word(
                ReadSetting.Unranked,
                ["absent", "last"],
                "Whether items that a ranking leaves out were not shown, or were shown and came last.",
                (read, word) => read with { UnrankedComeLast = word == "last" }
            )
            .Names(
                ReadSetting.Ballot,
                "A,B,...",
                "All the items that could be ranked, where those left out come last and the input may not show them.",
                (2, int.MaxValue),
                (read, names) => read with { Ballot = names }
            )
            .Names(
                ReadSetting.Missing,
                "A,...",
                "Cells that mean no item, or no place in a ranking, such as BYE or 0.",
                (1, int.MaxValue),
                (read, spellings) => read with { Missing = spellings }
            )
            .Word(
                ReadSetting.MirroredRows,
                ["merge", "keep"],
                "Whether two rows that tell one game from each side count once, or are two games.",
                (read, word) => read with { MergesMirroredRows = word == "merge" }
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
            .Word(
                ReadSetting.Orient,
                ["columns", "index"],
                "Whether the outer keys of a JSON table are its columns or its rows, where it could be either.",
                (read, word) => read with { Orient = word }
            )
            .AtMostOneOf(
                ReadSetting.OutcomeColumn,
                ReadSetting.ScoreColumns,
                ReadSetting.WinsColumns,
                ReadSetting.LoserColumn,
                ReadSetting.RankColumn,
                ReadSetting.ChoiceColumn,
                ReadSetting.MarginColumn,
                ReadSetting.RankColumns
            )
            .AtMostOneOf(ReadSetting.Outcomes, ReadSetting.Grades)
            .AtMostOneOf(
                ReadSetting.SideColumns,
                ReadSetting.LoserColumn,
                ReadSetting.ItemColumn,
                ReadSetting.ItemColumns
            )
            .AtMostOneOf(ReadSetting.CountColumn, ReadSetting.WeightColumn);

    private static GradeScale ScaleOf(string[] ends)
    {
        if (Numbers.Glance(ends[0]) is { } first && Numbers.Glance(ends[1]) is { } second && first != second)
            return new GradeScale(first, second);
        throw OptionValues.Wrong(ReadSetting.Grades, string.Join(',', ends), "two different numbers");
    }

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
