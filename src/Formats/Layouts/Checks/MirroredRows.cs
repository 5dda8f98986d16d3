using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Stages;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Reads a game once where each side has a row for it: the first is kept, and waits for its mirror image.</summary>
/// <param name="layout">The reading.</param>
/// <param name="key">A column that the two rows share, such as the date.</param>
/// <param name="keyIsId">Whether that column alone tells games apart, so that a plain repeat is the same game too.</param>
internal sealed class MirroredRows(PairLayout layout, int[] key, bool keyIsId)
{
    private const int MostWaiting = 1_000_000;

    /// <summary>For each game, how many of its rows wait: above zero for one order of the sides, below for the other.</summary>
    private readonly Dictionary<string, int> _waiting = [];

    /// <summary>The step that drops second rows, if the user asked for that or the first rows leave no doubt.</summary>
    public static RowStep? Step(PairLayout layout, Trial trial)
    {
        var table = layout.Table;
        if (table.Options.MergesMirroredRows == false)
            return null;
        int[] id = [.. table.Header.FindAll(ColumnKeys.GameIds).Take(1)];
        int[] date = [.. table.Header.FindAll(ColumnKeys.Dates).Take(1)];
        var hasPointOfView = ItemPairs.IsPointOfView(table.Header, layout.Sides);
        var asked = table.Options.MergesMirroredRows == true;
        var key = id.Length > 0 && PairOff(layout, id, keyIsId: true) ? id : null;
        var keyIsId = key is not null;
        if (!hasPointOfView && !asked)
        {
            if (keyIsId && table.Sample.Count > 3)
                MirrorBalance.Warn(
                    table.Context,
                    $"each {table.Header.Quote(id[0])} has two rows that tell the same result"
                );
            return null;
        }

        key ??= date.Length > 0 && PairOff(layout, date, keyIsId: false) ? date : null;
        var isPlain =
            key is not null
            || (date.Length + id.Length == 0 && table.Sample.IsWhole && trial.IsMirrored && table.Sample.Count > 3);
        if (!isPlain && !asked)
            return null;
        if (!asked)
        {
            table.Context.Note(
                "each game has a row for each side, and the two mirror each other, so it is counted once.",
                $"If they are separate games, use {ReadSetting.MirroredRows.To("keep")}."
            );
        }

        table.Asked.UnionWith(key ?? []);
        table.Context.Mirror.IsSettled = true;
        return new MirroredRows(layout, key ?? [], keyIsId).Keep;
    }

    /// <summary>Whether nearly all of the first rows that could have a mirror image among them do.</summary>
    private static bool PairOff(PairLayout layout, int[] key, bool keyIsId)
    {
        var sample = layout.Table.Sample;
        if (sample.Count < 2)
            return false;

        // A file may list one team after another, and the last in sight may have rows still to come.
        var teams = sample.Column(layout.Sides.First).Distinct.ToHashSet();
        if (!sample.IsWhole)
            teams.Remove(sample[^1][layout.Sides.First].ToString());
        var rows = sample
            .Where(row =>
                layout.Sides.Both.All(side => teams.Contains(row[side].ToString()))
                && layout.ShareOf(row) != PairLayout.Unplayed
            )
            .ToList();
        var check = new MirroredRows(layout, key, keyIsId);
        var seconds = rows.Count(check.IsSecond);
        return seconds > 0 && 20 * seconds >= 9 * rows.Count;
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
