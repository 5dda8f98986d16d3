using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Vector arithmetic whose rounding does not depend on the processor's vector width, since samples follow from fits.
/// </summary>
internal static class Vectors
{
    // Code that uses Vector<T> is not compiled ahead of time, and would otherwise run unoptimized for most of a short
    // command.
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

    /// <summary>Eight sums at once, which is quicker than <see cref="Dot"/> and rounds differently.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double WideDot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var firsts = MemoryMarshal.Cast<double, Vector256<double>>(first);
        var seconds = MemoryMarshal.Cast<double, Vector256<double>>(second)[..firsts.Length];
        var sums = Vector256<double>.Zero;
        var otherSums = Vector256<double>.Zero;
        var i = 0;
        for (; i + 1 < firsts.Length; i += 2)
        {
            sums += firsts[i] * seconds[i];
            otherSums += firsts[i + 1] * seconds[i + 1];
        }

        sums += otherSums;
        var done = i * Vector256<double>.Count;
        return sums[0] + sums[1] + sums[2] + sums[3] + Dot(first[done..], second[done..]);
    }

    /// <summary>Writes the product of each two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> products)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(products);
        var firsts = MemoryMarshal.Cast<double, Vector<double>>(first)[..targets.Length];
        var seconds = MemoryMarshal.Cast<double, Vector<double>>(second)[..targets.Length];
        for (var i = 0; i < targets.Length; i++)
            targets[i] = firsts[i] * seconds[i];
        for (var i = targets.Length * Vector<double>.Count; i < products.Length; i++)
            products[i] = first[i] * second[i];
    }

    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var value in values)
            value *= factor;
    }

    /// <summary>Shifts the values so that their mean is zero.</summary>
    public static void Centre(Span<double> values)
    {
        var mean = Sum(values) / values.Length;
        foreach (ref var value in values)
            value -= mean;
    }

    /// <summary>The largest absolute value.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var (min, max) = Range(values);
        return Math.Max(max, -min);
    }

    public static double[][] Zeros(int rows, int columns)
    {
        var matrix = new double[rows][];
        for (var row = 0; row < rows; row++)
            matrix[row] = new double[columns];
        return matrix;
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
        var min = double.PositiveInfinity;
        var max = double.NegativeInfinity;
        foreach (var value in values)
        {
            // Math.Min is slow, since it passes NaN on, and few values need it.
            if (value > min && value < max)
                continue;
            min = Math.Min(min, value);
            max = Math.Max(max, value);
        }

        return (min, max);
    }

    public static double[] Filled(int count, double value)
    {
        var values = new double[count];

        // Array.Fill would be compiled at every start.
        for (var i = 0; i < values.Length; i++)
            values[i] = value;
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
