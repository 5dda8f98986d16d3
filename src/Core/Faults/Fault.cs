namespace DistributedSampler.Core.Faults;

/// <summary>What is wrong or doubtful, and what would mend it. Errors, warnings and notes all take this form.</summary>
/// <param name="Cause">One or more whole sentences.</param>
/// <param name="Remedies">A sentence for each way out. A front leaves out those whose settings it lacks.</param>
internal sealed record Fault(Phrase Cause, params Phrase[] Remedies)
{
    /// <summary>Where in the input, such as "votes.csv, line 7".</summary>
    public string? Place { get; init; }

    /// <summary>The settings make no sense, whatever the input holds.</summary>
    public bool IsUsage { get; init; }

    /// <summary>The work goes on, but its result may not be what the user meant.</summary>
    public bool IsWarning { get; init; }

    public static Fault Usage(Phrase cause, params Phrase[] remedies) => new(cause, remedies) { IsUsage = true };

    public string In(Vocabulary vocabulary)
    {
        var offered = Remedies.Where(remedy => remedy.Settings.All(vocabulary.Offers));
        var sentences = offered.Prepend(Cause).Select(sentence => sentence.In(vocabulary));
        var text = string.Join(' ', sentences);
        return Place is null ? text : $"{Place}: {text}";
    }

    public InvalidInputException ToException(Exception? innerException = null) => new(this, innerException);

    public override string ToString() => In(Vocabulary.Library);
}
