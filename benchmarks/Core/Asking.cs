using System.Diagnostics;
using DistributedSampler.Core;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Simulation;

namespace DistributedSampler.Benchmarks;

/// <summary>What the ask method costs in questions, time and memory, beside a simulated judge.</summary>
internal static class Asking
{
    private const int InFlight = 8;

    private static readonly Case[] Cases =
    [
        new(Items: 3, Ratio: 6, Count: 1, Runs: 10_000),
        new(Items: 10, Ratio: 10, Count: 1, Runs: 4_000),
        new(Items: 16, Ratio: 10, Count: 1, Runs: 4_000),
        new(Items: 16, Ratio: 1_000, Count: 1, Runs: 2_000),
        new(Items: 16, Ratio: 1e100, Count: 1, Runs: 1_000),
        new(Items: 64, Ratio: 10, Count: 1, Runs: 1_000),
        new(Items: 64, Ratio: 1e100, Count: 1, Runs: 200),
        new(Items: 1_000, Ratio: 10, Count: 1, Runs: 40),
        new(Items: 16, Ratio: 10, Count: 1_500, Runs: 8),
        new(Items: 16, Ratio: 1_000, Count: 1_500, Runs: 8),
        new(Items: 64, Ratio: 10, Count: 1_500, Runs: 5),
        new(Items: 1_000, Ratio: 10, Count: 100, Runs: 5),
        new(Items: 16, Ratio: 10, Count: 3, Runs: 1_000, Distinct: true),
        new(Items: 16, Ratio: 10, Count: 16, Runs: 400, Distinct: true),
        new(Items: 64, Ratio: 10, Count: 64, Runs: 20, Distinct: true),
    ];

    public static void Print()
    {
        PrintQuestions();
        Console.WriteLine();
        PrintSpeed();
    }

    private static void PrintQuestions()
    {
        Console.WriteLine($"| Items | Ratio | Samples | Runs | Questions | More with {InFlight} out | Rounds |");
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var scenario in Cases)
        {
            var (alone, _) = Measure(scenario, inFlight: 1);
            var (together, rounds) = Measure(scenario, InFlight);
            var ratio = scenario.Ratio < 1e6 ? $"{scenario.Ratio:N0}" : $"{scenario.Ratio:0e0}";
            var samples = scenario.Distinct ? $"{scenario.Count:N0} distinct" : $"{scenario.Count:N0}";
            Console.WriteLine(
                $"| {scenario.Items:N0} | {ratio} | {samples} | {scenario.Runs:N0} | {alone:N1} "
                    + $"| {(together / alone) - 1:0.0%} | {rounds:N1} |"
            );
        }
    }

    private static (double Questions, double Rounds) Measure(Case scenario, int inFlight)
    {
        var questions = 0.0;
        var rounds = 0.0;
        for (var seed = 1; seed <= scenario.Runs; seed++)
        {
            var settings = new AskSettings(scenario.Items, seed)
            {
                Count = scenario.Count,
                Distinct = scenario.Distinct,
            };
            var run = new AskRun(settings);
            var judge = ShuffledJudge(scenario.Items, scenario.Ratio, seed);
            for (; run.Status == RunStatus.Running; rounds++)
                Round(run, judge, inFlight);
            if (run.Status != RunStatus.Completed)
                throw new InvalidOperationException($"{scenario} fell short with seed {seed}: {run.Shortfall}");
            questions += run.Answers.Count;
        }

        var samples = scenario.Runs * scenario.Count;
        return (questions / samples, rounds / samples);
    }

    private static void PrintSpeed()
    {
        const int Stages = 4;
        const int StageQuestions = 1_000_000;
        Console.WriteLine("| Items | Out at once | Questions a CPU second | Most live MB in each million questions |");
        Console.WriteLine("|--:|--:|--:|--:|");
        foreach (var (items, inFlight) in new[] { (16, 1), (16, InFlight), (1_000, 1), (1_000, InFlight) })
        {
            var run = new AskRun(new AskSettings(items, Seed: 1) { Count = null });
            var judge = ShuffledJudge(items, ratio: 10, seed: 1);
            var spent = TimeSpan.Zero;
            var peaks = new long[Stages];
            for (var asked = 0; asked < Stages * StageQuestions; asked += StageQuestions / 20)
            {
                var before = Process.GetCurrentProcess().TotalProcessorTime;
                while (run.Answers.Count < asked + (StageQuestions / 20))
                    Round(run, judge, inFlight);
                spent += Process.GetCurrentProcess().TotalProcessorTime - before;

                var stage = asked / StageQuestions;
                peaks[stage] = Math.Max(peaks[stage], GC.GetTotalMemory(forceFullCollection: true));
            }

            var megabytes = string.Join(", ", peaks.Select(bytes => $"{bytes / 1e6:0.0}"));
            Console.WriteLine(
                $"| {items:N0} | {inFlight} | {run.Answers.Count / spent.TotalSeconds:N0} | {megabytes} |"
            );
        }
    }

    /// <summary>Puts as many questions as may be out, and then answers them all.</summary>
    private static void Round(AskRun run, SimulatedJudge judge, int inFlight)
    {
        run.Plan();
        var questions = new List<Question>(inFlight);
        while (questions.Count < inFlight && run.Next() is { } next)
            questions.Add(next);
        if (questions.Count == 0 && run.Status != RunStatus.Running)
            throw new InvalidOperationException($"The run has ended: {run.Shortfall}");

        foreach (var question in questions)
        {
            var verdict = judge.Answer(question);
            if (!run.Answer(question.Id, verdict))
                run.AddUnused(question, verdict);
        }

        run.TakeDraws();
    }

    /// <summary>A spec lists the strongest item first, which would spare the first epoch some questions.</summary>
    private static SimulatedJudge ShuffledJudge(int items, double ratio, int seed)
    {
        var logStrengths = SimulationSpec.Parse($"sim:complete,items={items},ratio={ratio}").LogStrengths();
        new Random(seed).Shuffle(logStrengths);
        return new SimulatedJudge(logStrengths, seed);
    }

    private sealed record Case(int Items, double Ratio, int Count, int Runs, bool Distinct = false);
}
