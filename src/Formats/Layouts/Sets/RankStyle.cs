using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts.Sets;

/// <summary>How the numbers of a ranking are meant.</summary>
/// <param name="HighestIsBest">Whether they are scores rather than ranks or times.</param>
/// <param name="Unranked">A number that stands for no place, or NaN.</param>
/// <param name="IsZeroInDoubt">Whether 0 is read as the best place, though it could stand for none.</param>
internal sealed record RankStyle(bool HighestIsBest, double Unranked = double.NaN, bool IsZeroInDoubt = false)
{
    public static readonly WordList ScoreWords = new("score points pts goals rating votes reward total vp grade stars");

    public string Description => $"the best having the {(HighestIsBest ? "highest" : "lowest")}";

    public Setting Setting => ReadSetting.Best.To(HighestIsBest ? "highest" : "lowest");

    /// <summary>Finds the style from the first rankings.</summary>
    /// <param name="table">Has the user's settings, which come first.</param>
    /// <param name="highestIsBest">What the columns' names suggest.</param>
    /// <param name="sets">The numbers of each ranking that is known in full.</param>
    public static RankStyle Of(Table table, bool highestIsBest, IReadOnlyList<double[]> sets)
    {
        if (table.Options.HighestIsBest is { } chosen)
            return new RankStyle(chosen);
        var all = sets.SelectMany(set => set).ToList();
        if (highestIsBest || !all.TrueForAll(double.IsInteger))
            return new RankStyle(highestIsBest);
        if (all.Contains(-1) && !table.Options.MeansMissing("-1") && all.TrueForAll(value => value is -1 or >= 1))
            return new RankStyle(false, Unranked: -1);
        if (!all.Contains(0) || all.Min() < 0 || table.Options.MeansMissing("0"))
            return new RankStyle(false);

        // Ranks that count from 0 have a 0 in every ranking, and mostly just one.
        var startAtOne = sets.Count(set => set.Length > 1 && set.Min() == 1);
        var shareZero = sets.Count(set => set.Count(value => value == 0) > 1 && set.Contains(1));
        var meansUnranked = 10 * startAtOne > sets.Count || 2 * shareZero > sets.Count;
        return meansUnranked ? new RankStyle(false, Unranked: 0) : new RankStyle(false, IsZeroInDoubt: true);
    }

    /// <summary>Tells the user of what was assumed about these columns.</summary>
    public void Tell(Table table, int[] columns)
    {
        if (table.Options.HighestIsBest is not null)
            return;
        var context = table.Context;
        var names = table.Header.QuoteSome(columns, 2);
        var lowest = ReadSetting.Best.To("lowest");
        if (HighestIsBest)
        {
            context.Note($"the highest of {names} is read as the best.", $"If the lowest is, use {lowest}.");
        }
        else if (columns.All(column => table.Header.Words(column).Any(ScoreWords.Has) && !IsRank(table.Header, column)))
        {
            context.Warn(
                "lowest score",
                $"the lowest of {names} is read as the best, as befits a rank.",
                $"If the highest is, use {ReadSetting.Best.To("highest")}.",
                $"If the lowest is, {lowest} says so."
            );
        }
        else if (IsZeroInDoubt)
        {
            context.Warn(
                "rank zero",
                $"a rank of 0 in {names} is read as the best, though some programs write 0 for an item that is "
                    + $"not ranked.",
                $"If it means not ranked, use {table.Options.AlsoMissing("0")}.",
                $"If it is the best, {lowest} says so."
            );
        }
        else if (!double.IsNaN(Unranked))
        {
            context.Warn(
                "rank zero",
                $"a rank of {Unranked} in {names} is read as not ranked, since the other ranks count from 1.",
                $"If it is the best, use {lowest}.",
                $"If it means not ranked, {table.Options.AlsoMissing($"{Unranked}")} says so."
            );
        }
    }

    private static bool IsRank(Header header, int column) =>
        header.Keys[column].Contains("rank", StringComparison.Ordinal);
}
