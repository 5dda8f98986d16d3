using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Tests.Numerics;

public sealed class StretchesTests
{
    [Theory]
    [InlineData(Stretches.LeastRows - 1, 1)]
    [InlineData(Stretches.LeastRows + 3, 4)]
    public void Every_row_is_added_once_in_pieces_that_the_rows_alone_decide(int rows, int pieces)
    {
        double[] totals = [0, 0, 0.5];

        Stretches.AddUp(rows, totals, AddRows);

        Assert.Equal([pieces, rows * (rows - 1.0) / 2, 0.5], totals);
    }

    private static void AddRows(int start, int end, double[] totals)
    {
        totals[0]++;
        for (var row = start; row < end; row++)
            totals[1] += row;
    }
}
