using System.Runtime.InteropServices;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// The Poisson clocks of all pairs, as one seeded stream that is generated as far as it is looked at. An item meets
/// one tick per unit of time, on average over the items.
/// </summary>
internal sealed class Clocks
{
    /// <summary>No attempt begins that could look further than about this many ticks.</summary>
    public const int MostTicks = 1 << 23;

    private readonly List<Tick> _ticks = [];
    private readonly int[] _firstOf;
    private readonly int[] _lastOf;
    private readonly bool[] _retired;
    private readonly PairPicker _pairs;
    private Xoshiro _random;
    private double _time;

    public Clocks(long seed, AskEpoch epoch)
    {
        _random = Xoshiro.For(seed, Purpose.Clocks, epoch.Number);
        _firstOf = [.. Enumerable.Repeat(Tick.None, epoch.Items.Length)];
        _lastOf = [.. _firstOf];
        _retired = new bool[epoch.Items.Length];

        var rates = PairRates.Of(epoch);
        _pairs = new PairPicker(rates);
        Hub = rates.Hub;
    }

    public int? Hub { get; }

    public int ItemCount => _firstOf.Length;

    public double TicksPerUnit => ItemCount / 2.0;

    public ReadOnlySpan<Tick> Generated => CollectionsMarshal.AsSpan(_ticks);

    /// <summary>The reference holds until more ticks are generated.</summary>
    public ref Tick this[int index]
    {
        get
        {
            while (index >= _ticks.Count)
                Generate();
            return ref CollectionsMarshal.AsSpan(_ticks)[index];
        }
    }

    /// <summary>From now on the item's ticks are passed over. Those of the other pairs stay as they are.</summary>
    public void Retire(int item) => _retired[item] = true;

    /// <summary>The item's next tick after one of its own, or its first after <see cref="Tick.None"/>.</summary>
    public int After(int item, int tick)
    {
        do
        {
            while (Link(item, tick) == Tick.None)
                Generate();
            tick = Link(item, tick);
        } while (_retired[this[tick].Other(item)]);
        return tick;
    }

    private ref int Link(int item, int tick)
    {
        if (tick == Tick.None)
            return ref _firstOf[item];

        ref var earlier = ref this[tick];
        return ref item == earlier.First ? ref earlier.NextOfFirst : ref earlier.NextOfSecond;
    }

    private void Generate()
    {
        _time -= Math.Log(1 - _random.NextUnit()) / TicksPerUnit;
        var (first, second) = _pairs.Pick(ref _random);
        var index = _ticks.Count;
        _ticks.Add(new Tick(_time, first, second));
        foreach (var item in (ReadOnlySpan<int>)[first, second])
        {
            Link(item, _lastOf[item]) = index;
            _lastOf[item] = index;
        }
    }
}
