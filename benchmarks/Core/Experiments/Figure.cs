using MathNet.Numerics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace DistributedSampler.Benchmarks.Experiments;

/// <param name="X">What was varied.</param>
/// <param name="Y">What was measured.</param>
/// <param name="Capped">Whether the run ended at its cap, so that the value is rough.</param>
internal sealed record Point(double X, double Y, bool Capped = false);

/// <param name="Name">Its entry in the legend.</param>
/// <param name="Points">In order of X.</param>
/// <param name="IsReference">A line from theory, drawn dashed.</param>
internal sealed record Curve(string Name, Point[] Points, bool IsReference = false)
{
    /// <summary>The power of X that fits the last few points best.</summary>
    public double Power(int last = 4) => Slope(Math.Log, last);

    /// <summary>The factor by which the last few points grow with each unit of X.</summary>
    public double Factor(int last = 4) => Math.Exp(Slope(x => x, last));

    private double Slope(Func<double, double> scale, int last)
    {
        Point[] points = [.. Points.TakeLast(last)];
        return Fit.Line([.. points.Select(point => scale(point.X))], [.. points.Select(point => Math.Log(point.Y))]).B;
    }
}

/// <summary>One plot, with a logarithmic X axis.</summary>
internal sealed record Figure(string Name, string Title, string XLabel, string YLabel, Curve[] Curves, bool LogY = true)
{
    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly string[] Colours = ["#0072B2", "#009E73", "#D55E00", "#CC79A7", "#000000", "#E69F00"];

    public Curve this[string name] => Curves.Single(curve => curve.Name == name);

    public string ToSvg()
    {
        var plot = new PlotModel
        {
            Title = Title,
            TitleFontSize = 14,
            DefaultFont = "Arial",
            Background = OxyColors.White,
            Padding = new OxyThickness(12),
        };

        // The exporter underestimates the size of text, which the padding and the spacings make up for.
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightTop,
                LegendLineSpacing = 6,
                LegendPadding = 20,
                LegendMargin = 0,
            }
        );
        plot.Axes.Add(Styled(new LogarithmicAxis(), AxisPosition.Bottom, XLabel));
        plot.Axes.Add(Styled(LogY ? new LogarithmicAxis() : new LinearAxis(), AxisPosition.Left, YLabel));
        foreach (var (index, curve) in Curves.Index())
        {
            var colour = OxyColor.Parse(Colours[index]);
            var line = new LineSeries
            {
                Title = curve.Name,
                Color = colour,
                LineStyle = curve.IsReference ? LineStyle.Dash : LineStyle.Solid,
            };
            line.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
            plot.Series.Add(line);
            foreach (var alike in curve.Points.Where(_ => !curve.IsReference).GroupBy(point => point.Capped))
            {
                var marks = new ScatterSeries
                {
                    MarkerType = MarkerType.Circle,
                    MarkerSize = 3.5,
                    MarkerStroke = colour,
                    MarkerFill = alike.Key ? OxyColors.White : colour,
                };
                marks.Points.AddRange(alike.Select(point => new ScatterPoint(point.X, point.Y)));
                plot.Series.Add(marks);
            }
        }

        var svg = SvgExporter.ExportToString(plot, 680, 380, isDocument: false);
        return svg.ReplaceLineEndings("\n").TrimStart('\uFEFF') + "\n";
    }

    private static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 22 : 8;
        axis.MinimumPadding = 0.03;
        axis.MaximumPadding = 0.03;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E4E4E4");
        axis.LabelFormatter = value => value is 0 or (>= 0.001 and < 1e5) ? $"{value:#,0.###}" : $"{value:0e0}";
        return axis;
    }
}
