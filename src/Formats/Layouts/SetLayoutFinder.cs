namespace DistributedSampler.Formats.Layouts;

/// <summary>Finds the layouts of choices from sets and of rankings.</summary>
internal static class SetLayoutFinder
{
    public static Layout? FindListed(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        if (chosen.Loser is not null || chosen.Sides is not null
            || (header.Named(chosen.Winner ?? chosen.Choice) ?? header.Find("winner", "choice", "chosen", "selected")) is not { } winner)
        {
            return null;
        }

        if (header.Find("losers") is { } losers)
            return new SetLayout(table, winner, [losers], includesWinner: false);
        if (Numbered(header, "loser") is { Length: > 1 } loserColumns)
            return new SetLayout(table, winner, loserColumns, includesWinner: false);
        foreach (var noun in (string[])["item", "option", "alt", "alternative", "candidate", "player"])
        {
            if (Numbered(header, noun) is { Length: > 2 } columns)
                return new SetLayout(table, winner, columns, includesWinner: true);
        }

        return null;
    }

    /// <summary>Tried after the pairs, since in a table of tennis results "set" is something else.</summary>
    public static Layout? FindWholeSet(Table table)
    {
        var (header, chosen) = (table.Header, table.Context.Options.Columns);
        return (header.Named(chosen.Winner ?? chosen.Choice) ?? header.Find("winner", "choice", "chosen", "selected")) is { } winner
            && header.Find("set", "choiceset", "items", "options", "choices", "alternatives", "candidates") is { } set
            ? new SetLayout(table, winner, [set], includesWinner: true)
            : null;
    }

    /// <summary>Columns such as loser, loser2, loser3.</summary>
    private static int[] Numbered(Header header, string noun)
    {
        var columns = new List<int>();
        for (var column = 0; column < header.Width; column++)
        {
            var key = header.Keys[column];
            if (key.StartsWith(noun, StringComparison.Ordinal)
                && (key.Length == noun.Length + 1 ? key[^1] != 's' : !key.AsSpan(noun.Length).ContainsAnyExceptInRange('0', '9')))
            {
                columns.Add(column);
            }
        }

        return [.. columns];
    }
}
