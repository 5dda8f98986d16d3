using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Tests.Methods.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Polls;

/// <summary>Each check rejects a true sampler for at most 2 seeds in 100,000: see <see cref="SampleChecks"/>.</summary>
public sealed class PollExactnessTests
{
    private const int Polls = 40_000;

    private static readonly double[] Strengths = Judges.Four;

    /// <summary>The voters are so few that a good share of the polls falls short, and a good share does not.</summary>
    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 5)]
    [InlineData(4, 8)]
    public void Winners_have_the_joint_law_of_the_top_places(int winners, int voters)
    {
        (int Code, bool FellShort) Hold(Crowd crowd)
        {
            var poll = crowd.Finish(crowd.Open(voters));
            Assert.Equal(RunStatus.Completed, poll.Status);
            return (CodeOf(poll.Winners), poll.Finishing is not null);
        }

        var polls = Many(winners, Hold);

        Assert.InRange(polls.Count(poll => poll.FellShort), Polls / 4, Polls * 3 / 4);
        SampleChecks.AssertFollows([.. polls.Select(poll => poll.Code)], LawOf(winners));

        // Falling short says nothing of a single winner.
        foreach (var alike in polls.Where(_ => winners == 1).GroupBy(poll => poll.FellShort, poll => poll.Code))
            SampleChecks.AssertFollows([.. alike], LawOf(1));
    }

    [Fact]
    public void The_check_rejects_a_second_try_on_the_same_votes()
    {
        static int Winner(Crowd crowd)
        {
            var poll = crowd.Finish(crowd.Open(voters: 3));
            var otherSeeds = Enumerable
                .Range(0, 4)
                .Select(tries => new PollSeed($"{crowd.Settings.Seed.Text}.{tries}"));
            var retried = otherSeeds.SelectMany(seed =>
                ClosingDraw.Of(crowd.Settings with { Seed = seed }, poll.Box.Votes)
            );
            return poll.Finishing is null ? poll.Winners[0] : retried.Append(poll.Winners[0]).First();
        }

        SampleChecks.AssertRejected(Many(winners: 1, Winner), LawOf(1));
    }

    [Fact]
    public void The_check_rejects_drawing_all_the_winners_afresh_after_falling_short_part_way()
    {
        static int Winners(Crowd crowd)
        {
            var poll = crowd.Finish(crowd.Open(voters: 5));
            return CodeOf(poll.Finishing is null ? poll.Winners : crowd.Finish(crowd.Open(voters: 0)).Winners);
        }

        SampleChecks.AssertRejected(Many(winners: 2, Winners), LawOf(2));
    }

    /// <summary>No program can prevent this, so every poll states it as a condition.</summary>
    [Fact]
    public void The_check_rejects_an_owner_who_closes_as_soon_as_a_favourite_leads()
    {
        static int Winner(Crowd crowd)
        {
            var poll = crowd.Open(voters: 2);
            while (poll.Box.Joined < 12 && LeaderOf(poll) != 3)
                crowd.AddVoter(poll);
            return crowd.Finish(poll).Winners[0];
        }

        SampleChecks.AssertRejected(Many(winners: 1, Winner), LawOf(1));
    }

    private static int LeaderOf(Poll poll) =>
        poll
            .Box.Votes.Where(vote => vote.Verdict != Verdict.Tie)
            .CountBy(vote => vote.Verdict == Verdict.First ? vote.Question.First : vote.Question.Second)
            .DefaultIfEmpty()
            .MaxBy(wins => wins.Value)
            .Key;

    private static T[] Many<T>(int winners, Func<Crowd, T> hold) =>
        [.. Enumerable.Range(0, Polls).Select(seed => hold(new Crowd(Strengths, winners, seed)))];

    private static int CodeOf(IEnumerable<int> places) => Judges.CodeOf(places, Strengths.Length);

    private static double[] LawOf(int winners) => Judges.LawOfTopPlaces(Strengths, winners);
}
