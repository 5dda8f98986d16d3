using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Pairs;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>
/// Holds each row's result against what other columns say of it, up to the first that they contradict.
/// </summary>
/// <param name="layout">The reading that was chosen.</param>
/// <param name="witness">Another reading of the same two items.</param>
/// <param name="isRival">Whether its claim is as good, so that the read cannot go on once they differ.</param>
internal sealed class Contradictions(PairLayout layout, PairLayout witness, bool isRival)
{
    private bool _hasWarned;

    public bool Check(Row row)
    {
        if (_hasWarned || layout.ShareOf(row) is not { } own || witness.ShareOf(row) is not { } other)
            return true;
        if (own == other || other == PairLayout.Unplayed)
            return true;
        if (isRival)
            throw LayoutChooser.Contested(layout, witness, null);
        if (AreCompatible(row, own, other))
            return true;
        _hasWarned = true;
        var context = layout.Table.Context;
        var columns = layout.Table.Header.QuoteSome(witness.ResultColumns, 2);
        Phrase remedy = $"To go by {columns}, use {ReadSetting.Together(witness.Settings)}.";
        context.Warn(
            "contradiction",
            $"at {context.Place?.Invoke()} it is read that {Tell(row, own)}, but by {columns} {Tell(row, other)}. "
                + $"Later rows may differ too.",
            witness.Settings.Length == 0 ? [] : [remedy]
        );
        return true;
    }

    private static int Leaning(double share) => Math.Sign(share - Game.Tie);

    private bool AreCompatible(Row row, double own, double other)
    {
        if (own == PairLayout.Unplayed)
            return false;
        if (Leaning(own) == Leaning(other))
            return true;

        // A column such as "win" has no way to tell a tie from a loss.
        var cell = row[witness.ResultColumns[0]];
        if (own == Game.Tie)
            return witness is OutcomeLayout && Numbers.Flag(cell) == false;

        // A level score has a winner after a shoot-out, but under "winner" and "loser" it may hide a draw.
        var isScore = witness is ScoresLayout or MarginLayout || Score.Parse(cell) is not null;
        return other == Game.Tie && isScore && layout is not WinnerLoserLayout;
    }

    private string Tell(Row row, double share)
    {
        var first = SafeText.Quote(row[layout.Sides.First]);
        var second = SafeText.Quote(row[layout.Sides.Second]);
        return share switch
        {
            PairLayout.Unplayed => "there was no result",
            Game.Tie => $"{first} tied with {second}",
            > Game.Tie => $"{first} beat {second}",
            _ => $"{second} beat {first}",
        };
    }
}
