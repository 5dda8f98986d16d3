namespace DistributedSampler.Core.Methods.Asking;

internal enum AttemptState
{
    /// <summary>It has reached <see cref="AskKernel.Needed"/>, and goes on once that tick is read.</summary>
    Waiting,
    Accepted,
    Failed,
}

/// <summary>
/// One attempt at a time of cycle popping in continuous time; docs/algorithms.md shows why it is exact. It looks at a
/// tick's answer only when a walk reaches the tick, so an answer that came early steers nothing.
/// </summary>
internal sealed class AskKernel
{
    private const int Outside = -1;
    private const int InTree = -2;

    private readonly Clocks _clocks;

    // What each item keeps from attempt to attempt: its position in time, and the last of its ticks before that.
    private readonly double[] _positions;
    private readonly int[] _passed;

    // The items still in the draw, in the order in which walks start from them.
    private readonly List<int> _order;

    // The running walk with its loops erased, each item with the holding time of those before it.
    private readonly List<(int Item, double HeldBefore)> _path = [];

    // For each item: its index in the path, or else Outside or InTree; and its depth once it is in the tree.
    private readonly int[] _places;
    private readonly double[] _depths;

    private int _first;
    private int _nextStart;
    private double _horizon;
    private double _stopTime;
    private double _erased;
    private double _height;

    public AskKernel(Clocks clocks)
    {
        _clocks = clocks;
        _positions = new double[clocks.ItemCount];
        _passed = [.. Enumerable.Repeat(Tick.None, clocks.ItemCount)];
        _order = [.. Enumerable.Range(0, clocks.ItemCount)];
        _places = new int[clocks.ItemCount];
        _depths = new double[clocks.ItemCount];
    }

    public IReadOnlyList<int> Items => _order;

    public int Needed { get; private set; }

    /// <summary>The item at which the walk stands.</summary>
    public int Walker => _path[^1].Item;

    /// <summary>The time at which the walker stops holding, if it has not lost by then.</summary>
    public double Deadline => _positions[Walker] + TimeLeft(_path[^1].HeldBefore);

    /// <summary>The ticks that the walker has passed since it came there.</summary>
    public int WinningRun { get; private set; }

    public int Root { get; private set; }

    public int TreeSize { get; private set; }

    /// <summary>Cards drawn by all attempts. An accepted attempt draws as many whatever its root.</summary>
    public long Cards { get; private set; }

    /// <summary>The sum of the positions.</summary>
    public double TimeSpent { get; private set; }

    public double FurthestPosition { get; private set; }

    /// <summary>Whether the attempt could be accepted with no further card of an item that is not its root.</summary>
    public bool HasCard(int item) => _places[item] != Outside && item != Walker;

    /// <summary>The last tick that the item has passed. In the tree that is its card, unless it is the root.</summary>
    public int Passed(int item) => _passed[item];

    public void Retire(int item)
    {
        _order.Remove(item);
        _clocks.Retire(item);
    }

    /// <param name="horizon">T.</param>
    /// <param name="stopTime">U, which must be uniform below T.</param>
    /// <param name="strengths">The estimate.</param>
    public void Begin(double horizon, double stopTime, double[] strengths)
    {
        _horizon = horizon;
        _stopTime = stopTime;
        _erased = 0;
        _height = 0;
        _nextStart = 0;
        TreeSize = 0;
        Array.Fill(_places, Outside);
        _path.Clear();

        // Items that lag have cards which were asked for the sake of others, so a failing attempt had best take theirs.
        // The order may follow the positions, which moving a root leaves as they are. It may not follow the answers.
        _order.Sort((x, y) => (_positions[x], x).CompareTo((_positions[y], y)));
        _first = _order.MaxBy(item => strengths[item]);
        Visit(_first, heldBefore: 0);
    }

    public AttemptState Advance()
    {
        while (true)
        {
            var (item, heldBefore) = _path[^1];
            var timeLeft = TimeLeft(heldBefore);
            var next = _clocks.After(item, _passed[item]);
            var tick = _clocks[next];
            var holding = tick.Time - _positions[item];
            if (holding >= timeLeft)
            {
                Hold(item, Math.Max(0, timeLeft));
                if (TreeSize > 0)
                    return AttemptState.Failed;

                Root = item;
                PlantFirstWalk(heldBefore + timeLeft);
            }
            else if (!tick.IsRead)
            {
                Needed = next;
                return AttemptState.Waiting;
            }
            else
            {
                _passed[item] = next;
                WinningRun++;
                if (!tick.IsLostBy(item))
                    continue;

                Hold(item, holding);
                Follow(tick.Other(item), heldBefore + holding);
            }

            if (_erased + _height >= _horizon)
                return AttemptState.Failed;
            if (TreeSize == _order.Count)
                return AttemptState.Accepted;
            if (_path.Count == 0)
                StartWalk();
        }
    }

    /// <summary>
    /// How long the walk's last item may hold. The first walk ends when U runs out. All that a later one holds will be
    /// erased or add to a depth, which also counts the first item's holding time, so past T the attempt is lost.
    /// </summary>
    private double TimeLeft(double heldBefore)
    {
        var limit = TreeSize == 0 ? _stopTime : _horizon - _depths[_first];
        return limit - _erased - heldBefore;
    }

    private void Hold(int item, double time)
    {
        WinningRun = 0;
        _positions[item] += time;
        TimeSpent += time;
        FurthestPosition = Math.Max(FurthestPosition, _positions[item]);
    }

    private void Visit(int item, double heldBefore)
    {
        _places[item] = _path.Count;
        _path.Add((item, heldBefore));
    }

    private void StartWalk()
    {
        while (_places[_order[_nextStart]] == InTree)
            _nextStart++;
        Visit(_order[_nextStart], heldBefore: 0);
    }

    /// <param name="winner">Where the card points.</param>
    /// <param name="held">The holding time of the whole path, this card's included.</param>
    private void Follow(int winner, double held)
    {
        Cards++;
        var place = _places[winner];
        if (place == Outside)
            Visit(winner, held);
        else if (place == InTree)
            JoinTree(_depths[winner], held);
        else
            EraseLoop(place, held);
    }

    private void EraseLoop(int place, double held)
    {
        _erased += held - _path[place].HeldBefore;
        for (var later = place + 1; later < _path.Count; later++)
            _places[_path[later].Item] = Outside;
        _path.RemoveRange(place + 1, _path.Count - place - 1);
    }

    /// <summary>Depths grow along the first walk, which leads away from the first item.</summary>
    private void PlantFirstWalk(double held)
    {
        for (var place = 0; place < _path.Count; place++)
            AddToTree(_path[place].Item, place + 1 < _path.Count ? _path[place + 1].HeldBefore : held);
        _path.Clear();
    }

    /// <summary>A later walk leads toward the tree, so its start lies deepest.</summary>
    private void JoinTree(double depthOfJunction, double held)
    {
        foreach (var (item, heldBefore) in _path)
            AddToTree(item, depthOfJunction + held - heldBefore);
        _path.Clear();
    }

    private void AddToTree(int item, double depth)
    {
        _places[item] = InTree;
        _depths[item] = depth;
        _height = Math.Max(_height, depth);
        TreeSize++;
    }
}
