using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Judging;

internal static class JudgeSetting
{
    public static readonly Setting Judge = new("judge");
    public static readonly Setting Timeout = new("timeout");
}

/// <summary>Who answers, and how they are kept busy. Given the same answers, none of it changes a draw.</summary>
internal sealed record JudgeOptions
{
    private const int DefaultSeconds = 120;
    private const int MostSeconds = 1_000_000;

    public static OptionTable<JudgeOptions> Table { get; } =
        new OptionTable<JudgeOptions>(new())
            .Text(
                JudgeSetting.Judge,
                "COMMAND",
                "A program that reads questions and writes answers, as lines of JSON. [default: you]",
                (options, command) => options with { Command = NotBlank(command) }
            )
            .Local()
            .Whole(
                AskSetting.Parallel,
                "How many questions the judge may have at once. [default: 1]",
                (1, Limits.AskParallel),
                (options, parallel) => options with { Parallel = (int)parallel }
            )
            .Text(
                JudgeSetting.Timeout,
                "SECONDS",
                $"Seconds after which a question with no answer is put again. [default: {DefaultSeconds}]",
                (options, seconds) => options with { Timeout = ReadTimeout(seconds) }
            );

    public string? Command { get; init; }

    public int Parallel { get; init; } = 1;

    /// <summary>Null waits for ever, as suits a person.</summary>
    public TimeSpan? Timeout { get; init; } = TimeSpan.FromSeconds(DefaultSeconds);

    /// <summary>A person answers one question at a time, and at leisure.</summary>
    public JudgeOptions ForAPerson() => this with { Parallel = 1, Timeout = null };

    public static TimeSpan ReadTimeout(string text)
    {
        var allowed = $"a number of seconds above 0, up to {MostSeconds:N0}";
        return TimeSpan.FromSeconds(
            OptionValues.Number(JudgeSetting.Timeout, text, seconds => seconds is > 0 and <= MostSeconds, allowed)
        );
    }

    private static string NotBlank(string command) =>
        string.IsNullOrWhiteSpace(command)
            ? throw OptionValues.Wrong(JudgeSetting.Judge, command, "a command")
            : command;
}
