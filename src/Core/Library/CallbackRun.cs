using System.Threading.Channels;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core;

/// <summary>Drives an asking run with a callback. Only one step at a time touches the run.</summary>
internal sealed class CallbackRun(AskRun run, string[] names, Func<Matchup, CancellationToken, Task<Verdict>> answer)
{
    private readonly Channel<(Question Question, Task<Verdict> Answer)> _replies = Channel.CreateUnbounded<(
        Question,
        Task<Verdict>
    )>();

    private int _outstanding;

    public async Task<DrawResult> FinishAsync(int parallel, CancellationToken cancel)
    {
        using var noLongerWanted = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        try
        {
            await AskAsync(parallel, noLongerWanted.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            run.Cancel();
        }
        finally
        {
            await noLongerWanted.CancelAsync().ConfigureAwait(false);
            await CollectTheRestAsync(cancel).ConfigureAwait(false);
        }

        return new DrawResult(run, names);
    }

    private async Task AskAsync(int parallel, CancellationToken cancel)
    {
        while (true)
        {
            run.Plan();
            while (_outstanding < parallel && !cancel.IsCancellationRequested && run.Next() is { } next)
                Put(next, cancel);
            if (run.Status != RunStatus.Running)
                return;

            var (question, reply) = await _replies.Reader.ReadAsync(cancel).ConfigureAwait(false);
            _outstanding--;
            var verdict = await reply.ConfigureAwait(false);
            if (!run.Answer(question.Id, verdict))
                run.AddUnused(question, verdict);
        }
    }

    private void Put(Question question, CancellationToken cancel)
    {
        var reply = answer(new Matchup(question.Id, names[question.First], names[question.Second]), cancel);
        _ = reply.ContinueWith(
            _ => _replies.Writer.TryWrite((question, reply)),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
        _outstanding++;
    }

    /// <summary>
    /// No callback outlives the run, unless the caller has cancelled and will not wait. Answers that were paid for go
    /// to the leaderboard, and failures no longer matter.
    /// </summary>
    private async Task CollectTheRestAsync(CancellationToken cancel)
    {
        for (; _outstanding > 0; _outstanding--)
        {
            Task arrival = _replies.Reader.WaitToReadAsync(cancel).AsTask();
            await arrival.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!_replies.Reader.TryRead(out var reply))
                return;

            // Looking at the exception keeps it from being reported as unobserved.
            if (reply.Answer is { Exception: null, IsCanceled: false })
                run.AddUnused(reply.Question, await reply.Answer.ConfigureAwait(false));
        }
    }
}
