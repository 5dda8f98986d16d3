namespace DistributedSampler.Core.Numerics;

/// <summary>
/// Solves a <see cref="Laplacian"/> with a <see cref="Border"/> through the Schur complement S = C − BᵀL⁻¹B. That takes
/// one more solve of the Laplacian for each term, so many items stay as cheap as the sparse solver makes them.
/// </summary>
internal sealed class BorderedSolver
{
    /// <summary>A term is flat when the items and the earlier terms leave it less than this share of C.</summary>
    private const double LeastShare = 1e-9;

    /// <summary>S is a difference, which may be small, so its parts need more digits than a Newton step does.</summary>
    private const double ResponseTolerance = 1e-10;

    private readonly LaplacianSolver _items;
    private readonly Border _border;

    public BorderedSolver(Laplacian laplacian, Border border)
    {
        _items = new LaplacianSolver(laplacian);
        _border = border;
        Responses = new double[border.Count][];
        TermInverse = Vectors.Zeros(border.Count, border.Count);
        for (var term = 0; term < border.Count; term++)
        {
            Responses[term] = _items.Solve(border.Columns[term], ResponseTolerance).Potentials;
            for (var other = 0; other <= term; other++)
            {
                var explained = Vectors.Dot(border.Columns[other], Responses[term]);
                TermInverse[term][other] = border.Corner[term][other] - explained;
                TermInverse[other][term] = TermInverse[term][other];
            }
        }

        FlatTerm = InvertInPlace(TermInverse);
    }

    /// <summary>L⁻¹B: for each term, the change of the items that best stands in for one unit of it.</summary>
    public double[][] Responses { get; }

    /// <summary>
    /// S⁻¹. If there is a <see cref="FlatTerm"/>, then that term's column holds instead, for each earlier term, how
    /// much of it stands in for one unit of the flat one.
    /// </summary>
    public double[][] TermInverse { get; }

    /// <summary>The first term that the items and the earlier terms can stand in for, if any.</summary>
    public int? FlatTerm { get; }

    /// <param name="currents">A value for each item, and then one for each term.</param>
    /// <param name="tolerance">The residual to reach, relative to the currents.</param>
    public (double[] Potentials, bool Solved) Solve(double[] currents, double tolerance)
    {
        if (_border.Count == 0)
            return _items.Solve(currents, tolerance);

        var itemCurrents = currents[..^_border.Count];
        var termCurrents = currents[^_border.Count..];
        for (var term = 0; term < _border.Count; term++)
            termCurrents[term] -= Vectors.Dot(Responses[term], itemCurrents);

        var (items, solved) = _items.Solve(itemCurrents, tolerance);
        var terms = new double[_border.Count];
        for (var term = 0; term < terms.Length; term++)
        {
            terms[term] = Vectors.Dot(TermInverse[term], termCurrents);
            Vectors.AddScaled(items, Responses[term], -terms[term]);
        }

        return ([.. items, .. terms], solved);
    }

    /// <summary>Gauss-Jordan elimination, which stops at the first flat term and returns it.</summary>
    private int? InvertInPlace(double[][] matrix)
    {
        for (var term = 0; term < matrix.Length; term++)
        {
            var pivotRow = matrix[term];
            var pivot = pivotRow[term];
            if (!(pivot > LeastShare * _border.Corner[term][term]))
                return term;

            pivotRow[term] = 1;
            Vectors.Scale(pivotRow, 1 / pivot);
            foreach (var row in matrix)
            {
                if (row == pivotRow)
                    continue;
                var factor = row[term];
                row[term] = 0;
                Vectors.AddScaled(row, pivotRow, -factor);
            }
        }

        return null;
    }
}
