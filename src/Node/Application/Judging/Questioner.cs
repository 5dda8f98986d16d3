using System.Diagnostics;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>What became of the questions that one process put to its judge.</summary>
/// <param name="Answered">Answers that came in time.</param>
/// <param name="PutAgain">Times that a question timed out or got no verdict, and was put again.</param>
/// <param name="Late">Answers that came after that.</param>
/// <param name="Failure">Why the judge could not go on, if it could not.</param>
internal sealed record JudgeRecord(long Answered, long PutAgain, long Late, Fault? Failure);

/// <summary>
/// Keeps a judge supplied with a run's questions. One that gets no answer is put again, unchanged: another pair in its
/// place would bias the draw. Whatever the judge does, this ends.
/// </summary>
internal sealed class Questioner(IQuestionSource source, IJudge judge, JudgeOptions options, Action<Fault> notify)
{
    /// <summary>A judge that has never answered is most likely set up wrongly, and gets fewer.</summary>
    private const int TriesAtFirst = 3;
    private const int Tries = 8;
    private const int MostRepeatsInARow = 10_000;

    private static readonly TimeSpan WaitStep = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SilenceToNote = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan TimeForLastAnswers = TimeSpan.FromSeconds(3);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly OpenQuestions _open = new();
    private readonly List<JudgeReply> _replies = [];
    private readonly HashSet<string> _noted = [];
    private TimeSpan _checkedAt;
    private long _answered;
    private long _putAgain;
    private long _late;
    private int _repeatsInARow;
    private bool _isFinishing;

    /// <summary>Goes on until the run ends, the judge stops or fails, or it is cancelled.</summary>
    public JudgeRecord Run(CancellationToken cancel)
    {
        try
        {
            while (!source.HasEnded && !judge.HasFinished && !cancel.IsCancellationRequested)
            {
                foreach (var question in source.Next(options.Parallel - _open.Count))
                    Put(question, tryNumber: 1);

                // Keeping answers may block for long. What the judge wrote meanwhile is read before it is blamed.
                var listenedFrom = _clock.Elapsed;
                Receive();
                PutOverdueAgain(listenedFrom);
            }
        }
        catch (JudgeException error) when (!source.HasEnded && !cancel.IsCancellationRequested)
        {
            return new JudgeRecord(_answered, _putAgain, _late, error.Fault);
        }
        catch (JudgeException)
        {
            // The judge was no longer needed when it failed.
            return new JudgeRecord(_answered, _putAgain, _late, null);
        }

        TakeLastAnswers();
        return new JudgeRecord(_answered, _putAgain, _late, null);
    }

    private void Put(JudgeQuestion question, int tryNumber)
    {
        var lease = new Lease(question, tryNumber, _clock.Elapsed);
        _open.Add(lease);
        judge.Put(tryNumber == 1 ? question : question with { Id = lease.Id });
    }

    /// <summary>Answers that came before a fault are kept.</summary>
    private void Receive()
    {
        _replies.Clear();
        JudgeException? fault = null;
        try
        {
            judge.Receive(_replies, WaitStep);
        }
        catch (JudgeException error)
        {
            fault = error;
        }

        foreach (var reply in _replies)
        {
            try
            {
                Handle(reply);
            }
            catch (JudgeException error)
            {
                fault = error;
            }
        }

        source.Commit();
        if (fault is not null)
            throw fault;
    }

    private void Handle(JudgeReply reply)
    {
        if (_open.Close(reply.Id) is { } lease)
            HandleInTime(lease, reply);
        else if (_open.TakeExpired(reply.Id) is { } question)
            HandleLate(question, reply);
        else if (_open.WasClosed(reply.Id))
            HandleRepeat(reply);
        else
        {
            throw new JudgeException(
                $"The judge answered the id {SafeText.Quote(reply.Id)}, which is unknown: no open question has it.",
                "It must copy each question's id into its answer."
            );
        }
    }

