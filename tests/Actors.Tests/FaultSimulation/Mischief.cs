namespace DistributedSampler.Actors.Tests.FaultSimulation;

/// <summary>Decides when a fault strikes, and keeps the story of a trial.</summary>
internal sealed class Mischief(EventLoop loop, Random coins)
{
    /// <summary>No fault begins after this, so that the run must then finish.</summary>
    public const long CalmFrom = 60_000;

    private readonly Dictionary<string, double> _rates = [];

    public List<string> Faults { get; } = [];

    /// <summary>Every message between hosts, call to the store and fault, in order.</summary>
    public List<string> Story { get; } = [];

    public bool IsOver { get; set; }

    public bool IsCalm => IsOver || loop.Now >= CalmFrom;

    /// <summary>
    /// Each trial has its own rate for each kind of fault. Were all of them always common, the run would seldom get far
    /// enough to meet the rarer ones.
    /// </summary>
    public bool Strikes(string kind, params double[] rates)
    {
        if (!_rates.TryGetValue(kind, out var rate))
            _rates[kind] = rate = rates[coins.Next(rates.Length)];
        return coins.NextDouble() < rate && StrikesUnlessCalm(kind);
    }

    public bool StrikesUnlessCalm(string kind)
    {
        if (IsCalm)
            return false;
        Faults.Add(kind);
        Note($"FAULT: {kind}");
        return true;
    }

    public void Note(string what) => Story.Add($"{loop.Now} {loop.Running.Name}: {what}");
}
