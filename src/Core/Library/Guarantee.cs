namespace DistributedSampler.Core;

/// <summary>What a run's samples promise, and what is known against them.</summary>
public sealed class Guarantee
{
    internal Guarantee(IEnumerable<Caveat> caveats, IEnumerable<Caveat> conditions)
    {
        Caveats = [.. caveats];
        Conditions = [.. conditions];
    }

    /// <summary>What is known to make the samples less than exact. It is empty when nothing is.</summary>
    public IReadOnlyList<Caveat> Caveats { get; }

    /// <summary>What exactness rests on that no program can prove.</summary>
    public IReadOnlyList<Caveat> Conditions { get; }
}

/// <summary>One qualification of a <see cref="Guarantee"/>.</summary>
public sealed class Caveat
{
    internal Caveat(string code, string text)
    {
        Code = code;
        Text = text;
    }

    /// <summary>A name that never changes, such as cut_off, partial_items, selected_items or model_misfit.</summary>
    public string Code { get; }

    /// <summary>Whole sentences for the user.</summary>
    public string Text { get; }
}
