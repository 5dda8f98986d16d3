namespace DistributedSampler.Core.Numerics;

/// <summary>The rows and columns that a few terms add to a <see cref="Laplacian"/>, making it [L B; Bᵀ C].</summary>
/// <param name="Columns">B: for each term, a value for each item. They sum to zero over each linked group.</param>
/// <param name="Corner">C: for each term, a value for each term.</param>
internal sealed record Border(double[][] Columns, double[][] Corner)
{
    public static Border None { get; } = new([], []);

    public int Count => Columns.Length;

    public static Border Zero(int itemCount, int termCount) =>
        new(Vectors.Zeros(termCount, itemCount), Vectors.Zeros(termCount, termCount));
}
