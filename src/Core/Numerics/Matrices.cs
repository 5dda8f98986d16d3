namespace DistributedSampler.Core.Numerics;

internal static class Matrices
{
    /// <summary>Rows that are worked on together, so that they stay in the cache.</summary>
    private const int Panel = 16;

    /// <summary>Adds to each cell of a symmetric matrix the dot product of two vectors, on all cores.</summary>
    public static void AddProducts(double[][] matrix, double[][] vectors)
    {
        Parallel.For(0, (matrix.Length + Panel - 1) / Panel, AddPanel);

        void AddPanel(int panel)
        {
            var end = Math.Min(matrix.Length, (panel + 1) * Panel);
            for (var column = 0; column < end; column++)
            {
                for (var row = Math.Max(column, panel * Panel); row < end; row++)
                {
                    matrix[row][column] += Vectors.WideDot(vectors[row], vectors[column]);
                    matrix[column][row] = matrix[row][column];
                }
            }
        }
    }

    /// <summary>The product of two square matrices, on all cores. Zeros of the first cost next to nothing.</summary>
    public static double[][] Multiply(double[][] first, double[][] second)
    {
        var size = first.Length;
        var product = Vectors.Zeros(size, size);
        Parallel.For(0, (size + Panel - 1) / Panel, MultiplyPanel);
        return product;

        void MultiplyPanel(int panel)
        {
            var end = Math.Min(size, (panel + 1) * Panel);
            for (var inner = 0; inner < size; inner++)
            {
                for (var row = panel * Panel; row < end; row++)
                {
                    if (first[row][inner] != 0)
                        Vectors.AddScaled(product[row], second[inner], first[row][inner]);
                }
            }
        }
    }
}
