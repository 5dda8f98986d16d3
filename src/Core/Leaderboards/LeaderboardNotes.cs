using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards;

internal static class LeaderboardNotes
{
    private const int MostNamed = 5;

    /// <summary>What a reader must know before trusting the leaderboard. Names in it are safe for a terminal.</summary>
    public static List<Fault> Notes(this Leaderboard board)
    {
        List<Fault> notes = [.. board.InputNotes];
        if (!board.Converged)
            notes.Add(NotConverged(board));
        else if (!board.HasFiniteMaximum)
            notes.Add(PlacedByPrior(board));
        if (!board.HasFiniteMaximum)
            AddMarked(board, notes);
        if (board.LeftOut.Count > 0)
            notes.Add(new Fault($"Left out, as outside the core: {SafeText.QuoteSome(board.LeftOut, MostNamed)}."));
        if (!board.HasExactErrors)
            notes.Add(ApproximateErrors());
        if (board.Phi is not null)
            notes.Add(new Fault($"The standard errors take no account of {FitSetting.Phi}."));
        notes.AddRange(board.ErrorNotes);
        if (board.Drift is not null)
            notes.Add(board.Drift.ToNote());
        return notes;
    }

    private static Fault NotConverged(Leaderboard board)
    {
        if (board.HasFiniteMaximum || board.Prior > 0)
        {
            return new Fault(
                "The fit did not converge, so these values are not its maximum.",
                $"A stronger {FitSetting.Prior} or a smaller {FitSetting.Phi} makes it easier."
            );
        }

        return new Fault(
            "The fit did not converge, since the data have no single finite maximum.",
            $"Pass {FitSetting.Core}, or a {FitSetting.Prior} above 0."
        );
    }

    private static Fault PlacedByPrior(Leaderboard board)
    {
        var prior = FitSetting.Prior.To(FormattableString.Invariant($"{board.Prior}"));
        return new Fault(
            $"The data alone do not fix every strength, so a prior ({prior}) places the marked items.",
            $"{FitSetting.Core} fits only the rest, with no prior."
        );
    }

    private static Fault ApproximateErrors() =>
        new(
            $"With over {StandardErrors.ExactLimit:N0} items the standard errors are approximate, "
                + $"and the rank ranges are wider than they need be."
        );

    private static void AddMarked(Leaderboard board, List<Fault> notes)
    {
        void Add(string mark, string meaning)
        {
            var marked = board.Items.Where(standing => standing.Marks.Contains(mark));
            string[] items = [.. marked.Select(standing => standing.Item)];
            if (items.Length > 0)
                notes.Add(new Fault($"{meaning}: {SafeText.QuoteSome(items, MostNamed)}."));
        }

        Add(Marks.Unbeaten, "Unbeaten");
        Add(Marks.Winless, "Winless");
        Add(Marks.OneWay, "One-way, with no chain of wins both to and from the core");
        Add(Marks.Disconnected, "Disconnected from the largest group, and so not comparable with it");
        Add(Marks.Uncompared, "Uncompared, with no decided comparison");
    }
}
