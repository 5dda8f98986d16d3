using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.WinTables;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>Words the refusal of a table that has no reading.</summary>
internal static class Unrecognized
{
    private const string Rename = "Call them winner,loser or left,right,winner.";

    public static BadInputException Error(Table table)
    {
        var header = table.Header;
        var columns = header.QuoteSome(header.Columns, 12);
        var missing = table.Options.Columns.All.FirstOrDefault(name => header.Named(name) is null);
        if (missing is not null)
            return new($"there is no column {SafeText.Quote(missing)}.", header.Offer(missing));

        var cause = $"cannot tell who won from the columns {columns}.";
        if (table.Options.PlainTextOnly)
            return new(cause, Rename);
        if (table.Options.Header is null && (AreNumbers(header) || AreItems(table)))
            return new($"{cause} They look like a row of data.", [.. ForNoHeader(header)]);
        Phrase[] guesses = [.. new Guesses(table).All()];
        return new(cause, guesses.Length > 0 ? guesses : General(header));
    }

    /// <summary>Whether the header is all numbers, other than those that count its columns.</summary>
    private static bool AreNumbers(Header header) =>
        header.Names.All(name => WinTableFinder.IsCount(name))
        && header.Names is not (["0", "1", ..] or ["", "0", "1", ..] or ["1", "2", "3", ..]);

    /// <summary>
    /// Whether a name in the header comes again below it. A win table has such names in its first column.
    /// </summary>
    private static bool AreItems(Table table)
    {
        var below = Guesses.ColumnsOf(table).Select(table.Sample.Column).Where(cells => !cells.IsNumeric).ToList();
        var names = table.Header.Names;
        return below.Skip(1).Any(cells => names.Any(cells.Distinct.Contains))
            || (below.Count > 1 && names.Skip(1).Any(below[0].Distinct.Contains));
    }

    private static IEnumerable<Phrase> ForNoHeader(Header header)
    {
        yield return GiveHeader(header);
        if (AreNumbers(header))
            yield return "If it is a win table, add names along its top and down its side.";
    }

    private static Phrase GiveHeader(Header header)
    {
        if (header.Width == 2)
            return $"If there is no header and the winner comes first, use {ReadSetting.Columns.To("winner,loser")}.";
        return $"If there is no header, give one with {ReadSetting.Columns}, in names such as left,right,winner.";
    }

    private static Phrase[] General(Header header) =>
        [
            Rename,
            $"Or point to them with {ReadSetting.WinnerColumn} and {ReadSetting.LoserColumn}.",
            $"Two sides take {ReadSetting.SideColumns} and one of {ReadSetting.OutcomeColumn}, "
                + $"{ReadSetting.ScoreColumns} and {ReadSetting.WinsColumns}.",
            $"One item a row takes {ReadSetting.IdColumns}, {ReadSetting.ItemColumn} and {ReadSetting.RankColumn}.",
            $"A ranking a row takes {ReadSetting.ItemColumns}, {ReadSetting.RankColumns} or both.",
            GiveHeader(header),
        ];
}