    private void HandleInTime(Lease lease, JudgeReply reply)
    {
        _repeatsInARow = 0;
        if (reply.Verdict is { } verdict)
        {
            _answered++;
            source.Take(lease.Question, verdict);
            return;
        }

        var line = SafeText.Quote(reply.Line);
        WarnOnce("no verdict", $"The judge named no winner in {line}. Such a question is put again.");
        if (!TryPutAgain(lease))
        {
            throw new JudgeException(
                $"The judge named no winner in {lease.Try} tries at {Describe(lease)}. Its last line was {line}.",
                "Its \"winner\" must be \"first\", \"second\" or \"tie\"."
            );
        }
    }

    private void HandleLate(JudgeQuestion question, JudgeReply reply)
    {
        if (reply.Verdict is not { } verdict)
            return;
        _late++;
        source.TakeLate(question, verdict);
    }

    private void HandleRepeat(JudgeReply reply)
    {
        var id = SafeText.Quote(reply.Id);
        WarnOnce("repeat", $"The judge answered the id {id} again. Only the first answer to an id counts.");
        if (++_repeatsInARow > MostRepeatsInARow)
        {
            throw new JudgeException(
                $"The judge repeated old answers over {MostRepeatsInARow:N0} times in a row, the last to the id {id}.",
                "It must answer each question once."
            );
        }
    }

    private void PutOverdueAgain(TimeSpan now)
    {
        if (options.Timeout is not { } timeout || now - _checkedAt < WaitStep)
            return;

        _checkedAt = now;
        if (_answered == 0 && _open.All.Any(lease => now - lease.PutAt > SilenceToNote))
            WarnOnce("silence", "The judge has not answered yet. It must flush its output after each line.");
        foreach (var lease in _open.All.Where(lease => now - lease.PutAt > timeout).ToList())
        {
            _open.Expire(lease);
            WarnOnce(
                "timeout",
                $"The judge gave no answer within {timeout.TotalSeconds} s. Such a question is put again."
            );
            if (!TryPutAgain(lease))
                throw TimedOut(lease, timeout);
        }
    }

    /// <summary>False if the question has had all its tries.</summary>
    private bool TryPutAgain(Lease lease)
    {
        if (_isFinishing || !source.Awaits(lease.Question))
            return true;
        if (lease.Try >= (_answered == 0 ? TriesAtFirst : Tries))
            return false;

        _putAgain++;
        Put(lease.Question, lease.Try + 1);
        return true;
    }

    /// <summary>Answers cost money, so those that the judge is working on get a moment to arrive.</summary>
    private void TakeLastAnswers()
    {
        _isFinishing = true;
        judge.Finish();
        var deadline = _clock.Elapsed + (_open.Count > 0 ? TimeForLastAnswers : TimeForLastAnswers / 3);
        try
        {
            while (!judge.HasFinished && _clock.Elapsed < deadline)
                Receive();
        }
        catch (JudgeException)
        {
            // What it writes once it is no longer needed, such as a farewell, is no fault.
        }
    }

    private JudgeException TimedOut(Lease lease, TimeSpan timeout)
    {
        var cause =
            $"The judge timed out: it gave no answer within {timeout.TotalSeconds} s "
            + $"in {lease.Try} tries at {Describe(lease)}.";
        Phrase waitLonger = $"If it is only slow, raise {JudgeSetting.Timeout}.";
        return _late > 0
            ? new JudgeException(cause, $"It gave {SafeText.Counted(_late, "answer")} too late.", waitLonger)
            : new JudgeException(
                cause,
                "It must read each line of its input, answer it, and flush its output.",
                waitLonger
            );
    }

    private static string Describe(Lease lease) =>
        $"{SafeText.Quote(lease.Question.First)} against {SafeText.Quote(lease.Question.Second)}";

    private void WarnOnce(string kind, Phrase cause)
    {
        if (_noted.Add(kind))
            notify(new Fault(cause) { IsWarning = true });
    }
}
