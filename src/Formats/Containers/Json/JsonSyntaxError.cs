using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>Words the parser's complaints, with their likely causes.</summary>
internal static class JsonSyntaxError
{
    /// <param name="error">The complaint.</param>
    /// <param name="inputEnded">Whether the parser had all of the input.</param>
    public static Fault Describe(JsonException error, bool inputEnded)
    {
        var complaint = SafeText.ForTerminal(error.Message.Split(" LineNumber:")[0]);
        var cause = $"the JSON is not valid: {complaint}";
        if (complaint.StartsWith("'''", StringComparison.Ordinal))
            return new Fault(cause, "JSON needs double quotes: in Python, write it with json.dumps rather than print.");

        var isAtEnd =
            complaint.Contains("end of", StringComparison.Ordinal)
            || complaint.Contains("depth to be zero", StringComparison.Ordinal);
        return inputEnded && isAtEnd
            ? new Fault("the JSON is not valid: it is cut short.", "Get a fresh copy.")
            : new Fault(cause);
    }
}
