using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedSampler.Core.Numerics;

/// <summary>Vector arithmetic whose rounding does not depend on the processor's vector width, since samples follow from fits.</summary>
internal static class Vectors
{
    // Code that uses Vector<T> is not compiled ahead of time, and would otherwise run unoptimized for most of a short command.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source)[..targets.Length];
        for (var i = 0; i < targets.Length; i++)
            targets[i] += sources[i] * factor;
        for (var i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += source[i] * factor;
    }

    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum;
    }

    public static (double Min, double Max) Range(ReadOnlySpan<double> values)
    {
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
            (min, max) = (Math.Min(min, value), Math.Max(max, value));
        return (min, max);
    }

    public static double[] Filled(int count, double value)
    {
        var values = new double[count];
        Array.Fill(values, value);
        return values;
    }

    /// <summary>Logarithms shifted so that their exponentials sum to 1.</summary>
    public static double[] NormalizeLogs(double[] logs)
    {
        var largest = Range(logs).Max;
        var logTotal = largest + Math.Log(Sum(Array.ConvertAll(logs, log => Math.Exp(log - largest))));
        return Array.ConvertAll(logs, log => log - logTotal);
    }
}
