using DistributedSampler.Core.Data;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Models.Pairs;

/// <summary>A <see cref="PairLikelihood"/> whose results are summed in parts, on several cores.</summary>
internal sealed class SplitLikelihood : ILikelihood
{
    /// <summary>It is fixed, so that the number of cores changes no digit.</summary>
    private const int Parts = 4;

    private const int LeastResults = 1 << 17;

    /// <summary>The first gathers the sums of the others.</summary>
    private readonly PairLikelihood[] _parts;

    public SplitLikelihood(ResultTable table)
    {
        int StartOf(int part) => (int)((long)table.Rows.Count * part / Parts);
        _parts = new PairLikelihood[Parts];
        for (var part = 0; part < Parts; part++)
            _parts[part] = new PairLikelihood(table, StartOf(part)..StartOf(part + 1));
    }

    public Block Rows => _parts[0].Rows;

    public double[] StartingTerms => _parts[0].StartingTerms;

    public Links Links => _parts[0].Links;

    public Border Border => _parts[0].Border;

    /// <summary>Each part holds a weight for every link, so links must be far fewer than results.</summary>
    public static bool Suits(ResultTable table) =>
        table.Rows.Count >= LeastResults && table.Links.Pairs.Count <= table.Rows.Count / Parts;

    public double[] Gradient(double[] point)
    {
        var gradients = new double[Parts][];
        Parallel.For(0, Parts, part => gradients[part] = _parts[part].Gradient(point));
        for (var part = 1; part < Parts; part++)
        {
            Vectors.AddScaled(gradients[0], gradients[part], 1);
            Vectors.AddScaled(Links.Weights, _parts[part].Links.Weights, 1);
            for (var term = 0; term < Border.Count; term++)
            {
                Vectors.AddScaled(Border.Columns[term], _parts[part].Border.Columns[term], 1);
                Vectors.AddScaled(Border.Corner[term], _parts[part].Border.Corner[term], 1);
            }
        }

        return gradients[0];
    }

    public void Score(int row, Span<double> slopes, Span<double> curvatures) =>
        _parts[0].Score(row, slopes, curvatures);
}
