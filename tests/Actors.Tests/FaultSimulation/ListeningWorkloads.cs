using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>Files and feeds, whose samples and accounts must be those of a plain loop with no actors.</summary>
internal static class ListeningWorkloads
{
    private const int Rows = 6000;

    public static async Task File(Trial trial)
    {
        var settings = SettingsFor(trial);
        var lanes = settings.Method == Method.Cftp ? trial.Coins.Next(1, 4) : 1;
        var input = Case.OfFile(DesignFor(trial), Rows, settings with { Lanes = lanes });
        trial.Store.Create(input.Spec, input.Input, input.Names, input.Source);

        await AssertEndsAs(input, trial);
    }

    public static async Task Feed(Trial trial)
    {
        // The smaller limit is soon reached, so that the counts are condensed and thinned among the faults.
        var countLimit = trial.Coins.Next(2) == 0 ? 16 : RunCounts.DefaultLimit;
        var settings = SettingsFor(trial) with { GuardsFeed = true, CountLimit = countLimit };
        var simulated = Case.Simulated(DesignFor(trial), settings);
        var spec = simulated.Spec with { Kind = InputKind.Feed, Sources = [RunSpec.Pushed] };
        var empty = new RunInput(0, 0, simulated.Names.Length, Closed: false);
        trial.Store.Create(spec, empty, simulated.Names);

        // Some feeds have commits enough for a snapshot on the way.
        var size = trial.Coins.Next(4) == 0 ? 50 : 300;
        for (var start = 0; start < Rows; start += size)
        {
            var batch = new FeedBatch(simulated.Names, simulated.Source.Read(start, size), null, Skipped: 1);
            var receipt = await trial.Ask<Receipt>(new Push(batch) { Key = $"{start}", Digest = $"{start}" });
            Assert.Equal(size, receipt.Accepted);
            await trial.Pause(150);
        }

        await trial.Ask<Done>(new CloseInput());
        var whole = empty with { Available = Rows, Skipped = Rows / size, Closed = true };
        await AssertEndsAs(simulated with { Spec = spec, Input = whole }, trial);
        if (countLimit == RunCounts.DefaultLimit)
            Assert.Equal(Rows, (await trial.Ask<Learned>(new GetLearned())).Counts.Total);
    }

    private static string DesignFor(Trial trial) => $"sim:complete,items={trial.Coins.Next(3, 6)}";

    private static RunSettings SettingsFor(Trial trial) =>
        new(trial.Coins.Next(2) == 0 ? Method.Cftp : Method.Forest, trial.Seed) { BlockSize = 200 };

    private static async Task AssertEndsAs(Case input, Trial trial)
    {
        var ended = await trial.Ended();
        var (samples, accounts) = input.Expected();
        Assert.NotEmpty(samples);
        Assert.Equal(RunStatus.InputExhausted, ended.Progress.Status);
        Assert.Equal(samples, trial.Samples());
        Assert.Equal(accounts, ended.Accounts);
    }
}
