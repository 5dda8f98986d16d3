using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Judging;
using DistributedSampler.Node.Cli.Asking;

namespace DistributedSampler.Node.Cli.Remote;

/// <summary>Attaches a judge to an asking run on a node. Any number may serve one run.</summary>
internal static class JudgeCommand
{
    public static RemoteCommand Create() =>
        new RemoteCommand(
            "judge",
            "Answer an asking run's questions, with a program or by hand, until it ends.",
            namesRun: true,
            JudgeOptions.Table.Definitions
        ).Does(
            Run,
            "dsampler runs judge 3f9c2a71b0de --judge 'python3 judge.py' --parallel 8",
            "dsampler runs judge 3f9c2a71b0de"
        );

    private static async Task Run(RemoteCall call)
    {
        var options = JudgeOptions.Table.Read(call.Given);
        if (options.Command is null)
            options = options.ForAPerson();

        // A wrong id or address is refused before the judge starts.
        await call.Send(HttpMethod.Get, call.Run);
        var record = await Task.Factory.StartNew(
            () => Answer(call, options),
            call.Cancel,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        Console.Error.WriteLine($"This judge gave {SafeText.Counted(record.Answered, "answer")}.");
        if (record.Failure is { } failure)
            throw failure.ToException();
        RunText.Show(call, await call.Api.Call(HttpMethod.Get, call.Run, null, CancellationToken.None));
    }

    private static JudgeRecord Answer(RemoteCall call, JudgeOptions options)
    {
        var questions = new RemoteQuestions(call, call.Given.Has(JudgeSetting.Timeout) ? options.Timeout : null);
        using IJudge judge = options.Command is { } command
            ? new CommandJudge(command)
            : new TerminalJudge(() => $"You have given {SafeText.Counted(questions.Answered, "answer")}.");
        var record = new Questioner(questions, judge, options, FlagVocabulary.Tell).Run(call.Cancel);
        questions.HandBack();
        return record;
    }
}
