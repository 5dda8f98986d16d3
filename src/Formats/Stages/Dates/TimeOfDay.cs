using System.Globalization;
using System.Text.RegularExpressions;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>Finds the time and its zone within a date's text.</summary>
internal static partial class TimeOfDay
{
    /// <summary>The time, then a zone's name or offset, then a remark on the zone that adds nothing.</summary>
    private const string Clock = """
        (?<![0-9:])
        (
            (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2} ([.,][0-9]+)?))?
            (\s* (?<half>[ap]) \.?m\b\.?)?
          | (?<hour>[0-9]{1,2}) \s* (?<half>[ap]) \.?m\b\.?
          | (?<=[0-9]{8}T) (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2} (\.[0-9]+)?)?
        )
        (\s* (?<zone>z|utc?|gmt|[ecmp][sd]t|[wce]es?t|bst|jst) \b)?
        (\s* (?<sign>[-+]) (?<zoneHours>[0-9]{1,2}) (:? (?<zoneMinutes>[0-9]{2}))? (?![0-9])
            (\s+ (utc|[a-z]{2,3}t)\b)?)?
        (\s* (\([^)]*\) | \[[^\]]*\]))?
        """;

    /// <summary>Takes the time out of a text.</summary>
    /// <param name="text">A date, perhaps with a time.</param>
    /// <param name="sinceMidnight">From midnight UTC of that date; null if the text has no time.</param>
    /// <returns>The rest of the text, or null if the time is impossible.</returns>
    public static string? Remove(string text, out TimeSpan? sinceMidnight)
    {
        sinceMidnight = null;
        var match = Pattern().Match(text);
        if (!match.Success)
            return text;

        double Number(string name)
        {
            var group = match.Groups[name];
            return group.Success ? double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        }

        var hour = Number("hour");
        var half = match.Groups["half"].Value;
        if (
            hour > (half.Length > 0 ? 12 : 24)
            || Number("minute") > 59
            || Number("second") >= 61
            || Number("zoneHours") > 14
        )
            return null;
        if (half.Length > 0)
            hour = (hour % 12) + (half is "p" or "P" ? 12 : 0);

        var sign = match.Groups["sign"].Value == "-" ? -1 : 1;
        var offsetMinutes = sign * ((60 * Number("zoneHours")) + Number("zoneMinutes"));
        var minutes = (60 * (hour - HoursAhead(match.Groups["zone"].Value))) + Number("minute") - offsetMinutes;
        sinceMidnight = TimeSpan.FromMinutes(minutes) + TimeSpan.FromSeconds(Number("second"));
        return $"{text[..match.Index]} {text[(match.Index + match.Length)..]}";
    }

    private static int HoursAhead(string zone) =>
        zone.ToUpperInvariant() switch
        {
            "PST" => -8,
            "PDT" or "MST" => -7,
            "MDT" or "CST" => -6,
            "CDT" or "EST" => -5,
            "EDT" => -4,
            "CET" or "BST" or "WEST" => 1,
            "CEST" or "EET" => 2,
            "EEST" => 3,
            "JST" => 9,
            _ => 0,
        };

    [GeneratedRegex(
        Clock,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
