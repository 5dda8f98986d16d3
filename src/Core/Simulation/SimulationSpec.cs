using System.Globalization;

namespace DistributedSampler.Core.Simulation;

/// <summary>Which sets a simulation shows.</summary>
internal enum Design
{
    Complete,
    Sparse,
    Path,
    Cycle,
    Star,
    Grid,
    Valley,
}

/// <summary>A simulated input, written <c>sim:DESIGN,items=N[,ratio=R][,set=K][,weights=A:B:C]</c>.</summary>
internal sealed class SimulationSpec
{
    private const string Prefix = "sim:";

    /// <summary>Sums of strengths this far apart neither overflow nor vanish.</summary>
    private const double WidestRatio = 1e100;

    /// <summary>A block of such sets still fits in memory.</summary>
    private const int LargestSet = 100;

    private static readonly string[] Keys = ["items", "ratio", "set", "weights"];

    private readonly double? _ratio;
    private readonly double[]? _weights;

    private SimulationSpec(Design design, int itemCount, int setSize, double? ratio, double[]? weights) =>
        (Design, ItemCount, SetSize, _ratio, _weights) = (design, itemCount, setSize, ratio, weights);

    public Design Design { get; }

    public int ItemCount { get; }

    public int SetSize { get; }

    public static bool IsSpec(string text) => text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InvalidInputException">The text is not a usable spec.</exception>
    public static SimulationSpec Parse(string text)
    {
        try
        {
            return IsSpec(text)
                ? Parse(text[Prefix.Length..].Split(',', StringSplitOptions.TrimEntries))
                : throw new FormatException($"it must begin with {Prefix}");
        }
        catch (FormatException problem)
        {
            throw new InvalidInputException(
                $"Cannot simulate {Quote(text)}: {problem.Message}. An example is sim:complete,items=8,ratio=10."
            );
        }
    }

    /// <summary>The logarithms of the true strengths, up to a constant.</summary>
    public double[] LogStrengths()
    {
        var (last, logRatio) = (ItemCount - 1, Math.Log(_ratio ?? (Design == Design.Valley ? 2 : 10)));
        return
        [
            .. Enumerable
                .Range(0, ItemCount)
                .Select(item =>
                    _weights is not null
                        ? Math.Log(_weights[item])
                        : -logRatio * (Design == Design.Valley ? Math.Min(item, last - item) : (double)item / last)
                ),
        ];
    }

    /// <summary>A text that parses to the same simulation.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Prefix}{Name(Design)},items={ItemCount}")
        + (_ratio is { } ratio ? $",ratio={Text(ratio)}" : "")
        + (SetSize > 2 ? $",set={Text(SetSize)}" : "")
        + (_weights is null ? "" : $",weights={string.Join(':', _weights.Select(Text))}");

    private static SimulationSpec Parse(string[] parts)
    {
        var designs = Enum.GetValues<Design>();
        var design = Array.FindIndex(designs, known => Name(known).Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            is >= 0
                and var found
            ? designs[found]
            : throw new FormatException(
                $"the design {Quote(parts[0])} is not one of {string.Join(", ", designs.Select(Name))}"
            );

        var values = new Dictionary<string, string>();
        foreach (var part in parts[1..])
        {
            if (
                part.Split('=', StringSplitOptions.TrimEntries) is not [var key, var value]
                || !Keys.Contains(key = key.ToLowerInvariant())
            )
                throw new FormatException($"{Quote(part)} is not one of items=N, ratio=R, set=K, weights=A:B:C");
            if (!values.TryAdd(key, value))
                throw new FormatException($"{key} is given twice");
        }

        var weights = values
            .GetValueOrDefault("weights")
            ?.Split(':')
            .Select(weight => Number("each weight", weight, 1 / WidestRatio, WidestRatio))
            .ToArray();
        var items = Whole(
            "items",
            values.GetValueOrDefault("items")
                ?? Text(weights?.Length ?? throw new FormatException("items=N is missing")),
            2,
            Limits.Items
        );
        var setSize = Whole("set", values.GetValueOrDefault("set", "2"), 2, Math.Min(items, LargestSet));
        double? ratio = values.TryGetValue("ratio", out var given)
            ? Number("ratio", given, 1 / WidestRatio, WidestRatio)
            : null;
        if (weights is not null && weights.Length != items)
            throw new FormatException($"there are {weights.Length} weights for {items} items");
        if (weights is not null && ratio is not null)
            throw new FormatException("give ratio or weights, not both");
        if (setSize > 2 && design != Design.Complete)
            throw new FormatException("sets of more than 2 need the complete design");
        return new SimulationSpec(design, items, setSize, ratio, weights);
    }

    private static int Whole(string name, string text, int least, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        && value >= least
        && value <= most
            ? value
            : throw new FormatException($"{name} must be a whole number from {least} to {most}, not {Quote(text)}");

    private static double Number(string name, string text, double least, double most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value >= least
        && value <= most
            ? value
            : throw new FormatException(
                $"{name} must be a number from {Text(least)} to {Text(most)}, not {Quote(text)}"
            );

    private static string Name(Design design) => design.ToString().ToLowerInvariant();

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Quote(string text) =>
        $"\"{string.Concat(text.Take(80).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 80 ? "…" : "")}\"";
}
