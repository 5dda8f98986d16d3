using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Core;

/// <summary>
/// Someone or something that says which of two items is better, from whom exact samples can be drawn.
/// </summary>
public sealed class Judge
{
    private readonly Func<Matchup, CancellationToken, Task<Verdict>> _answer;

    /// <summary>Takes the judge as a callback.</summary>
    /// <param name="answer">
    /// Answers one question, afresh each time: a pair comes up again and again. If an answer fails or times out, it
    /// should try the same question again, and not guess.
    /// </param>
    public Judge(Func<Matchup, CancellationToken, Task<Verdict>> answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        _answer = answer;
    }

    /// <summary>Asks until it has drawn items whose law is exactly the judge's preference distribution.</summary>
    /// <remarks>If the callback throws, the other questions are cancelled and the exception is passed on.</remarks>
    /// <param name="items">Their names, from 2 to 5,000 of them.</param>
    /// <param name="options">How many to draw, and how. By default one, with one question at a time.</param>
    /// <param name="cancel">Ends the run at once, with the samples and answers so far.</param>
    /// <returns>The samples, which may be fewer than were asked for, or none.</returns>
    /// <exception cref="InvalidInputException">A name is blank or repeated, or an option is out of range.</exception>
    public Task<DrawResult> DrawAsync(
        IEnumerable<string> items,
        DrawOptions? options = null,
        CancellationToken cancel = default
    )
    {
        ArgumentNullException.ThrowIfNull(items);
        options ??= new DrawOptions();
        var names = CheckedNames(items);
        var run = new AskRun(options.ToSettings(names.Length));
        return new CallbackRun(run, names, _answer).FinishAsync(options.Parallel, cancel);
    }

    private static string[] CheckedNames(IEnumerable<string> items)
    {
        string[] names = [.. items.Take(Limits.AskItems + 1)];
        if (names.Length > Limits.AskItems)
            throw new InvalidInputException($"There are more than {Limits.AskItems:N0} items, which is the limit.");

        var seen = new HashSet<string>();
        foreach (var name in names)
        {
            ComparisonStore.CheckName(name);
            if (!seen.Add(name))
                throw new InvalidInputException($"{Faults.SafeText.Quote(name)} is listed twice. List each item once.");
        }

        return names;
    }
}
