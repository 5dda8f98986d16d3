using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>
/// A winner and a loser, unless another column says that the row was a tie or had no result after all.
/// </summary>
/// <param name="table">The header and the means to read cells.</param>
/// <param name="items">The winner's column and the loser's.</param>
/// <param name="tieFlag">A column of yes and no that marks ties.</param>
/// <param name="remarks">Columns of words, such as a result, of which a few mean a tie or no result.</param>
internal sealed class WinnerLoserLayout(Table table, ColumnPair items, int? tieFlag, int[] remarks)
    : PairLayout(table, items)
{
    private readonly int _winner = items.First;
    private readonly int _loser = items.Second;
    private readonly Remarks _remarks = new();

    public override string Description
    {
        get
        {
            var unless = tieFlag is { } flag ? $" unless {Header.Quote(flag)}" : "";
            var orTied = remarks.Length > 0 ? $", or tied if {Header.QuoteSome(remarks, 2)} says so" : "";
            return $"{Header.Quote(_winner)} beat {Header.Quote(_loser)}{unless}{orTied}";
        }
    }

    public override int[] ResultColumns => tieFlag is { } flag ? [flag, .. remarks] : remarks;

    public override int LeastWidth => Math.Max(_winner, _loser) + 1;

    public override bool IsOutspoken => true;

    public override Setting[] Settings =>
        [ReadSetting.WinnerColumn.To(Header.Spell(_winner)), ReadSetting.LoserColumn.To(Header.Spell(_loser))];

    public override double? ShareOf(Row row)
    {
        if (row[_winner].IsEmpty && row[_loser].IsEmpty)
            return Unplayed;
        if (tieFlag is { } flag && Numbers.Flag(row[flag]) == true)
            return Game.Tie;
        return RemarkOn(row, out _) switch
        {
            Remark.Tie or Remark.BothBad => Game.Tie,
            Remark.NoResult => Unplayed,
            _ => 1,
        };
    }

    public override void Read(Row row)
    {
        var winner = row[_winner];
        var loser = row[_loser];
        var remark = RemarkOn(row, out var column);
        if ((winner.IsEmpty && loser.IsEmpty) || remark == Remark.NoResult)
        {
            Context.Skip(SkipReason.Unplayed, 1);
            return;
        }

        if (remark == Remark.Contrary)
            WarnOfContraryRemark(row, column);
        var count = Multiple(row);
        var isTie = remark is Remark.Tie or Remark.BothBad || (tieFlag is { } flag && Table.Flag(row, flag));
        var traits = remark == Remark.BothBad ? GameTraits.BothBad : GameTraits.None;
        Context.Game(Table.Item(winner, _winner), Table.Item(loser, _loser), isTie ? Game.Tie : 1, count, traits);
    }

    private Remark RemarkOn(Row row, out int column)
    {
        foreach (var candidate in remarks)
        {
            column = candidate;
            var remark = _remarks.Read(row[column]);
            if (remark != Remark.None)
                return remark;
        }

        column = -1;
        return Remark.None;
    }

    private void WarnOfContraryRemark(Row row, int column) =>
        Context.WarnOnce(
            "contrary remark",
            $"at {Context.Place?.Invoke()}, {SafeText.Quote(row[_winner])} is read as the winner, though column "
                + $"{Header.Quote(column)} says {SafeText.Quote(row[column])}.",
            "If such rows are ties, write draw there."
        );
}
