using DistributedSampler.Contracts;
using DistributedSampler.Core.Learning;
using DistributedSampler.Formats;

namespace DistributedSampler.Node.Cli.Sampling;

/// <summary>Says which items keep an input from giving samples, and what would help.</summary>
internal sealed class SampleAdvice(IReadOnlyList<string> names, WinCounts? counts)
{
    private readonly int[] _groups = counts is null ? [] : Components.Connected(counts);

    /// <summary>No method could give a sample, however long it ran.</summary>
    public bool IsHopeless => counts is not null && (names.Count < 2 || _groups.Any(group => group != 0));

    public static SampleAdvice For(SampleInput input) => new(
        input.Names,
        input.Dataset?.Table is { } table ? WinCounts.Of(table.Rows, table.Repeats?.Select(repeats => (double)repeats).ToArray(), table.ItemCount) : null);

    public static SampleAdvice For(Learned learned, RunSpec spec) => new(learned.Names, spec is null ? null : learned.Counts);

    public IEnumerable<string> Explain(RunView run)
    {
        if (IsHopeless)
            yield return $"No comparisons link {SafeText.QuoteSome([.. names.Where((_, item) => _groups[item] != 0)])} to the rest. {run.Spec.Id}";
    }
}
