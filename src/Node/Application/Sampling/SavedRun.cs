using System.Globalization;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>The run that a command keeps in a store, and the check that it is resumed as it was begun.</summary>
internal sealed class SavedRun : IDisposable
{
    private const string KeptOrder = "kept-order ";

    private readonly RunSpec? _saved;

    public SavedRun(string location)
    {
        Store = new SqlStore(Database.At(location));
        Schema.Ensure(Store.Database);
        _saved = Store.Find(SampleInput.RunId)?.Spec;
    }

    public SqlStore Store { get; }

    /// <summary>The seed to go on with when none is given.</summary>
    public long? Seed => _saved?.Seed;

    /// <summary>The saved run is on a table, and its seed has no fingerprint mixed in.</summary>
    public bool IsOfFormat1 => _saved is { Kind: InputKind.Table, GivenSeed: null };

    public void CreateOrCheck(SampleInput input, bool keepOrder, Action<Fault> notify)
    {
        var localInput = (keepOrder ? KeptOrder : "") + input.Fingerprint();
        var spec = input.Spec with { LocalInput = localInput, Created = DateTimeOffset.UtcNow };
        if (_saved is null && Store.Create(spec, input.Size, input.Names))
            return;

        var saved = Store.Find(spec.Id)!;
        var differences = Differences(saved.Spec, spec).ToList();
        if (differences.Count > 0)
        {
            var listed = differences.Aggregate((before, next) => $"{before}; {next}");
            throw new Fault(
                $"The run saved in {Store.Database.Description} cannot be resumed: {listed}.",
                $"Give the same input and settings, or another {RunSetting.State}."
            ).ToException();
        }

        var stored = saved.Progress.SampleCount;
        notify(new Fault($"Resuming the saved run. Its first {stored:N0} samples come from the store."));
    }

    public void Dispose() => Store.Database.Dispose();

    private static IEnumerable<Phrase> Differences(RunSpec saved, RunSpec now)
    {
        static string FingerprintOf(RunSpec spec) => spec.LocalInput!.Split(' ')[^1];
        static string Show(object? value) => Convert.ToString(value ?? "not given", CultureInfo.InvariantCulture)!;

        if (FingerprintOf(saved) != FingerprintOf(now))
            yield return "the input, or the choice of items, has changed";
        foreach (var (before, after) in SettingsOf(saved).Zip(SettingsOf(now)))
        {
            if (!Equals(before.Value, after.Value))
                yield return $"{before.Setting} was {Show(before.Value)} and is now {Show(after.Value)}";
        }
    }

    private static (Setting Setting, object? Value)[] SettingsOf(RunSpec spec) =>
        [
            (RunSetting.Method, Words.Of(spec.Settings.Method)),
            (RunSetting.Seed, spec.Seed),
            (RunSetting.Count, spec.Settings.Count),
            (RunSetting.Budget, spec.Settings.Budget),
            (RunSetting.Lanes, spec.Settings.Lanes),
            (RunSetting.BlockSize, spec.Settings.BlockSize),
            (RunSetting.Epsilon, spec.Settings.Epsilon),
            (RunSetting.Delta, spec.Settings.Delta),
            (RunSetting.KeepOrder, spec.LocalInput!.StartsWith(KeptOrder, StringComparison.Ordinal) ? "given" : null),
        ];
}
