using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats;

namespace DistributedSampler.Benchmarks;

/// <summary>
/// Samples from one pass over an input with default settings, learning counted, beside what plan predicts.
/// </summary>
internal static class Yields
{
    private const int SimulatedRows = 1_000_000;

    /// <param name="inputs">Simulations and files. A file may end in @N, which stands for --min-comparisons N.</param>
    public static void Print(IEnumerable<string> inputs)
    {
        Console.WriteLine("| Input | Comparisons | Most possible | `forest` | `cftp` | `paper` | `direct` |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var input in inputs)
        {
            // Each seed has a simulated file of its own, and the plan is made from yet another.
            var file = SimulationSpec.IsSpec(input) ? null : Load(input);
            ComparisonTable Table(int seed) => file ?? Simulate(input, seed);
            int Samples(Method method, int seed) =>
                SequentialRun.OfTable(Table(seed), new RunSettings(method, seed)).Samples().Count();
            var seeds = file is null || WinCounts.Of(file).Total > 100_000 ? 20 : 200;
            string Cell(Forecast forecast)
            {
                var mean = Enumerable.Range(1, seeds).Average(seed => Samples(forecast.Method, seed));
                return $"{Rounded(mean)} ({Rounded(forecast.ExpectedSamples)})";
            }

            var plan = Assessment.Of(Table(0));
            var limits = plan.YieldLimits;
            var cells = string.Join(" | ", plan.Forecasts.Select(Cell));
            var name = Path.GetFileName(input);
            Console.WriteLine($"| `{name}` | {limits.Counts.Total:N0} | {Rounded(limits.MostSamples)} | {cells} |");
        }
    }

    public static ComparisonTable Load(string input)
    {
        var parts = input.Split('@');
        var names = new ItemNames();
        var builder = new DatasetBuilder(names);
        using var stream = File.OpenRead(parts[0]);
        ComparisonReader.Read(stream, parts[0], ReadOptions.Default, names, builder, CancellationToken.None);
        var least = parts.Length > 1 ? int.Parse(parts[1], provider: null) : 0;
        return builder.Build(new ItemSelection(MinComparisons: least)).Table;
    }

    private static ComparisonTable Simulate(string spec, int seed)
    {
        var simulator = new Simulator(SimulationSpec.Parse(spec), seed);
        return new ComparisonTable(simulator.Spec.ItemCount, simulator.Read(0, SimulatedRows));
    }

    private static string Rounded(double samples) => samples < 100 ? $"{samples:0.#}" : $"{samples:N0}";
}
