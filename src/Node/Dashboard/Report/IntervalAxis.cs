using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Node.Application.Charts;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>The axis that the intervals of one table share.</summary>
internal sealed class IntervalAxis
{
    private const int MostSteps = 5;

    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    private readonly ShownScale _scale;
    private readonly double _low;
    private readonly double _high;
    private readonly double[] _ticks;
    private readonly int _digits;

    /// <summary>It fits the typical interval, since one barely compared item would squeeze the rest to dots.</summary>
    public IntervalAxis(ChartRow[] rows, ShownScale scale)
    {
        _scale = scale;
        var values = Array.ConvertAll(rows, row => scale.ValueOf(row.LogStrength ?? 0));
        var typicalError = rows.Select(row => row.Se ?? 1).Order().ElementAt(3 * rows.Length / 4);
        var margin = (1.2 * Interval.Reach * scale.Unit * typicalError) + (0.04 * (values.Max() - values.Min()));
        margin = Math.Max(margin, 1e-4 * scale.Unit);
        _low = values.Min() - margin;
        _high = values.Max() + margin;

        var least = (_high - _low) / MostSteps;
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var step = power * RoundFactors.FirstOrDefault(factor => factor * power >= least, RoundFactors[^1]);
        var first = Math.Ceiling(_low / step);
        _ticks =
        [
            .. Enumerable.Range(0, MostSteps + 1).Select(index => (first + index) * step).Where(tick => tick <= _high),
        ];
        _digits = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));
    }

    public Html TickLabels()
    {
        Html Label(double tick) => $"<text x=\"{At(tick)}\" y=\"50%\">{Figures.Fixed(tick, _digits)}</text>";
        return $"<svg aria-hidden=\"true\">{_ticks.Select(Label)}</svg>";
    }

    /// <summary>The next cell has the same in figures, so a screen reader passes over this.</summary>
    public Html Draw(ChartRow row)
    {
        Html GridLine(double tick) => $"<line class=\"grid\" x1=\"{At(tick)}\" x2=\"{At(tick)}\" y2=\"100%\"/>";
        var lower = At(_scale.ValueOf(row.Lower ?? double.NegativeInfinity));
        var upper = At(_scale.ValueOf(row.Upper ?? double.PositiveInfinity));
        return $"<svg aria-hidden=\"true\">{_ticks.Select(GridLine)}"
            + $"<line class=\"reach\" x1=\"{lower}\" x2=\"{upper}\" y1=\"50%\" y2=\"50%\"/>"
            + $"<circle cx=\"{At(_scale.ValueOf(row.LogStrength ?? 0))}\" cy=\"50%\" r=\"3.5\"/></svg>";
    }

    private string At(double value) => Figures.Along((value - _low) / (_high - _low));
}
