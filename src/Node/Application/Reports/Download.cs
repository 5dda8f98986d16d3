using System.Buffers;
using System.Text;
using System.Text.Json;
using DistributedSampler.Node.Application.Fitting;

namespace DistributedSampler.Node.Application.Reports;

/// <summary>A file that a report holds, as the command of the same options would write it.</summary>
/// <param name="Subject">What is in it, such as "leaderboard".</param>
/// <param name="Format">How it is written.</param>
/// <param name="Text">The whole file.</param>
internal sealed record Download(string Subject, OutputFormat Format, string Text)
{
    public string FileName => $"{Subject.Replace(' ', '-')}.{Kind.Extension}";

    public string MediaType => Kind.MediaType;

    private (string Extension, string MediaType) Kind =>
        Format switch
        {
            OutputFormat.Csv => ("csv", "text/csv"),
            OutputFormat.Json => ("json", "application/json"),
            _ => ("txt", "text/plain"),
        };

    public static Download Of(FittedBoards fit, OutputFormat format, bool headToHead)
    {
        var subject = headToHead ? "head to head" : "leaderboard";
        if (format == OutputFormat.Json)
        {
            var bytes = new ArrayBufferWriter<byte>();
            using (var json = new Utf8JsonWriter(bytes))
                fit.ToBody(PageVocabulary.Instance, headToHead).WriteJson(json);
            return new Download(subject, format, Encoding.UTF8.GetString(bytes.WrittenSpan));
        }

        using var text = new StringWriter { NewLine = "\n" };
        fit.WriteTable(text, format, headToHead);
        return new Download(subject, format, text.ToString());
    }
}
