using DistributedSampler.Core.Data;
using DistributedSampler.Core.Simulation;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Core.Tests.Simulation;

public sealed class SimulatorTests
{
    [Theory]
    [InlineData("complete,items=7", 21)]
    [InlineData("complete,items=7,set=3", 35)]
    [InlineData("path,items=7", 6)]
    [InlineData("valley,items=7", 6)]
    [InlineData("cycle,items=7", 7)]
    [InlineData("cycle,items=2", 1)]
    [InlineData("star,items=7", 6)]
    [InlineData("grid,items=9", 12)]
    [InlineData("grid,items=7", 8)]
    [InlineData("sparse,items=5", 10)]
    public void Sets_are_uniform_over_the_design_and_winners_follow_the_model(string spec, int sets)
    {
        var simulator = Make.Simulator(spec);
        var truth = simulator.Truth();
        var rows = simulator.Counts(50_000).Rows.Rows();
        Assert.Equal(sets * simulator.Spec.SetSize, rows.Length);

        var cells = rows.Index().ToDictionary(row => Key(row.Item), row => row.Index);
        SampleChecks.AssertFollows(
            [.. simulator.Read(0, 50_000).Rows().Select(row => cells[Key(row)])],
            [.. rows.Select(row => truth[row[0]] / row.Sum(item => truth[item]))]
        );

        static (int, int) Key(int[] row) => (row[0], row.Sum(item => 1 << item));
    }

    [Theory]
    [InlineData("complete,items=3,ratio=4", new[] { 4.0, 2, 1 })]
    [InlineData("valley,items=5", new[] { 4.0, 2, 1, 2, 4 })]
    [InlineData("star,items=2", new[] { 10.0, 1 })]
    [InlineData("path,weights=6:3:1", new[] { 6.0, 3, 1 })]
    public void The_true_law_is_the_stated_one(string spec, double[] strengths) =>
        Assert.Equal(
            strengths.Select(strength => strength / strengths.Sum()),
            Make.Simulator(spec).Truth(),
            (first, second) => Math.Abs(first - second) < 1e-12
        );

    [Theory]
    [InlineData("complete,items=9")]
    [InlineData("complete,items=9,set=4")]
    [InlineData("sparse,items=40")]
    public void Any_range_can_be_made_again(string spec)
    {
        const long Far = 1L << 40;
        var rows = Make.Simulator(spec).Read(Far, 100).Rows();
        Assert.Equal(rows[37..90], Make.Simulator(spec).Read(Far + 37, 53).Rows());
        Assert.NotEqual(rows, Make.Simulator(spec, seed: 2).Read(Far, 100).Rows());
    }

    [Fact]
    public void A_sparse_design_is_connected_with_about_five_pairs_an_item()
    {
        var counts = Make.Simulator("sparse,items=500,ratio=1").Counts(200_000);
        Assert.Equal(0, Components.Connected(counts).Max());
        Assert.InRange(counts.Rows.Count / 2, 2_450, 2_500);
    }

    [Theory]
    [InlineData("sim:complete,items=8", "sim:complete,items=8")]
    [InlineData("SIM:Complete, set=3, Ratio=2.5, items=8", "sim:complete,items=8,ratio=2.5,set=3")]
    [InlineData("sim:path,weights=0.6:0.3:0.1", "sim:path,items=3,weights=0.6:0.3:0.1")]
    public void A_spec_has_one_written_form(string text, string written)
    {
        Assert.Equal(written, SimulationSpec.Parse(text).ToString());
        Assert.Equal(written, SimulationSpec.Parse(written).ToString());
    }

    [Theory]
    [InlineData("complete,items=3", "must begin with sim:")]
    [InlineData("sim:ring,items=3", "\"ring\" is not one of complete, sparse")]
    [InlineData("sim:path", "items=N is missing")]
    [InlineData("sim:path,items=1", "from 2 to 1000000, not \"1\"")]
    [InlineData("sim:path,items=99999999999", "from 2 to 1000000")]
    [InlineData("sim:path,items=3,items=4", "items is given twice")]
    [InlineData("sim:path,items=3,size=4", "\"size=4\" is not one of")]
    [InlineData("sim:path,items=3,ratio=NaN", "ratio must be a number")]
    [InlineData("sim:path,items=3,set=3", "need the complete design")]
    [InlineData("sim:complete,items=3,set=4", "from 2 to 3")]
    [InlineData("sim:path,items=3,weights=1:2", "2 weights for 3 items")]
    [InlineData("sim:path,weights=1:0", "each weight must be a number")]
    [InlineData("sim:path,weights=1:2,ratio=2", "not both")]
    public void A_bad_spec_is_refused_with_its_cause(string text, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() => SimulationSpec.Parse(text));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
