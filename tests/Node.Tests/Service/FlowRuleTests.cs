using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Following;

namespace DistributedSampler.Node.Tests.Service;

/// <summary>The rules that give a feed its state, on a simulated clock.</summary>
public sealed class FlowRuleTests
{
    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly RunSpec Spec = new("feed", new RunSettings(Method.Cftp, 1), InputKind.Feed, ["push"], 0);

    /// <summary>Each is looked at just before each vote. The false-alarm rate is under 1 in 100 seeds.</summary>
    [Theory]
    [InlineData(0.2)]
    [InlineData(20)]
    [InlineData(3600)]
    public void Votes_that_come_at_random_never_look_stalled_and_their_rate_is_right(double meanSeconds)
    {
        var random = Xoshiro.For(1, Purpose.Simulation);
        var clock = new Clock();
        var rates = new List<double>();
        clock.Vote();
        for (var vote = 0; vote < 5000; vote++)
        {
            clock.Wait(-meanSeconds * Math.Log(1 - random.NextUnit()));
            Assert.NotEqual(FlowState.Stalled, clock.Flow.State);
            clock.Vote();
            rates.Add(clock.Flow.VotesPerMinute);
        }

        Assert.InRange(rates.Order().ElementAt(rates.Count / 2) * meanSeconds / 60, 0.85, 1.15);
    }

    [Fact]
    public void A_steady_feed_that_stops_first_waits_then_stalls_and_flows_again_with_one_vote()
    {
        var clock = new Clock();
        clock.VoteEachSecond(300);
        Assert.Equal((FlowState.Flowing, 60), (clock.Flow.State, Math.Round(clock.Flow.VotesPerMinute)));

        clock.Wait(45);
        Assert.Equal((FlowState.Waiting, "quiet", 0), (clock.Flow.State, clock.Flow.Reason, clock.Flow.VotesPerMinute));
        clock.Wait(100);
        Assert.Equal(
            (FlowState.Stalled, "silence", 145),
            (clock.Flow.State, clock.Flow.Reason, clock.Flow.SecondsSinceLastVote)
        );
        clock.Vote();
        Assert.Equal(FlowState.Flowing, clock.Flow.State);
        clock.VoteEachSecond(10);
        Assert.Equal(60, clock.Flow.VotesPerMinute);
    }

    [Fact]
    public void A_single_batch_and_a_daily_habit_only_wait()
    {
        const int Day = 86_400;
        var clock = new Clock();
        clock.Vote();
        clock.Wait(Day);
        Assert.Equal(FlowState.Waiting, clock.Flow.State);

        for (var day = 0; day < 30; day++)
        {
            clock.VoteEachSecond(300);
            clock.Wait(Day - (60 * day));
            Assert.Equal(FlowState.Waiting, clock.Flow.State);
        }

        clock.Wait(2 * Day);
        Assert.Equal(FlowState.Stalled, clock.Flow.State);
    }

    [Fact]
    public void An_outage_is_forgotten_and_a_clock_that_is_behind_does_no_harm()
    {
        var clock = new Clock();
        clock.Vote();
        clock.Wait(600);
        clock.VoteEachSecond(7000);
        clock.Wait(-30);
        clock.Vote();
        Assert.Equal((FlowState.Flowing, 0), (clock.Flow.State, clock.Flow.SecondsSinceLastVote));
        clock.Wait(200);
        Assert.Equal(FlowState.Stalled, clock.Flow.State);
    }

    [Fact]
    public void A_pause_and_an_unreadable_source_come_before_all_else()
    {
        var clock = new Clock();
        var broken = clock.Run.Feed with { Marks = [new FeedMark("nats:V") { Problem = "No such stream." }] };
        var run = clock.Run with { Feed = broken };
        Assert.Equal("no_votes", clock.Flow.Reason);
        Assert.Equal("source", FeedFlow.Of(run, Start)!.Reason);
        Assert.Equal(FlowState.Paused, FeedFlow.Of(run with { Paused = "The disk is full." }, Start)!.State);
    }

    [Theory]
    [InlineData("sim:complete,items=3", Method.Cftp, 1, 3000)]
    [InlineData("sim:complete,items=12", Method.Cftp, 7, 3000)]
    [InlineData("sim:valley,items=9", Method.Cftp, 7, 3000)]
    [InlineData("sim:complete,items=40", Method.Cftp, 100, 1500)]
    [InlineData("sim:complete,items=12", Method.Forest, 50, 1000)]
    public void Healthy_votes_flow_throughout_and_the_next_sample_comes_when_expected(
        string design,
        Method method,
        int batch,
        int batches
    )
    {
        var simulator = new Simulator(SimulationSpec.Parse(design), seed: 1);
        var items = simulator.Items.Length;
        var spec = Spec with
        {
            Settings = new RunSettings(method, 1) { GuardsFeed = true },
            DeclaredItems = items,
        };
        var run = new SequentialRun(spec.FirstState(new RunInput(0, 0, items, Closed: false)), simulator);
        var start = new SampleStart(new RunProgress());
        var nearness = new List<double>();
        for (var votes = batch; votes <= batch * batches; votes += batch)
        {
            run.Apply(new InputGrew(run.State.Input with { Available = votes }));
            _ = run.Samples().Count();
            string[] lacking = [.. Waiting.For(run.State).Select(item => simulator.Items[item])];
            var progress = start.AddTo(RunProgress.Of(run.State) with { WaitingFor = lacking }, run.State);
            var feed = new FeedState(run.State.Input, [])
            {
                Arrivals = Arrivals.After(null, new Arrival(Start, votes)),
            };
            var flow = FeedFlow.Of(new RunView(spec, feed, progress, new Outbox()), Start)!;

            Assert.Equal(FlowState.Flowing, flow.State);
            if (flow.NextSample is { } next)
                nearness.Add((double)next.Votes / next.VotesExpected);
        }

        // At a random moment, between a half of the mean wait (if it is fixed) and all of it has gone by.
        Assert.True(run.State.SampleCount > 20);
        Assert.InRange(nearness.Average(), 0.3, 1.5);
    }

    private sealed class Clock
    {
        private DateTimeOffset _now = Start;
        private Arrivals? _arrivals;
        private long _votes;

        public RunView Run
        {
            get
            {
                var feed = new FeedState(new RunInput(_votes, 0, 2, Closed: false), []) { Arrivals = _arrivals };
                return new RunView(Spec, feed, new RunProgress { Committed = _votes }, new Outbox());
            }
        }

        public FlowBody Flow => FeedFlow.Of(Run, _now)!;

        public void Wait(double seconds) => _now += TimeSpan.FromSeconds(seconds);

        public void Vote() => _arrivals = Arrivals.After(_arrivals, new Arrival(_now, ++_votes));

        public void VoteEachSecond(int seconds)
        {
            for (var second = 0; second < seconds; second++)
            {
                Wait(1);
                Vote();
            }
        }
    }
}
