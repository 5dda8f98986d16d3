using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace DistributedSampler.Node.Dashboard.Report;

/// <summary>
/// Markup, written as an interpolated string. Only its literal parts are markup: every string put into it is escaped,
/// for text and for a quoted attribute alike, so users' text cannot be anything but text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private const int UsualValueLength = 8;

    private readonly StringBuilder _markup = new(literalLength + (UsualValueLength * formattedCount));

    public static Html Text(string? text) => $"{text}";

    public static Html Join(params IEnumerable<Html?> parts) => $"{parts}";

    /// <summary>The markup if the condition holds, and otherwise nothing.</summary>
    public static Html? If(bool condition, Html markup) => condition ? markup : null;

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(long number) => _markup.Append(CultureInfo.InvariantCulture, $"{number}");

    public void AppendFormatted(double number, string format) =>
        _markup.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(Html? markup) => _markup.Append(markup?._markup);

    public void AppendFormatted(IEnumerable<Html?> parts)
    {
        foreach (var part in parts)
            AppendFormatted(part);
    }

    public override string ToString() => _markup.ToString();
}
