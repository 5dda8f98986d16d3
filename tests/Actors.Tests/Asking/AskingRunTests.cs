using System.Collections.Concurrent;
using Akka.Actor;
using Dapper;
using DistributedSampler.Actors.Sources;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Actors.Supervision;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Actors.Tests.Asking;

/// <summary>An asking run's real actors on a real SQLite store. The test plays the judges and the cluster.</summary>
public sealed class AskingRunTests : ActorTest
{
    private readonly TempFolder _folder;
    private readonly SqlStore _store;
    private readonly RunBoard _board = new();
    private IActorRef _run = ActorRefs.Nobody;
    private Task _majority = Task.CompletedTask;

    public AskingRunTests()
        : this(new TempFolder()) { }

    private AskingRunTests(TempFolder folder)
        : base(AkkaSettings.Durable(Database.At(folder.Path)))
    {
        _folder = folder;
        _store = new SqlStore(Database.At(folder.Path));
        Schema.Ensure(_store.Database);
    }

    [Fact]
    public async Task A_failure_before_or_after_any_write_loses_no_answer_and_changes_no_sample()
    {
        var input = new AskCase(new AskSettings(8, 71) { Count = 20 });
        (Write, Fault)[] script =
        [
            (Write.Feed, Fault.None),
            (Write.Feed, Fault.Before),
            (Write.Feed, Fault.After),
            (Write.Release, Fault.Before),
            (Write.Release, Fault.After),
            (Write.Snapshot, Fault.Before),
            (Write.Snapshot, Fault.After),
        ];
        var store = new FaultyStore(_store, script);
        var causes = new ConcurrentQueue<string>();
        _board.Failed += error => causes.Enqueue(error.Message);
        Start(input, store);

        var answered = await JudgeToTheEnd(input);

        var ended = await Ask<RunView>(new GetRun());
        Assert.Equal(script.Length, store.Played);
        Assert.All(causes, cause => Assert.Contains("on purpose", cause, StringComparison.Ordinal));
        Assert.Equal(input.Expected(), Samples());
        Assert.Equal(RunStatus.Completed, ended.Progress.Status);
        Assert.Equal(answered, ended.Accounts.Read);
        Assert.Equal(answered, _store.Asking.ReadAnswers("run").Count());
        Assert.Equal(answered, (await Ask<Learned>(new GetLearned())).Counts.Total);
    }

    [Fact]
    public async Task The_log_is_trimmed_behind_each_epoch_and_the_answers_stay()
    {
        var input = new AskCase(new AskSettings(3, 72) { Count = 400 });
        Start(input, _store);

        var answered = await JudgeToTheEnd(input);

        var history = _store.Asking.ReadHistory("run");
        const string FirstKept = "SELECT min(ending) FROM asking_log";
        var firstKept = _store.Database.Read(connection => connection.ExecuteScalar<long>(FirstKept));
        Assert.InRange(history.Snapshot!.Position, answered / 4, firstKept - 1);
        Assert.Equal(input.Expected(), Samples());

        var answers = _store.Asking.ReadAnswers("run").ToList();
        var inTime = answers.Where(answer => !answer.IsLate).Select(answer => (answer.Question, answer.Verdict));
        Assert.Equal(answered, answers.Count);
        Assert.Equal(Samples(), AskReplay.Of(input.Settings, inTime).Draws.Select(draw => draw.Item));
    }

    [Fact]
    public async Task A_minority_releases_no_sample_and_does_not_say_that_the_run_has_ended()
    {
        var input = new AskCase(new AskSettings(4, 73));
        var mayRelease = new TaskCompletionSource();
        Start(input, _store);
        await Ask<RunView>(new GetRun());
        _majority = mayRelease.Task;

        // A run beside it tells when the supervisor has had the last answer that it needs.
        var serial = new AskRun(input.Settings);
        while (serial.Status == RunStatus.Running)
        {
            serial.Plan();
            var lease = Assert.Single((await Ask<LentQuestions>(new LendQuestions(1))).Leases);
            await Ask<AnswerReceipt>(new PostAnswers(input.Answer([lease])));
            serial.Answer(lease.Question.Id, input.VerdictOn(lease.Question));
        }

        var last = _run.Ask<LentQuestions>(new LendQuestions(1), Rig.Patience);
        Assert.Equal(0, (await Ask<Learned>(new GetLearned())).Tally.Sum());
        Assert.Empty(Samples());
        Assert.False(last.IsCompleted);
        mayRelease.SetResult();
        Assert.Equal(RunStatus.Completed, (await last).Status);
        Assert.Equal(input.Expected(), Samples());
    }

