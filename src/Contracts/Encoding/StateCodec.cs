using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Methods.Forest;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Contracts.Encoding;

/// <summary>Maps the types of state.proto.</summary>
internal static class StateCodec
{
    public static Proto.Block ToProto(this Block block) =>
        new()
        {
            Members = { block.Members.ToArray() },
            Sizes = { block.IsPairs ? [] : Enumerable.Range(0, block.Count).Select(i => block[i].Length) },
        };

    public static Block FromProto(this Proto.Block block)
    {
        int[] members = [.. block.Members];
        var end = 0;
        return block.Sizes.Count == 0
            ? Block.OfPairs(members)
            : Block.OfSets(members, block.Sizes.Select(size => end += size).Prepend(0).ToArray());
    }

    /// <summary>A run counts whole wins or their <see cref="PairShares"/>, and whole numbers pack tighter.</summary>
    public static Proto.WinCounts ToProto(this WinCounts counts)
    {
        var proto = new Proto.WinCounts { ItemCount = counts.ItemCount, Rows = counts.Rows.ToProto() };
        var hasFractions = false;
        foreach (var count in counts.Counts)
        {
            proto.Counts.Add((long)count);
            hasFractions |= !double.IsInteger(count);
        }

        foreach (var count in hasFractions ? counts.Counts : [])
            proto.Fractions.Add((int)(count % 1 * PairShares.Parts));
        return proto;
    }

    public static WinCounts FromProto(this Proto.WinCounts counts)
    {
        double[] wins = [.. counts.Counts.Select(count => (double)count)];
        foreach (var (row, parts) in counts.Fractions.Index())
            wins[row] += (double)parts / PairShares.Parts;
        return WinCounts.Of(counts.Rows.FromProto(), wins, counts.ItemCount);
    }

    public static Proto.Settings ToProto(this RunSettings settings)
    {
        var proto = new Proto.Settings
        {
            Method = (int)settings.Method,
            Seed = settings.Seed,
            Lanes = settings.Lanes,
            GuardsFeed = settings.GuardsFeed,
            Delta = settings.Delta,
            ForestVersion = (int)settings.ForestVersion,
        };
        if (settings.Count is { } count)
            proto.Count = count;
        if (settings.Budget is { } budget)
            proto.Budget = budget;
        if (settings.BlockSize is { } blockSize)
            proto.BlockSize = blockSize;
        if (settings.Epsilon is { } epsilon)
            proto.Epsilon = epsilon;
        if (settings.CountLimit is { } countLimit)
            proto.CountLimit = countLimit;
        return proto;
    }

    public static RunSettings FromProto(this Proto.Settings settings) =>
        new((Method)settings.Method, settings.Seed)
        {
            Count = settings.HasCount ? settings.Count : null,
            Budget = settings.HasBudget ? settings.Budget : null,
            Lanes = settings.Lanes,
            GuardsFeed = settings.GuardsFeed,
            CountLimit = settings.HasCountLimit ? settings.CountLimit : null,
            BlockSize = settings.HasBlockSize ? settings.BlockSize : null,
            Epsilon = settings.HasEpsilon ? settings.Epsilon : null,
            Delta = settings.Delta,
            ForestVersion = (ForestVersion)settings.ForestVersion,
        };

    public static Proto.Input ToProto(this RunInput input) =>
        new()
        {
            Available = input.Available,
            Skipped = input.Skipped,
            ItemCount = input.ItemCount,
            Closed = input.Closed,
        };

    public static RunInput FromProto(this Proto.Input input) =>
        new(input.Available, input.Skipped, input.ItemCount, input.Closed);

    public static Proto.Epoch ToProto(this Epoch epoch) =>
        new()
        {
            Number = epoch.Number,
            Kind = (int)epoch.Kind,
            Start = epoch.Start,
            Quota = epoch.Quota,
            BlockSize = epoch.BlockSize,
            Items = { epoch.Items },
            LogWeights = { epoch.LogWeights },
            LogStrengths = { epoch.LogStrengths },
            AdmitFrom = epoch.AdmitFrom,
            SetSince = epoch.SetSince,
            Fingerprint = epoch.Fingerprint,
            Gamma = epoch.Gamma,
            StopRate = epoch.StopRate,
            BlocksTune = epoch.BlocksTune,
            AttemptCost = epoch.AttemptCost,
            SampleCost = epoch.SampleCost,
        };

    public static Epoch FromProto(this Proto.Epoch epoch) =>
        new(epoch.Number, (EpochKind)epoch.Kind, epoch.Start, epoch.Quota, epoch.BlockSize)
        {
            Items = [.. epoch.Items],
            LogWeights = [.. epoch.LogWeights],
            LogStrengths = [.. epoch.LogStrengths],
            AdmitFrom = epoch.AdmitFrom,
            SetSince = epoch.SetSince,
            Fingerprint = epoch.Fingerprint,
            Gamma = epoch.Gamma,
            StopRate = epoch.StopRate,
            BlocksTune = epoch.BlocksTune,
            AttemptCost = epoch.AttemptCost,
            SampleCost = epoch.SampleCost,
        };

    public static Proto.Lane ToProto(this Lane lane) =>
        new()
        {
            Attempt = lane.Attempt,
            Labels = { lane.Labels },
            Age = lane.Age,
            Last = lane.Last,
        };

    public static Lane FromProto(this Proto.Lane lane) => new(lane.Attempt, [.. lane.Labels], lane.Age, lane.Last);

