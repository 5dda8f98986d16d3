using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>
/// Reads a game once where each side has a row for it: the first is kept, and waits for its mirror image.
/// </summary>
/// <param name="layout">The reading.</param>
/// <param name="key">A column that the two rows share, such as the date.</param>
/// <param name="keyIsId">
/// Whether that column alone tells games apart, so that a plain repeat is the same game too.
/// </param>
internal sealed class MirroredRows(PairLayout layout, int[] key, bool keyIsId)
{
    private const int MostWaiting = 1_000_000;
    private const int LeastRows = 4;

    /// <summary>
    /// For each game, how many of its rows wait: above zero for one order of the sides, below for the other.
    /// </summary>
    private readonly Dictionary<string, int> _waiting = [];
    private int _watched;
    private int _seconds;

    /// <summary>
    /// The step that drops second rows, if the user asked for that or the first rows leave no doubt; or else one that
    /// watches for them, where they are to be expected.
    /// </summary>
    public static RowStep? Step(PairLayout layout, Trial trial)
    {
        var table = layout.Table;
        var asked = table.Options.MergesMirroredRows;
        if (asked == false)
            return null;
        var ids = table
            .Header.FindAll(ColumnKeys.GameIds)
            .Take(1)
            .Select(id => new MirroredRows(layout, [id], keyIsId: true));
        var dates = table
            .Header.FindAll(ColumnKeys.Dates)
            .Take(1)
            .Select(date => new MirroredRows(layout, [date], false));
        var unkeyed = new MirroredRows(layout, [], keyIsId: false);
        if (asked == true)
            return (ids.Concat(dates).FirstOrDefault(rows => rows.PairOff()) ?? unkeyed).Start();
        if (!ItemPairs.IsPointOfView(table.Header, layout.Sides))
        {
            if (table.Sample.Count >= LeastRows)
                ids.Concat(dates).FirstOrDefault(rows => rows.PairOff())?.Warn();
            return null;
        }

        List<MirroredRows> keyed = [.. ids, .. dates];
        var mirrored = keyed.Find(rows => rows.PairOff());
        if (keyed.Count == 0 && table.Sample is { IsWhole: true, Count: >= LeastRows } && trial.IsMirrored)
            mirrored = unkeyed;
        if (mirrored is null)
            return keyed.Count == 0 || table.Sample.IsWhole ? null : keyed[0].Watch;
        table.Context.Note(
            "each game has a row for each side, and the two mirror each other, so it is counted once.",
            $"If they are separate games, use {ReadSetting.MirroredRows.To("keep")}."
        );
        return mirrored.Start();
    }

    private static bool AreNearlyHalf(int seconds, int rows) => seconds > 0 && 20 * seconds >= 9 * rows;

    private RowStep Start()
    {
        layout.Table.Asked.UnionWith(key);
        layout.Table.Context.Mirror.IsSettled = true;
        return Keep;
    }

    private void Warn()
    {
        var column = layout.Table.Header.Quote(key[0]);
        MirrorBalance.Warn(layout.Table.Context, $"each {column} has two rows that tell the same result");
    }

    /// <summary>A live input may show its second rows only after the reading was chosen.</summary>
    private bool Watch(Row row)
    {
        if (_watched == InputLimits.RowsAhead || layout.Table.Context.Mirror.IsSettled)
            return true;
        _watched++;
        _seconds += IsSecond(row) ? 1 : 0;
        if (_watched >= LeastRows && AreNearlyHalf(_seconds, _watched))
            Warn();
        return true;
    }

    /// <summary>Whether nearly all of the first rows that could have a mirror image among them do.</summary>
    private bool PairOff()
    {
        var sample = layout.Table.Sample;
        if (sample.Count < 2)
            return false;

        // A file may list one team after another, and the last in sight may have rows still to come.
        var teams = sample.Column(layout.Sides.First).Distinct.ToHashSet();
        if (!sample.IsWhole)
            teams.Remove(sample[^1][layout.Sides.First].ToString());
        bool IsAmongTeams(Row row) => layout.Sides.Both.All(side => teams.Contains(row[side].ToString()));
        var rows = sample.Where(row => IsAmongTeams(row) && layout.ShareOf(row) != PairLayout.Unplayed).ToList();
        var seconds = rows.Count(IsSecond);
        _waiting.Clear();
        return AreNearlyHalf(seconds, rows.Count);
    }

    private bool Keep(Row row)
    {
        if (!IsSecond(row))
            return true;
        layout.Table.Context.Skip(SkipReason.Mirrored, 1);
        return false;
    }

    private bool IsSecond(Row row)
    {
        var first = row[layout.Sides.First];
        var second = row[layout.Sides.Second];
        var share = layout.ShareOf(row);
        var isInOrder = first.SequenceCompareTo(second) <= 0;
        var turned = isInOrder || share == PairLayout.Unplayed ? share : 1 - share;
        var sides = isInOrder ? $"{first}{Row.ListMark}{second}" : $"{second}{Row.ListMark}{first}";
        var game = $"{Sample.Join(row, key)}{Row.ListMark}{sides}{Row.ListMark}{turned:F6}";
        var waiting = _waiting.GetValueOrDefault(game);
        var sign = isInOrder ? 1 : -1;
        var isSecond = keyIsId ? waiting != 0 : waiting * sign < 0;
        var left = isSecond ? waiting - Math.Sign(waiting) : waiting + sign;
        if (_waiting.Count == MostWaiting)
            throw new BadInputException(
                $"over {MostWaiting:N0} rows wait for their mirror images, which is the limit.",
                "Sort the rows by game."
            );
        if (left == 0)
            _waiting.Remove(game);
        else
            _waiting[game] = left;
        return isSecond;
    }
}
