using System.Globalization;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Node.Application.Options;

/// <summary>Reads an option's text. An error names the bad value and what is allowed.</summary>
internal static class OptionValues
{
    private const NumberStyles WholeStyles =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowExponent | NumberStyles.AllowDecimalPoint;

    public static bool Switch(Setting setting, string text) =>
        bool.TryParse(text, out var value) ? value : throw Wrong(setting, text, "true or false");

    /// <summary>A whole number, which may be written as 1e6 or 1_000_000.</summary>
    public static long Whole(Setting setting, string text, long least, long most = long.MaxValue)
    {
        var digits = text.Replace("_", "", StringComparison.Ordinal);
        var isWhole = long.TryParse(digits, WholeStyles, CultureInfo.InvariantCulture, out var value);
        if (isWhole && value >= least && value <= most)
            return value;

        var allowed = (least, most) switch
        {
            (long.MinValue, _) => "a whole number",
            (_, long.MaxValue) => $"a whole number, {least:N0} or more",
            _ => $"a whole number from {least:N0} to {most:N0}",
        };
        throw Wrong(setting, text, allowed);
    }

    public static double Number(Setting setting, string text, Func<double, bool> isAllowed, string allowed)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isNumber && double.IsFinite(value) && isAllowed(value) ? value : throw Wrong(setting, text, allowed);
    }

    /// <summary>An enum's names as options spell them: RaoKupper is rao-kupper.</summary>
    public static string[] WordsOf<T>()
        where T : struct, Enum => WordsOf(typeof(T));

    public static T Word<T>(Setting setting, string text)
        where T : struct, Enum => Enum.GetValues<T>()[IndexOfWord(setting, text, WordsOf<T>())];

    public static int IndexOfWord(Setting setting, string text, string[] words)
    {
        var dashed = text.Replace('_', '-');
        var index = Array.FindIndex(words, word => word.Equals(dashed, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;

        var fault = Wrong(setting, text, "one of " + string.Join(", ", words)).Fault;
        Phrase[] remedies = Spelling.Nearest(text, words) is { } word ? [$"Did you mean {setting.To(word)}?"] : [];
        throw (fault with { Remedies = remedies }).ToException();
    }

    /// <summary>Names that are read as one line of CSV.</summary>
    public static string[] Names(Setting setting, string text, int least, int most = int.MaxValue)
    {
        var names = CsvRows.Split(text, ',');
        var areDistinct = !names.Contains("") && names.Distinct().Count() == names.Length;
        if (areDistinct && names.Length >= least && names.Length <= most)
            return names;

        var howMany = (least == most ? "" : "at least ") + SafeText.Counted(least, "name");
        throw Wrong(setting, text, $"{howMany}, all different, with commas between them");
    }

    public static InvalidInputException Wrong(Setting setting, string text, string allowed) =>
        Fault.Usage($"{setting} is {SafeText.Quote(text)}, and must be {allowed}.").ToException();

    /// <summary>The generic way to get the names would be compiled for each enum at every start.</summary>
    private static string[] WordsOf(Type type) =>
        Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName);
}
