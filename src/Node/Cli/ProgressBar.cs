using System.Diagnostics;

namespace DistributedSampler.Node.Cli;

/// <summary>The one line of a terminal that is drawn over and over. Any thread may clear it to say something.</summary>
internal static class ProgressBar
{
    private const int BarWidth = 24;
    private const string Erase = "\r\e[K";

    private static readonly TimeSpan RedrawTime = TimeSpan.FromMilliseconds(100);
    private static readonly Lock Drawing = new();
    private static readonly Lazy<bool> HasTerminal = new(OwnsTerminal);

    private static Stopwatch? _sinceDrawn;
    private static bool _isVisible;

    /// <summary>Whether to call <see cref="Draw"/> now. A run that ends at once shows no bar.</summary>
    public static bool IsDue => HasTerminal.Value && (_sinceDrawn ??= Stopwatch.StartNew()).Elapsed >= RedrawTime;

    public static string Of(double share)
    {
        var filled = (int)(Math.Clamp(share, 0, 1) * BarWidth);
        return $"{new string('━', filled)}{new string('·', BarWidth - filled)} {100 * share, 3:F0}%";
    }

    public static void Draw(string line)
    {
        lock (Drawing)
        {
            Console.Error.Write(Erase + line[..Math.Min(line.Length, Screen.ErrorWidth!.Value - 1)]);
            _isVisible = true;
            _sinceDrawn?.Restart();
        }
    }

    public static void Clear()
    {
        lock (Drawing)
        {
            if (_isVisible)
                Console.Error.Write(Erase);
            _isVisible = false;
        }
    }

    /// <summary>Writes a line to stderr in place of the bar.</summary>
    public static void Say(string line)
    {
        lock (Drawing)
        {
            Clear();
            Console.Error.WriteLine(line);
        }
    }

    /// <summary>The program at the other end of a pipe may write to this terminal too, at times that we cannot know.</summary>
    private static bool OwnsTerminal() =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb" && !StandardOutput.IsPipe;
}
