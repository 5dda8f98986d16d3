using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>
/// What the user is told of one input, in order: how it is read, then a real row, and notes and warnings.
/// </summary>
internal sealed class ReadNotices(string inputName, Action<Fault>? notify)
{
    private const int MostIgnoredNamed = 12;

    private readonly Dictionary<string, int> _countOfKind = [];
    private readonly List<Fault> _warnings = [];

    /// <summary>Notices wait here until the reading that they are about has been named.</summary>
    private readonly List<Fault> _early = [];

    public IReadOnlyList<Fault> Warnings => _warnings;

    /// <summary>The notes and warnings so far.</summary>
    public int Count { get; private set; }

    public string? Understood { get; private set; }

    public string? Example { get; private set; }

    public IReadOnlyList<string> Ignored { get; private set; } = [];

    public void TellReading(string reading, string[] ignored)
    {
        if (Understood is not null)
            return;
        Understood = $"{inputName}: {reading}";
        Ignored = ignored;
        notify?.Invoke(new Fault(Understood));
        Release();
    }

    public void TellExample(string example)
    {
        Example = example;
        var more = Ignored.Count > MostIgnoredNamed ? $" and {Ignored.Count - MostIgnoredNamed:N0} more" : "";
        var ignored = Ignored.Count == 0 ? "" : $"; ignored: {string.Join(", ", Ignored.Take(MostIgnoredNamed))}{more}";
        Note(new Fault(example + ignored));
    }

    public void Note(Fault note)
    {
        Count++;
        _early.Add(note with { Place = inputName });
        if (Understood is not null)
            Release();
    }

    /// <summary>Warns, unless so many warnings of this kind have been given.</summary>
    public void Warn(string kind, Fault fault, int most)
    {
        var earlier = _countOfKind.GetValueOrDefault(kind);
        if (earlier >= most)
            return;
        _countOfKind[kind] = earlier + 1;
        _warnings.Add(fault with { Place = inputName, IsWarning = true });
        Note(_warnings[^1]);
    }

    /// <summary>Gives out the notices that wait.</summary>
    public void Release()
    {
        _early.ForEach(notice => notify?.Invoke(notice));
        _early.Clear();
    }
}
