using System.Globalization;
using DistributedSampler.Core.Faults;
using Serilog;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;

namespace DistributedSampler.Node.Application;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Sends Serilog's output, and so Akka's and ASP.NET's, to stderr.</summary>
internal static class Logs
{
    /// <param name="format">One JSON object, or one line of text, for each event.</param>
    /// <param name="verbose">Also shows the libraries' own events, and stack traces.</param>
    public static void Start(LogFormat format, bool verbose)
    {
        // Once its loggers have stopped, Akka writes to the console whatever its settings say.
        // Results do not go this way.
        Console.SetOut(TextWriter.Null);
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Is(verbose ? LogEventLevel.Debug : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", verbose ? LogEventLevel.Information : LogEventLevel.Fatal)
            // A fault sets off a stream of errors inside Akka. The project says once what happened.
            .Filter.ByIncludingOnly(logged => verbose || IsOurs(logged))
            .WriteTo.Console(
                format == LogFormat.Json ? new RenderedCompactJsonFormatter() : new Line(verbose),
                standardErrorFromLevel: LogEventLevel.Verbose
            )
            .CreateLogger();
    }

    private static bool IsOurs(LogEvent logged)
    {
        if (logged.Properties.GetValueOrDefault("SourceContext") is not ScalarValue { Value: string source })
            return true;
        return source.StartsWith(nameof(DistributedSampler), StringComparison.Ordinal)
            && !source.Contains("EventLog", StringComparison.Ordinal);
    }

    private sealed class Line(bool verbose) : ITextFormatter
    {
        public void Format(LogEvent logEvent, TextWriter output)
        {
            var level =
                logEvent.Level == LogEventLevel.Information ? "info" : logEvent.Level.ToString().ToLowerInvariant();
            var message = string.Concat(logEvent.MessageTemplate.Tokens.Select(token => Render(token, logEvent)));
            var time = logEvent.Timestamp.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
            output.WriteLine($"{time} {level}: {SafeText.ForTerminal(message)}");
            if (verbose && logEvent.Exception is not null)
                output.WriteLine(logEvent.Exception);
        }

        /// <summary>Serilog would put strings in quotes.</summary>
        private static string Render(Serilog.Parsing.MessageTemplateToken token, LogEvent logEvent) =>
            token is Serilog.Parsing.PropertyToken property
            && logEvent.Properties.GetValueOrDefault(property.PropertyName) is { } value
                ? (value as ScalarValue)?.Value as string ?? value.ToString()
                : token.ToString()!;
    }
}
