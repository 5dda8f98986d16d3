using System.Diagnostics;
using System.Text.Json;

namespace DistributedSampler.ServiceBenchmarks;

/// <summary>
/// Questions a second through <c>dsampler ask</c>, start-up included, beside a judge that answers at once.
/// </summary>
internal static class Asking
{
    /// <summary>The argument that makes this program the judge.</summary>
    public const string JudgeArgument = "judge";

    private const int Items = 64;

    public static async Task Measure(string program)
    {
        Console.WriteLine("| Options | Questions | A second | CPU a question | Peak memory |");
        await Run(program, 200_000, _ => []);
        await Run(program, 2_000_000, _ => []);
        await Run(program, 1_000_000, _ => ["--parallel", "8"]);
        await Run(program, 500_000, folder => ["--log", $"{folder}/log.csv", "--transcript", $"{folder}/draw.json"]);
        await Run(program, 5_000, folder => ["--state", $"{folder}/state"]);
        await Run(program, 100_000, folder => ["--state", $"{folder}/state", "--parallel", "64"]);
    }

    /// <summary>Item k has the strength k + 7, so the strongest is 10 times the weakest.</summary>
    public static void Judge()
    {
        var random = new Random(1);
        using var input = new StreamReader(Console.OpenStandardInput());
        using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
        while (input.ReadLine() is { } line)
        {
            var question = JsonElement.Parse(line);
            int Strength(string side) => 7 + int.Parse(question.GetProperty(side).GetString()!, provider: null);
            var winner = random.Next(Strength("first") + Strength("second")) < Strength("first") ? "first" : "second";
            output.Write($$"""{"id": "{{question.GetProperty("id")}}", "winner": "{{winner}}"}""" + "\n");
        }
    }

    private static async Task Run(string program, int questions, Func<string, string[]> optionsIn)
    {
        using var folder = new Store();
        var items = Path.Combine(folder.Path, "items.txt");
        File.WriteAllLines(items, Enumerable.Range(0, Items).Select(item => $"{item}"));
        var options = optionsIn(folder.Path);
        string[] judge = ["--judge", $"'{Environment.ProcessPath}' {JudgeArgument}"];
        string[] ask = ["ask", items, "--count", "1e9", "--budget", $"{questions}", "--seed", "1", "--output", "json"];
        var start = new ProcessStartInfo(program, [.. ask, .. judge, .. options])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        process.BeginErrorReadLine();
        var (processorTime, peak) = Watch(process);
        var seconds = clock.Elapsed.TotalSeconds;

        var answers = JsonElement.Parse(await output).GetProperty("comparisons").GetProperty("read").GetInt64();
        var shown = string.Join(
            ' ',
            options.Where(option => !option.StartsWith(folder.Path, StringComparison.Ordinal))
        );
        var microseconds = processorTime.TotalMicroseconds / answers;
        Console.WriteLine(
            $"| {shown} | {answers:N0} | {answers / seconds:N0} | {microseconds:F1} µs | {peak / 1e6:F0} MB |"
        );
    }

    /// <summary>The last figures seen before it ends, since the system keeps none after.</summary>
    private static (TimeSpan ProcessorTime, long PeakBytes) Watch(Process process)
    {
        var processorTime = TimeSpan.Zero;
        var peak = 0L;
        while (!process.WaitForExit(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
                processorTime = process.TotalProcessorTime;
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just ended.
            }
        }

        return (processorTime, peak);
    }
}
