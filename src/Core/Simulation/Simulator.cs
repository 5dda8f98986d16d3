using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Numerics;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Core.Simulation;

/// <summary>Endless comparisons that follow the model. Each depends only on the seed and its position.</summary>
internal sealed class Simulator : IComparisonSource
{
    private readonly SplitMix _words;
    private readonly double[] _strengths;
    private readonly int[] _edges;
    private readonly double[] _firstWins;

    public Simulator(SimulationSpec spec, long seed)
    {
        Spec = spec;
        LogProbabilities = Vectors.NormalizeLogs(spec.LogStrengths());
        _words = SplitMix.For(seed, Purpose.Simulation);
        _edges = Designs.Edges(spec.Design, spec.ItemCount, seed);
        _strengths = Array.ConvertAll(LogProbabilities, Math.Exp);

        // Along a long valley the strengths underflow, but the odds of neighbours do not.
        _firstWins = new double[_edges.Length / 2];
        for (var edge = 0; edge < _firstWins.Length; edge++)
        {
            var logOddsOfSecond = LogProbabilities[_edges[(2 * edge) + 1]] - LogProbabilities[_edges[2 * edge]];
            _firstWins[edge] = 1 / (1 + Math.Exp(logOddsOfSecond));
        }
    }

    public SimulationSpec Spec { get; }

    /// <summary>The names, by id.</summary>
    public string[] Items => field ??= [.. Enumerable.Range(0, Spec.ItemCount).Select(item => $"item{item}")];

    /// <summary>The logarithms of the true D.</summary>
    public double[] LogProbabilities { get; }

    public Block Read(long start, int count) =>
        Generate(start, count, length => GC.AllocateUninitializedArray<int>(length));

    public Block Borrow(long start, int count, Scratch scratch) => Generate(start, count, scratch.Rent);

    private Block Generate(long start, int count, Func<int, int[]> allocate)
    {
        var size = Spec.SetSize;
        if ((long)count * size > Array.MaxLength / 2)
        {
            throw new Fault(
                $"A block of {count:N0} sets of {size} is too large to hold.",
                $"Choose a smaller {RunSetting.BlockSize}."
            ).ToException();
        }

        var members = allocate(count * size).AsMemory(0, count * size);
        if (size > 2)
        {
            var offsets = allocate(count + 1).AsMemory(0, count + 1);
            for (var row = 0; row <= count; row++)
                offsets.Span[row] = row * size;
            FillSets(members.Span, (ulong)start);
            return Block.OfSets(members, offsets);
        }

        if (_edges.Length == 0)
            FillAnyPairs(members.Span, 2 * (ulong)start);
        else
            FillEdges(members.Span, 2 * (ulong)start);
        return Block.OfPairs(members);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bit(bool value) => Unsafe.BitCast<bool, byte>(value);

    /// <summary>
    /// Uniform to within bound/2³². That shifts how often a set is shown, on which no method depends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Below(uint bits, int bound) => (int)(((ulong)bits * (uint)bound) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillAnyPairs(Span<int> members, ulong position)
    {
        var words = _words;
        var strengths = _strengths;
        for (var i = 0; i + 1 < members.Length; i += 2, position += 2)
        {
            var word = words[position];
            var first = Below((uint)word, strengths.Length);
            var second = Below((uint)(word >> 32), strengths.Length - 1);
            second += Bit(second >= first);

            var point = SplitMix.ToUnit(words[position + 1]) * (strengths[first] + strengths[second]);
            var upset = Bit(point >= strengths[first]);
            var swap = (first ^ second) & -upset;
            members[i] = first ^ swap;
            members[i + 1] = second ^ swap;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillEdges(Span<int> members, ulong position)
    {
        var words = _words;
        var edges = _edges;
        var firstWins = _firstWins;
        for (var i = 0; i + 1 < members.Length; i += 2, position += 2)
        {
            var edge = Below((uint)words[position], firstWins.Length);
            var upset = Bit(SplitMix.ToUnit(words[position + 1]) >= firstWins[edge]);
            members[i] = edges[(2 * edge) + upset];
            members[i + 1] = edges[(2 * edge) + 1 - upset];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSets(Span<int> members, ulong position)
    {
        var size = Spec.SetSize;
        var n = Spec.ItemCount;
        for (var start = 0; start < members.Length; start += size)
        {
            // Floyd's way to draw a subset takes one word for each member.
            var words = _words.Branch(position++);
            var total = 0.0;
            var set = members.Slice(start, size);
            for (var i = 0; i < size; i++)
            {
                var drawn = Below((uint)words[(ulong)i], n - size + i + 1);
                set[i] = set[..i].Contains(drawn) ? n - size + i : drawn;
                total += _strengths[set[i]];
            }

            var point = SplitMix.ToUnit(words[(ulong)size]) * total;
            var winner = 0;
            for (; winner < size - 1; winner++)
            {
                point -= _strengths[set[winner]];
                if (point < 0)
                    break;
            }

            (set[0], set[winner]) = (set[winner], set[0]);
        }
    }
}
