namespace DistributedSampler.Node.Application.Judging;

/// <summary>One time that a question is put.</summary>
/// <param name="Question">As its run gave it.</param>
/// <param name="Try">Counts from 1.</param>
/// <param name="PutAt">By the clock of whoever put it.</param>
internal sealed record Lease(JudgeQuestion Question, int Try, TimeSpan PutAt)
{
    /// <summary>What the judge is given. Each try has its own, so that a late answer is known for one.</summary>
    public string Id { get; } = Try == 1 ? Question.Id : $"{Question.Id}-try{Try}";
}

/// <summary>The questions that a judge has, and as many earlier ones as bounded memory allows.</summary>
internal sealed class OpenQuestions
{
    private const int MostRemembered = 1 << 14;

    private readonly Dictionary<string, Lease> _open = [];

    // An id that was closed maps to its question if it may yet be answered late, and to null once it was answered.
    private readonly Dictionary<string, JudgeQuestion?> _closed = [];
    private readonly Queue<string> _closingOrder = new();

    public int Count => _open.Count;

    public IEnumerable<Lease> All => _open.Values;

    public void Add(Lease lease) => _open[lease.Id] = lease;

    public bool IsOpen(string id) => _open.ContainsKey(id);

    public bool WasClosed(string id) => _closed.ContainsKey(id);

    /// <summary>Closes the lease with this id, which the judge has replied to. Null if none is open.</summary>
    public Lease? Close(string id)
    {
        if (_open.Remove(id, out var lease))
            Remember(id, null);
        return lease;
    }

    public void Expire(Lease lease)
    {
        _open.Remove(lease.Id);
        Remember(lease.Id, lease.Question);
    }

    /// <summary>The question of an expired lease, the first time that its id is given. Otherwise null.</summary>
    public JudgeQuestion? TakeExpired(string id)
    {
        var question = _closed.GetValueOrDefault(id);
        if (question is not null)
            _closed[id] = null;
        return question;
    }

    private void Remember(string id, JudgeQuestion? question)
    {
        _closed[id] = question;
        _closingOrder.Enqueue(id);
        if (_closingOrder.Count > MostRemembered)
            _closed.Remove(_closingOrder.Dequeue());
    }
}