    public static Proto.Cut ToProto(this Cut cut) =>
        new()
        {
            Number = cut.Number,
            Start = cut.Start,
            Length = cut.Length,
            Lane = cut.Lane,
            MaxSamples = cut.MaxSamples,
            ItemCount = cut.ItemCount,
            Learn = cut.Learn,
            EndsEpoch = cut.EndsEpoch,
            CountsWhole = cut.CountsWhole,
        };

    public static Cut FromProto(this Proto.Cut cut) =>
        new(cut.Number, cut.Start, cut.Length, cut.Lane, cut.MaxSamples, cut.ItemCount, cut.Learn, cut.EndsEpoch)
        {
            CountsWhole = cut.CountsWhole,
        };

    public static Proto.BlockResult ToProto(this BlockResult result) =>
        new()
        {
            Number = result.Number,
            Used = result.Used,
            LearningOnly = result.LearningOnly,
            Outcomes = { result.Outcomes },
            Lane = result.Lane?.ToProto(),
            Counts = result.Counts.ToProto(),
        };

    public static BlockResult FromProto(this Proto.BlockResult result) =>
        new(
            result.Number,
            result.Used,
            result.LearningOnly,
            [.. result.Outcomes],
            result.Lane?.FromProto(),
            result.Counts.FromProto()
        );

    public static Proto.Event ToProto(this RunEvent runEvent) =>
        runEvent switch
        {
            InputGrew grew => new() { InputGrew = grew.Input.ToProto() },
            ItemsChosen chosen => new() { ItemsChosen = chosen.Choice.ToProto() },
            EpochPlanned planned => new() { EpochPlanned = planned.Epoch.ToProto() },
            BlockCut cut => new() { BlockCut = cut.Cut.ToProto() },
            BlockCommitted committed => new() { BlockCommitted = committed.Result.ToProto() },
            RunEnded ended => new() { RunEnded = (int)ended.Status },
            _ => throw new ArgumentOutOfRangeException(nameof(runEvent)),
        };

    public static RunEvent FromProto(this Proto.Event runEvent) =>
        runEvent.KindCase switch
        {
            Proto.Event.KindOneofCase.InputGrew => new InputGrew(runEvent.InputGrew.FromProto()),
            Proto.Event.KindOneofCase.ItemsChosen => new ItemsChosen(runEvent.ItemsChosen.FromProto()),
            Proto.Event.KindOneofCase.EpochPlanned => new EpochPlanned(runEvent.EpochPlanned.FromProto()),
            Proto.Event.KindOneofCase.BlockCut => new BlockCut(runEvent.BlockCut.FromProto()),
            Proto.Event.KindOneofCase.BlockCommitted => new BlockCommitted(runEvent.BlockCommitted.FromProto()),
            Proto.Event.KindOneofCase.RunEnded => new RunEnded((RunStatus)runEvent.RunEnded),
            _ => throw new InvalidDataException("The journal holds an event of a later release. Upgrade this node."),
        };

    public static Proto.State ToProto(this RunState state) =>
        new()
        {
            Settings = state.Settings.ToProto(),
            Kind = (int)state.Kind,
            Input = state.Input.ToProto(),
            Choice = state.Choice.ToProto(),
            Status = (int)state.Status,
            Epoch = state.Epoch?.ToProto(),
            EpochClosing = state.EpochClosing,
            Cursor = state.Cursor,
            NextBlock = state.NextBlock,
            Pending = { state.Pending.Select(ToProto) },
            Lanes =
            {
                state.Lanes.Select(lane => new Proto.LaneProgress
                {
                    Lane = lane.Lane.ToProto(),
                    Waiting = { lane.Waiting },
                }),
            },
            NextAttempt = state.NextAttempt,
            SampleCount = state.SampleCount,
            Attempts = state.Attempts,
            CutAttempts = state.CutAttempts,
            FewestItems = state.FewestItems,
            Learning = state.Learning,
            Sampling = state.Sampling,
            Counts = state.Counts.ToProto(),
            Condensed = state.Condensed?.ToProto(),
            LastSeen = { state.LastSeen },
            Tally = { state.Tally },
        };

    public static RunState FromProto(this Proto.State state) =>
        new(state.Settings.FromProto(), (InputKind)state.Kind, state.Input.FromProto(), state.Choice.FromProto())
        {
            Status = (RunStatus)state.Status,
            Epoch = state.Epoch?.FromProto(),
            EpochClosing = state.EpochClosing,
            Cursor = state.Cursor,
            NextBlock = state.NextBlock,
            Pending = [.. state.Pending.Select(FromProto)],
            Lanes = [.. state.Lanes.Select(lane => new LaneProgress(lane.Lane.FromProto(), [.. lane.Waiting]))],
            NextAttempt = state.NextAttempt,
            SampleCount = state.SampleCount,
            Attempts = state.Attempts,
            CutAttempts = state.CutAttempts,
            FewestItems = state.FewestItems,
            Learning = state.Learning,
            Sampling = state.Sampling,
            Counts = state.Counts.FromProto(),
            Condensed = state.Condensed?.FromProto(),
            LastSeen = [.. state.LastSeen],
            Tally = [.. state.Tally],
        };

    private static Proto.Condensed ToProto(this Condensed condensed) =>
        new()
        {
            Comparisons = condensed.Comparisons,
            Mentions = condensed.Mentions,
            IsThinned = condensed.IsThinned,
        };

    private static Condensed FromProto(this Proto.Condensed condensed) =>
        new(condensed.Comparisons, condensed.Mentions, condensed.IsThinned);

    private static Proto.ItemChoice ToProto(this ItemChoice choice) =>
        new() { Required = { choice.Required }, AdmitFrom = choice.AdmitFrom };

    private static ItemChoice FromProto(this Proto.ItemChoice choice) => new([.. choice.Required], choice.AdmitFrom);
}
