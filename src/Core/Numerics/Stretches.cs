using System.Buffers;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Shares a sum over many rows among the cores. The rows alone decide where it is cut, so that its rounding is the same
/// on every machine.
/// </summary>
internal static class Stretches
{
    /// <summary>Fewer rows are summed in one piece.</summary>
    public const int LeastRows = 1 << 21;

    private const int Count = 4;

    /// <summary>Adds what the rows from a start up to an end give each item.</summary>
    public delegate void Adder(int start, int end, double[] totals);

    public static void AddUp(int rows, double[] totals, Adder add)
    {
        if (rows < LeastRows)
            add(0, rows, totals);
        else
            AddUpAtOnce(rows, totals, add);
    }

    private static void AddUpAtOnce(long rows, double[] totals, Adder add)
    {
        int StartOf(int stretch) => (int)(rows * stretch / Count);

        var parts = new double[Count][];
        for (var stretch = 0; stretch < Count; stretch++)
        {
            parts[stretch] = ArrayPool<double>.Shared.Rent(totals.Length);
            Array.Clear(parts[stretch]);
        }

        Parallel.For(0, Count, stretch => add(StartOf(stretch), StartOf(stretch + 1), parts[stretch]));
        foreach (var part in parts)
        {
            Vectors.AddScaled(totals, part, 1);
            ArrayPool<double>.Shared.Return(part);
        }
    }
}
