using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;

namespace DistributedSampler.Node.Application.Feeds;

/// <summary>Refuses input that is sorted by result, where it would be sampled in order.</summary>
internal static class SortedInput
{
    private const string Harm = "and taking them in that order would bias the samples.";

    /// <param name="options">How to read.</param>
    /// <param name="remedy">How to have the input shuffled, starting in lower case.</param>
    public static ReadOptions Refusing(ReadOptions options, Phrase remedy) =>
        options with
        {
            OnGroupedByResult = layout =>
                throw new BadInputException(
                    $"{layout} lists results grouped by winner, {Harm}",
                    $"To draw from it, {remedy}."
                ),
        };

    public static Fault InStream(string inputName, Phrase remedy) =>
        new($"the rows are sorted by who won, {Harm}", $"Send them in the order they happened, or {remedy}.")
        {
            Place = SafeText.ForTerminal(inputName),
        };
}
