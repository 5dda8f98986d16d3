using System.Globalization;
using Xunit.Abstractions;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>FAULT_SEEDS=17 replays one trial and prints its story. FAULT_SEEDS=1-3000 runs more of them.</summary>
public sealed class FaultSimulationTests(RealStore store, ITestOutputHelper output) : IClassFixture<RealStore>
{
    private const int SeedsInCi = 32;

    [Fact]
    public void No_fault_changes_a_sample_or_loses_what_was_acknowledged()
    {
        var seeds = ChosenSeeds();
        var faults = new List<(string Run, string Fault)>();
        var writes = new HashSet<string>();
        var failures = new List<string>();
        foreach (var seed in seeds)
        {
            var trial = Trial.Run(store, seed);
            faults.AddRange(trial.Mischief.Faults.Select(fault => (trial.Kind, fault)));
            writes.UnionWith(trial.Writes);
            if (seeds.Count == 1)
                trial.Mischief.Story.ForEach(output.WriteLine);
            if (trial.Failure is not null)
                failures.Add($"FAULT_SEEDS={seed} replays this {trial.Kind} run. {trial.Failure}");
        }

        output.WriteLine($"{faults.Count} faults in {seeds.Count} trials, of which {failures.Count} failed.");
        Tally(faults.Select(fault => $"on a run of kind {fault.Run}"));
        Tally(faults.Select(fault => fault.Fault));
        Assert.True(failures.Count == 0, string.Join("\n", failures.Take(10)));
        if (seeds.Count < SeedsInCi)
            return;

        Assert.True(faults.Count > 1000);
        var wanted = writes.SelectMany(write => UnreliableStore.WriteFaults.Select(fault => $"{fault} {write}"));
        Assert.Empty(wanted.Except(faults.Select(fault => fault.Fault)));
    }

    [Fact]
    public void A_seed_replays_step_for_step()
    {
        for (var seed = 1; seed <= Trial.Kinds; seed++)
            Assert.Equal(Trial.Run(store, seed).Mischief.Story, Trial.Run(store, seed).Mischief.Story);
    }

    [Theory]
    [InlineData(PlantedBug.IgnoresFailedInput)]
    [InlineData(PlantedBug.IgnoresFailedJournal)]
    [InlineData(PlantedBug.ForgetsKeys)]
    [InlineData(PlantedBug.IgnoresTerms)]
    public void The_faults_bring_out_a_planted_bug(PlantedBug bug)
    {
        var trials = Enumerable.Range(1, SeedsInCi).Select(seed => Trial.Run(store, seed, bug));
        var caught = trials.FirstOrDefault(trial => trial.Failure is not null);

        Assert.NotNull(caught);
        output.WriteLine($"Seed {caught.Seed}: {caught.Failure}");
        Assert.Null(Trial.Run(store, caught.Seed, bug, isCalm: true).Failure);
    }

    private static List<int> ChosenSeeds()
    {
        var range = Environment.GetEnvironmentVariable("FAULT_SEEDS") ?? $"1-{SeedsInCi}";
        var ends = Array.ConvertAll(range.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }

    private void Tally(IEnumerable<string> names)
    {
        foreach (var (name, count) in names.CountBy(name => name).OrderBy(entry => entry.Key, StringComparer.Ordinal))
            output.WriteLine($"{count, 8} {name}");
    }
}
