using DistributedSampler.Actors.Sources;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Guarantees;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>
/// Stands between a pipe and its run, and lets no batch through once the pipe proves to be sorted by result. The start of
/// a large sorted file looks like one item that always wins, so that is held back until it shows which it is.
/// </summary>
/// <param name="pass">Sends a batch to the run.</param>
/// <param name="refusal">What to throw.</param>
internal sealed class OrderGate(Action<FeedBatch> pass, Fault refusal)
{
    /// <summary>Fewer rows than this come from a live source, which must not be kept waiting.</summary>
    private const int FewestHeld = 32;

    private const int MostHeld = 1 << 22;

    /// <summary>A pipe that is quiet for this long is live too.</summary>
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);

    private readonly SortedOrder _order = new();
    private readonly Dictionary<string, int> _ids = [];
    private readonly Queue<FeedBatch> _held = [];
    private readonly Lock _lock = new();
    private long _rows;
    private bool _isSorted;

    public void Add(FeedBatch batch)
    {
        lock (_lock)
        {
            _held.Enqueue(batch);
            _rows += batch.Rows.Count;
            Watch(batch);
            if (_isSorted)
                throw refusal.ToException();
            if (_order.MayBeSortedByWinner && _rows is >= FewestHeld and < MostHeld)
                _ = ReleaseIfQuiet(_rows);
            else
                Release();
        }
    }

    /// <summary>Passes on what is held, as at the pipe's end.</summary>
    public void Release()
    {
        lock (_lock)
        {
            while (!_isSorted && _held.TryDequeue(out var batch))
                pass(batch);
        }
    }

    private void Watch(FeedBatch batch)
    {
        if (!_order.IsWatching)
            return;
        var ids = Array.ConvertAll(batch.Names, name => _ids.TryAdd(name, _ids.Count) ? _ids.Count - 1 : _ids[name]);
        var rows = Renumbering.Apply(batch.Rows, ids);
        for (var row = 0; row < rows.Count && _order.IsWatching; row++)
            _order.Add(rows[row]);
        _isSorted |= _order.IsEvident;
    }

    private async Task ReleaseIfQuiet(long rowsSoFar)
    {
        await Task.Delay(QuietTime);
        lock (_lock)
        {
            if (_rows == rowsSoFar)
                Release();
        }
    }
}
