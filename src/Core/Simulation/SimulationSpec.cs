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

    private SimulationSpec(Design design, int itemCount, int setSize, double? ratio, double[]? weights)
    {
        Design = design;
        ItemCount = itemCount;
        SetSize = setSize;
        _ratio = ratio;
        _weights = weights;
    }

    public Design Design { get; }

    public int ItemCount { get; }

    public int SetSize { get; }

    public static bool IsSpec(string text) => text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InvalidInputException">The text is not a usable spec.</exception>
    public static SimulationSpec Parse(string text)
    {
        try
        {
            if (!IsSpec(text))
                throw new FormatException($"it must begin with {Prefix}");
            return Parse(text[Prefix.Length..].Split(',', StringSplitOptions.TrimEntries));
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
        if (_weights is not null)
            return Array.ConvertAll(_weights, Math.Log);

        var last = ItemCount - 1;
        var isValley = Design == Design.Valley;
        var logRatio = Math.Log(_ratio ?? (isValley ? 2 : 10));
        double Depth(int item) => isValley ? Math.Min(item, last - item) : (double)item / last;
        return [.. Enumerable.Range(0, ItemCount).Select(item => -logRatio * Depth(item))];
    }

    /// <summary>A text that parses to the same simulation.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Prefix}{Name(Design)},items={ItemCount}")
        + (_ratio is { } ratio ? $",ratio={Text(ratio)}" : "")
        + (SetSize > 2 ? $",set={Text(SetSize)}" : "")
        + (_weights is null ? "" : $",weights={string.Join(':', _weights.Select(Text))}");

    private static SimulationSpec Parse(string[] parts)
    {
        var design = ParseDesign(parts[0]);
        var values = ParseValues(parts[1..]);
        var weights = values.TryGetValue("weights", out var listed) ? ParseWeights(listed) : null;
        var itemsText = values.GetValueOrDefault("items");
        if (itemsText is null && weights is null)
            throw new FormatException("items=N is missing");

        var items = Whole("items", itemsText ?? Text(weights!.Length), 2, Limits.Items);
        var setSize = Whole("set", values.GetValueOrDefault("set", "2"), 2, Math.Min(items, LargestSet));
        double? ratio = values.TryGetValue("ratio", out var given) ? Strength("ratio", given) : null;
        if (weights is not null && weights.Length != items)
            throw new FormatException($"there are {weights.Length} weights for {items} items");
        if (weights is not null && ratio is not null)
            throw new FormatException("give ratio or weights, not both");
        if (setSize > 2 && design != Design.Complete)
            throw new FormatException("sets of more than 2 need the complete design");
        return new SimulationSpec(design, items, setSize, ratio, weights);
    }

    private static Design ParseDesign(string text)
    {
        var designs = Enum.GetValues<Design>();
        var found = Array.FindIndex(designs, known => Name(known).Equals(text, StringComparison.OrdinalIgnoreCase));
        if (found >= 0)
            return designs[found];

        var names = string.Join(", ", designs.Select(Name));
        throw new FormatException($"the design {Quote(text)} is not one of {names}");
    }

    private static Dictionary<string, string> ParseValues(string[] parts)
    {
        var values = new Dictionary<string, string>();
        foreach (var part in parts)
        {
            var sides = part.Split('=', StringSplitOptions.TrimEntries);
            var key = sides[0].ToLowerInvariant();
            if (sides.Length != 2 || !Keys.Contains(key))
                throw new FormatException($"{Quote(part)} is not one of items=N, ratio=R, set=K, weights=A:B:C");
            if (!values.TryAdd(key, sides[1]))
                throw new FormatException($"{key} is given twice");
        }

        return values;
    }

    private static double[] ParseWeights(string text) =>
        Array.ConvertAll(text.Split(':'), weight => Strength("each weight", weight));

    private static int Whole(string name, string text, int least, int most)
    {
        var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value);
        if (isWhole && value >= least && value <= most)
            return value;
        throw new FormatException($"{name} must be a whole number from {least} to {most}, not {Quote(text)}");
    }

    private static double Strength(string name, string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (isNumber && value is >= 1 / WidestRatio and <= WidestRatio)
            return value;

        var range = $"{Text(1 / WidestRatio)} to {Text(WidestRatio)}";
        throw new FormatException($"{name} must be a number from {range}, not {Quote(text)}");
    }

    private static string Name(Design design) => design.ToString().ToLowerInvariant();

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Quote(string text)
    {
        const int Longest = 80;
        var shown = string.Concat(text.Take(Longest).Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Longest ? $"\"{shown}…\"" : $"\"{shown}\"";
    }
}
