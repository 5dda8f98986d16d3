using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Choosing;
using DistributedSampler.Formats.Layouts.Pairs;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Holds each row's result against what other columns say of it, up to the first that they contradict.</summary>
/// <param name="layout">The reading that was chosen.</param>
/// <param name="witness">Another reading of the same two items.</param>
/// <param name="isRival">Whether its claim is as good, so that the read cannot go on once they differ.</param>
internal sealed class Contradictions(PairLayout layout, PairLayout witness, bool isRival)
{
    /// <summary>A level score has a winner after a shoot-out, but under "winner" and "loser" it may hide a draw.</summary>
    private readonly bool _forgivesLevelScores = witness is ScoresLayout && layout is not WinnerLoserLayout;

    private bool _hasWarned;

    public bool Check(Row row)
    {
        if (_hasWarned || layout.ShareOf(row) is not { } own || witness.ShareOf(row) is not { } other)
            return true;
        if (own == other || other == PairLayout.Unplayed)
            return true;
        if (isRival)
            throw LayoutChooser.Contested(layout, witness, null);
        if (
            (other == Game.Tie && _forgivesLevelScores)
            || (own != PairLayout.Unplayed && Leaning(own) == Leaning(other))
        )
            return true;
        _hasWarned = true;
        var context = layout.Table.Context;
        var columns = layout.Table.Header.QuoteSome(witness.ResultColumns, 2);
        context.Warn(
            "contradiction",
            $"at {context.Place?.Invoke()} it is read that {Tell(row, own)}, but by {columns} {Tell(row, other)}. Later rows may differ too.",
            witness.Settings.Length == 0 ? [] : [$"To go by {columns}, use {ReadSetting.Together(witness.Settings)}."]
        );
        return true;
    }

    private static int Leaning(double share) => Math.Sign(share - Game.Tie);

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
