using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core.Polls;

/// <summary>Everything besides the answers that decides a poll's winners. A transcript holds all of it.</summary>
internal sealed record PollSettings(int ItemCount, int Winners, int QuestionsPerVoter, PollSeed Seed)
{
    public const int LatestVersion = 1;

    public const int MostItems = 1_000;

    public const int MostQuestionsPerVoter = 100;

    /// <summary>A poll is held in memory, and folded from its first event after a failover.</summary>
    private const int MostVotes = 1_000_000;

    private const int MostVotersOfAny = 100_000;

    /// <summary>
    /// Names the rules by which pairs and winners follow from the seed and the answers. Any change to them needs a new
    /// number, and the old rules stay for the polls and transcripts that name them.
    /// </summary>
    public int Version { get; init; } = LatestVersion;

    public int MostVoters => Math.Min(MostVotersOfAny, MostVotes / QuestionsPerVoter);

    /// <summary>For finishing a draw that the votes left short.</summary>
    public AskSettings Finishing =>
        new(ItemCount, Seed.AskKey)
        {
            Version = 1,
            Count = Winners,
            Distinct = true,
        };

    /// <summary>Enough to show a voter each item about twice, and few enough to take a minute.</summary>
    public static int UsualQuestions(int itemCount) => Math.Min(PairsOf(itemCount), Math.Clamp(itemCount, 10, 20));

    public static int PairsOf(int itemCount) => itemCount * (itemCount - 1) / 2;

    /// <summary>The first reason why no poll can have these settings, or null.</summary>
    public Fault? FindProblem()
    {
        if (Version is < 1 or > LatestVersion)
        {
            return new Fault(
                $"The draw follows version {Version} of the rules for polls, which this release does not know.",
                "Use the release that made it, or a later one."
            );
        }

        if (ItemCount is < 2 or > MostItems)
            return new Fault($"A poll takes from 2 to {MostItems:N0} items, not {ItemCount:N0}.");
        if (Winners < 1 || Winners > ItemCount)
            return new Fault($"A poll of {ItemCount:N0} items has from 1 to {ItemCount:N0} winners, not {Winners:N0}.");

        // A voter who is shown a pair again only repeats themselves, and the draw needs independent answers.
        var most = Math.Min(MostQuestionsPerVoter, PairsOf(ItemCount));
        if (QuestionsPerVoter < 1 || QuestionsPerVoter > most)
        {
            return new Fault(
                $"A poll of {ItemCount:N0} items gives each voter at least 1 question and at most {most}, "
                    + $"not {QuestionsPerVoter:N0}."
            );
        }

        return null;
    }
}
