using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Polls;
using DistributedSampler.Core.Tests.Methods.Asking;

namespace DistributedSampler.Core.Tests.Polls;

public sealed class PollTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(7, 21)]
    [InlineData(10, 10)]
    [InlineData(31, 17)]
    public void Pairs_come_up_equally_often_and_none_twice_for_a_voter(int items, int each)
    {
        var pairs = new PollPairs(new PollSettings(items, 1, each, new PollSeed("a")));
        var asked = new List<Question>();
        for (var voter = 1; voter <= 60; voter++)
        {
            var questions = pairs.Of(voter);
            asked.AddRange(questions);
            var byPair = asked.CountBy(Unordered).Select(pair => pair.Value).ToList();
            var byItem = Enumerable
                .Range(0, items)
                .Select(item => asked.Count(q => q.First == item || q.Second == item));
            var least = byPair.Count < PollSettings.PairsOf(items) ? 0 : byPair.Min();

            Assert.Equal(each, questions.DistinctBy(Unordered).Count(question => question.First != question.Second));
            Assert.InRange(byPair.Max() - least, 0, 1);
            Assert.InRange(byItem.Max() - byItem.Min(), 0, 2);
        }

        // Six standard deviations: 2 seeds in a billion.
        var spread = 3 * Math.Sqrt(asked.Count);
        Assert.InRange(asked.Count(q => q.First < q.Second) - (asked.Count / 2.0), -spread, spread);
        Assert.Equal(Enumerable.Range(1, asked.Count), asked.Select(question => (int)question.Id));
    }

    [Fact]
    public void A_replay_in_any_order_gives_the_same_winners()
    {
        var fellShortPartWay = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var crowd = new Crowd(Judges.Falling(6, 5), winners: 1 + (seed % 6), seed);
            var poll = crowd.Finish(crowd.Open(voters: seed % 25));
            var votes = poll.Box.Votes.ToArray();
            new Random(seed).Shuffle(votes);
            crowd.AfterClose.Reverse();

            var replay = PollReplay.Of(crowd.Settings, votes, wasClosed: true, crowd.AfterClose);

            Assert.Equal((RunStatus.Completed, null), (replay.Status, replay.Problem));
            Assert.Equal(poll.Winners, replay.Winners);
            Assert.Equal(crowd.Settings.Winners, poll.Winners.Distinct().Count());
            Assert.Equal(votes.Length + crowd.AfterClose.Count, poll.Answers.Count);
            fellShortPartWay += poll.Finishing is not null && ClosingDraw.Of(crowd.Settings, votes).Count > 0 ? 1 : 0;
        }

        Assert.InRange(fellShortPartWay, 20, 180);
    }

    [Fact]
    public void Many_voters_who_all_agree_give_their_own_ranking_at_the_close()
    {
        var poll = new Poll(new PollSettings(8, Winners: 8, QuestionsPerVoter: 10, new PollSeed("a")));
        for (var voter = 0; voter < 300; voter++)
        {
            foreach (var question in poll.Box.Unanswered(poll.Box.Join()))
                poll.Vote(question.Id, question.First < question.Second ? Verdict.First : Verdict.Second);
        }

        poll.Close();

        Assert.Equal(PollStage.Ended, poll.Stage);
        Assert.Equal(Enumerable.Range(0, 8), poll.Winners);
    }

    [Fact]
    public void A_poll_of_nothing_but_ties_is_given_up_with_no_winner()
    {
        var poll = new Poll(new PollSettings(3, Winners: 1, QuestionsPerVoter: 3, new PollSeed("a")));
        foreach (var question in poll.Box.Unanswered(poll.Box.Join()))
            poll.Vote(question.Id, Verdict.Tie);

        poll.Close();
        var run = poll.Finishing!;
        for (run.Plan(); run.Next() is { } question; run.Plan())
            run.Answer(question.Id, Verdict.Tie);

        Assert.Equal(RunStatus.BudgetExhausted, poll.Status);
        Assert.Empty(poll.Winners);
    }

    /// <summary>Stored polls and transcripts name version 1. If this fails, add a version and keep this one.</summary>
    [Fact]
    public void Version_1_draws_what_it_always_has()
    {
        var drawn = Enumerable
            .Range(0, 6)
            .Select(seed =>
            {
                var crowd = new Crowd([9, 7, 5, 4, 3, 2, 1], winners: 4, seed);
                var poll = crowd.Finish(crowd.Open(voters: 2 << (2 * seed)));
                return $"{string.Concat(poll.Winners)}+{crowd.AfterClose.Count}";
            });

        Assert.Equal(["3402+27", "5031+13", "1025+0", "0241+0", "2016+0", "2013+0"], drawn);
    }

    [Fact]
    public void The_hash_is_that_of_the_seed_as_text_and_nothing_prints_the_seed()
    {
        var seed = PollSeed.Random();

        Assert.Equal("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", new PollSeed("abc").Hash);
        Assert.Matches("^[0-9a-f]{64}$", seed.Text);
        Assert.DoesNotContain(seed.Text, $"{new PollSettings(2, 1, 1, seed)}", StringComparison.Ordinal);
        Assert.Equal(3, new[] { seed.PairsKey, seed.ForestKey, seed.AskKey }.Distinct().Count());
    }

    [Fact]
    public void A_voter_who_has_had_their_share_waits_for_the_others_unless_they_are_away()
    {
        var shares = new VoterShares([1, 2], now: 0);
        int TakeAll(int voter, long now)
        {
            var room = shares.RoomFor(voter, now);
            for (var taken = 0; taken < room; taken++)
                shares.Take(voter, now);
            return room;
        }

        const long Away = VoterShares.AwayMilliseconds;
        Assert.Equal([3, 0, 3, 3, 0], [TakeAll(1, 0), TakeAll(1, 1), TakeAll(2, 2), TakeAll(1, 3), TakeAll(1, Away)]);
        Assert.Equal([6, 0, 9], [TakeAll(1, Away + 3), TakeAll(1, Away + 4), TakeAll(2, Away + 5)]);
    }

    private static (int, int) Unordered(Question question) =>
        (Math.Min(question.First, question.Second), Math.Max(question.First, question.Second));
}
