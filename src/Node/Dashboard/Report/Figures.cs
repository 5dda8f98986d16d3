using DistributedSampler.Core;
using DistributedSampler.Core.Leaderboards;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>A scale on which strengths are shown.</summary>
internal sealed record ShownScale(string Title, string UnitName, double Centre, double Unit, int Digits)
{
    private static readonly ShownScale Log = new("Log-strength", "log-strength", 0, 1, 2);
    private static readonly ShownScale Points = new("Elo", "Elo", Elo.Centre, Elo.PerLog, 0);

    public ShownScale Other => this == Log ? Points : Log;

    public static ShownScale Of(Scale scale) => scale == Scale.Elo ? Points : Log;

    public double ValueOf(double logStrength) => Centre + (Unit * logStrength);

    public string Spell(double logStrength) => Figures.Fixed(ValueOf(logStrength), Digits);

    /// <summary>A difference of log-strengths, with its sign.</summary>
    public string SpellChange(double change)
    {
        var sign = Math.Round(Unit * change, Digits) > 0 ? "+" : "";
        return sign + Figures.Fixed(Unit * change, Digits);
    }
}

/// <summary>Numbers as the report spells them.</summary>
internal static class Figures
{
    public const string None = "–";

    public static string Whole(double value) => $"{value:N0}";

    public static string Fixed(double value, int digits)
    {
        var size = Math.Abs(value).ToString($"F{digits}", System.Globalization.CultureInfo.InvariantCulture);
        var isNegative = value < 0 && size.AsSpan().ContainsAnyInRange('1', '9');
        return isNegative ? "−" + size : size;
    }

    /// <summary>Three digits, for values of any size.</summary>
    public static string Significant(double? value)
    {
        if (value is not { } number)
            return None;
        var digits = number == 0 ? 0 : 2 - (int)Math.Floor(Math.Log10(Math.Abs(number)));
        return Fixed(number, Math.Clamp(digits, 0, 15));
    }

    public static string Percent(double share) =>
        share switch
        {
            0 => "0%",
            < 1e-5 => "<0.001%",
            < 1e-3 => Fixed(100 * share, 3) + "%",
            < 1e-2 => Fixed(100 * share, 2) + "%",
            _ => Fixed(100 * share, 1) + "%",
        };

    /// <summary>A position or a length in a chart.</summary>
    public static string Along(double share) => $"{100 * Math.Clamp(double.IsNaN(share) ? 0 : share, 0, 1):0.#}%";

    public static string Evidence(double pValue) => Application.Planning.Findings.PValue(pValue).Replace(' ', '\u00a0');
}