    [Fact]
    public async Task An_owner_acknowledges_no_answer_once_another_has_claimed_the_run()
    {
        var input = new AskCase(new AskSettings(8, 74));
        Start(input, _store);
        var lent = await Ask<LentQuestions>(new LendQuestions(3));

        // With no commit in hand, the answers' own write is the first to meet the new term.
        Assert.True(SpinWait.SpinUntil(() => _board.Find("run")?.Progress.Asking?.QuestionsOut == 3, Rig.Patience));
        _majority = new TaskCompletionSource().Task;
        _store.Claim("run", "another");

        var reply = await _run.Ask<IWireMessage>(new PostAnswers(input.Answer(lent.Leases)), Rig.Patience);

        Assert.Equal(RefusalKind.Unavailable, Assert.IsType<Refusal>(reply).Kind);
        Assert.Empty(_store.Asking.ReadAnswers("run"));
    }

    [Fact]
    public async Task A_hand_over_stores_the_answers_in_hand_and_a_cancelled_run_stays_so()
    {
        var input = new AskCase(new AskSettings(30, 75));
        Start(input, _store);
        var leases = (await Ask<LentQuestions>(new LendQuestions(4))).Leases;

        var inHand = _run.Ask<AnswerReceipt>(new PostAnswers(input.Answer(leases[..2])), Rig.Patience);
        await Move(input);
        Assert.Equal(2, (await inHand).Accepted);
        await Ask<Done>(new CancelRun());
        await Move(input);

        Assert.Equal(
            new AnswerReceipt(2, Late: 2, Repeated: 2, 0),
            await Ask<AnswerReceipt>(new PostAnswers(input.Answer(leases)))
        );
        var lent = await Ask<LentQuestions>(new LendQuestions(4));
        Assert.Empty(lent.Leases);
        Assert.Equal(RunStatus.Cancelled, lent.Status);
    }

    protected override void AfterAll()
    {
        Shutdown();
        _store.Database.Dispose();
        _folder.Dispose();
    }

    private void Start(AskCase input, IRunStore store)
    {
        store.Asking.Create(input.Spec, input.Names, [.. input.Names.Select(_ => "")]);
        var services = new RunServices(store, new Nodes(() => _majority), new SourceCatalog(store), _board);
        _run = Sys.ActorOf(Props.Create<RunActor>("run", services, (IActorContext _) => { }));
    }

    private async Task Move(AskCase input)
    {
        await _run.GracefulStop(Rig.Patience, new RunActor.HandOver());
        Start(input, _store);
    }

    private async Task<T> Ask<T>(IRunRequest request) => Assert.IsType<T>(await Rig.AskUntilAvailable(_run, request));

    private int[] Samples() => [.. _store.ReadSamples("run", 0, int.MaxValue).SelectMany(batch => batch.Items)];

    /// <summary>Returns how many leases it answered. One whose reply was lost soon times out.</summary>
    private async Task<int> JudgeToTheEnd(AskCase input)
    {
        using var timeout = new CancellationTokenSource(3 * Rig.Patience);
        var answered = 0;
        while (await Ask<LentQuestions>(new LendQuestions(8, 0.1)) is { Status: RunStatus.Running } lent)
        {
            timeout.Token.ThrowIfCancellationRequested();
            await Ask<AnswerReceipt>(new PostAnswers(input.Answer(lent.Leases)));
            answered += lent.Leases.Length;
        }

        return answered;
    }

    private sealed class Nodes(Func<Task> majority) : INodes
    {
        public string Self => "test";

        public void TellPools(IWireMessage message, IActorRef sender, int format) =>
            Assert.Fail("Judges are the only workers.");

        public void Send(IActorRef target, IWireMessage message, IActorRef? sender = null) =>
            target.Tell(message, sender);

        public Task ConfirmMajority() => majority();
    }
}
