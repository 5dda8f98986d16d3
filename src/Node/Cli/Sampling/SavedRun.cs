using System.Globalization;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>The run that <c>sample --state</c> keeps in a store, and the check that it is resumed as it was begun.</summary>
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
    public long? Seed => _saved?.Settings.Seed;

    public void CreateOrCheck(SampleInput input, bool keepOrder)
    {
        var spec = input.Spec with
        {
            LocalInput = (keepOrder ? KeptOrder : "") + input.Fingerprint(),
            Created = DateTimeOffset.UtcNow,
        };
        if (_saved is null && Store.Create(spec, input.Size, input.Names))
            return;

        var saved = Store.Find(spec.Id)!;
        if (Differences(saved.Spec, spec).ToList() is [_, ..] differences)
        {
            throw new InvalidInputException(
                $"The run saved in {Store.Database.Description} cannot be resumed: {string.Join("; ", differences)}. Give the same input and settings, or another --state."
            );
        }

        Console.Error.WriteLine(
            $"Resuming the saved run. Its first {saved.Progress.SampleCount:N0} samples come from the store."
        );
    }

    public void Dispose() => Store.Database.Dispose();

    private static IEnumerable<string> Differences(RunSpec saved, RunSpec now)
    {
        static (string Flag, object? Value)[] Flags(RunSpec spec) =>
            [
                ("--method", Words.Of(spec.Settings.Method)),
                ("--seed", spec.Settings.Seed),
                ("--count", spec.Settings.Count),
                ("--budget", spec.Settings.Budget),
                ("--lanes", spec.Settings.Lanes),
                ("--block-size", spec.Settings.BlockSize),
                ("--epsilon", spec.Settings.Epsilon),
                ("--delta", spec.Settings.Delta),
                ("--keep-order", spec.LocalInput!.StartsWith(KeptOrder, StringComparison.Ordinal) ? "given" : null),
            ];
        static string Show(object? value) => Convert.ToString(value ?? "not given", CultureInfo.InvariantCulture)!;

        if (saved.LocalInput!.Split(' ')[^1] != now.LocalInput!.Split(' ')[^1])
            yield return "the input, or the choice of items, has changed";
        foreach (var (before, after) in Flags(saved).Zip(Flags(now)))
        {
            if (!Equals(before.Value, after.Value))
                yield return $"{before.Flag} was {Show(before.Value)} and is now {Show(after.Value)}";
        }
    }
}
