using System.Globalization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards;

internal static class LeaderboardNotes
{
    /// <summary>What a reader must know before trusting the leaderboard, as sentences that are safe for a terminal.</summary>
    public static List<Fault> Notes(this Leaderboard board) => Sentences(board).ConvertAll(note => new Fault(note));

    private static List<string> Sentences(Leaderboard board)
    {
        var notes = new List<string>();
        if (!board.Converged)
        {
            notes.Add(
                board.HasFiniteMaximum || board.Prior > 0
                    ? "The fit did not converge, so these values are not its maximum. A stronger --prior or a smaller --phi makes it easier."
                    : "The fit did not converge, since the data have no single finite maximum. Pass --core, or a --prior above 0."
            );
        }
        else if (!board.HasFiniteMaximum)
        {
            notes.Add(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The data alone do not fix every strength, so a prior (--prior {board.Prior}) places the marked items. --core fits only the rest, with no prior."
                )
            );
        }

        if (!board.HasFiniteMaximum)
            AddMarked(board, notes);
        if (board.LeftOut.Count > 0)
            notes.Add($"Left out, as outside the core: {SafeText.QuoteSome(board.LeftOut, 5)}.");
        if (!board.HasExactErrors)
            notes.Add(
                $"With over {StandardErrors.ExactLimit:N0} items the standard errors are approximate, and the rank ranges are wider than they need be."
            );
        if (board.Phi is not null)
            notes.Add("The standard errors take no account of --phi.");
        return notes;
    }

    private static void AddMarked(Leaderboard board, List<string> notes)
    {
        void Add(string mark, string meaning)
        {
            if (
                board.Items.Where(standing => standing.Marks.Contains(mark)).Select(standing => standing.Item).ToArray()
                is [_, ..] items
            )
                notes.Add($"{meaning}: {SafeText.QuoteSome(items, 5)}.");
        }

        Add(Marks.Unbeaten, "Unbeaten");
        Add(Marks.Winless, "Winless");
        Add(Marks.OneWay, "One-way, with no chain of wins both to and from the core");
        Add(Marks.Disconnected, "Disconnected from the largest group, and so not comparable with it");
        Add(Marks.Uncompared, "Uncompared, with no decided comparison");
    }
}
