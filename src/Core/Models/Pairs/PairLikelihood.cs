using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models.Pairs;

/// <summary>
/// The likelihood of pairs under any <see cref="IPairModel"/>. Its terms are a coefficient for each covariate, and then
/// the model's tie term if it has one.
/// </summary>
/// <remarks>Its loops are optimized at once, since a whole fit is over before the runtime would get to them.</remarks>
internal sealed class PairLikelihood : ILikelihood
{
    /// <summary>Rows that are worked on together, a column at a time, so that they stay in the cache.</summary>
    private const int PageSize = 512;

    private readonly ResultTable _table;
    private readonly int _start;
    private readonly int _end;
    private readonly int _itemCount;
    private readonly Covariate[] _covariates;

    // For each row of a page, times its count.
    private readonly double[] _gaps = new double[PageSize];
    private readonly double[] _slopes = new double[PageSize];
    private readonly double[] _curvatures = new double[PageSize];
    private readonly double[] _crossCurvatures = new double[PageSize];
    private readonly double[] _products = new double[PageSize];

    private IPairModel _model;
    private double[] _point = [];

    /// <param name="table">The results.</param>
    /// <param name="summed">Those that the gradient and the curvature sum over.</param>
    public PairLikelihood(ResultTable table, Range summed)
    {
        _table = table;
        _start = summed.Start.GetOffset(table.Rows.Count);
        _end = summed.End.GetOffset(table.Rows.Count);
        _itemCount = table.ItemCount;
        _covariates = table.Covariates;
        _model = table.Model;
        StartingTerms = new double[table.TermCount];
        if (_model.HasTieTerm)
            StartingTerms[^1] = _model.TieTermFor(table.TieShare);
        Links = new Links(table.Links.Pairs, new double[table.Links.Pairs.Count]);
        Border = Border.Zero(_itemCount, table.TermCount);
    }

    public Block Rows => _table.Rows;

    public double[] StartingTerms { get; }

    public Links Links { get; }

    public Border Border { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient(double[] point)
    {
        _point = point;
        _model = _model.At(point[^1]);
        Array.Clear(Links.Weights);
        Border = Border.Zero(_itemCount, _table.TermCount);

        var gradient = new double[point.Length];
        for (var start = _start; start < _end; start += PageSize)
        {
            var length = Math.Min(PageSize, _end - start);
            var pairs = Pair.All(Rows.Members).Slice(start, length);
            FindGaps(start, pairs);
            Differentiate(start, length, gradient);
            AddItems(start, pairs, gradient);
            for (var term = 0; term < _covariates.Length; term++)
                AddCovariate(term, start, pairs, gradient);
            if (_model.HasTieTerm)
                AddToItems(Border.Columns[^1], pairs, _crossCurvatures);
        }

        MirrorCorner();
        return gradient;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(int row, Span<double> slopes, Span<double> curvatures)
    {
        var pair = Rows[row];
        var gap = _point[pair[0]] - _point[pair[1]];
        for (var term = 0; term < _covariates.Length; term++)
            gap += _point[_itemCount + term] * _covariates[term].Values[row];

        var derivatives = DerivativesOf(row, gap);
        slopes[0] = derivatives.GapSlope;
        slopes[1] = -derivatives.GapSlope;
        for (var term = 0; term < _covariates.Length; term++)
            slopes[2 + term] = derivatives.GapSlope * _covariates[term].Values[row];
        if (_model.HasTieTerm)
            slopes[2 + _covariates.Length] = derivatives.TieSlope;
        curvatures[0] = derivatives.GapCurvature;
        curvatures[1] = derivatives.GapCurvature;
    }

    /// <summary>Adds each value to its row's first item, and takes it from the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddToItems(double[] items, ReadOnlySpan<Pair> pairs, double[] values)
    {
        for (var i = 0; i < pairs.Length; i++)
        {
            items[pairs[i].Winner] += values[i];
            items[pairs[i].Loser] -= values[i];
        }
    }

    private Derivatives DerivativesOf(int row, double gap) =>
        _table.IsTie?[row] == true ? _model.OfTie(gap) : _model.OfWin(gap);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindGaps(int start, ReadOnlySpan<Pair> pairs)
    {
        var gaps = _gaps.AsSpan(0, pairs.Length);
        var point = _point;
        for (var i = 0; i < pairs.Length; i++)
            gaps[i] = point[pairs[i].Winner] - point[pairs[i].Loser];
        for (var term = 0; term < _covariates.Length; term++)
            Vectors.AddScaled(gaps, _covariates[term].Values.AsSpan(start), point[_itemCount + term]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(int start, int length, double[] gradient)
    {
        var counts = _table.Counts.Span.Slice(start, length);
        var tieSlope = 0.0;
        var tieCurvature = 0.0;
        for (var i = 0; i < counts.Length; i++)
        {
            var derivatives = DerivativesOf(start + i, _gaps[i]);
            _slopes[i] = counts[i] * derivatives.GapSlope;
            _curvatures[i] = counts[i] * derivatives.GapCurvature;
            _crossCurvatures[i] = counts[i] * derivatives.CrossCurvature;
            tieSlope += counts[i] * derivatives.TieSlope;
            tieCurvature += counts[i] * derivatives.TieCurvature;
        }

        if (!_model.HasTieTerm)
            return;
        gradient[^1] += tieSlope;
        Border.Corner[^1][^1] += tieCurvature;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddItems(int start, ReadOnlySpan<Pair> pairs, double[] gradient)
    {
        AddToItems(gradient, pairs, _slopes);
        var linkOf = _table.Links.LinkOf;
        var weights = Links.Weights;
        for (var i = 0; i < pairs.Length; i++)
            weights[linkOf?[start + i] ?? (start + i)] += _curvatures[i];
    }

    /// <summary>Of the corner, it fills only the part on and below the diagonal.</summary>
    private void AddCovariate(int term, int start, ReadOnlySpan<Pair> pairs, double[] gradient)
    {
        var values = _covariates[term].Values.AsSpan(start, pairs.Length);
        var products = _products.AsSpan(0, values.Length);
        Vectors.Multiply(values, _curvatures, products);

        gradient[_itemCount + term] += Vectors.WideDot(values, _slopes);
        AddToItems(Border.Columns[term], pairs, _products);
        for (var other = 0; other <= term; other++)
            Border.Corner[term][other] += Vectors.WideDot(products, _covariates[other].Values.AsSpan(start));
        if (_model.HasTieTerm)
            Border.Corner[^1][term] += Vectors.WideDot(values, _crossCurvatures);
    }

    private void MirrorCorner()
    {
        for (var term = 0; term < Border.Count; term++)
        {
            for (var other = 0; other < term; other++)
                Border.Corner[other][term] = Border.Corner[term][other];
        }
    }
}
