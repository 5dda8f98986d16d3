using System.Diagnostics;
using System.Text;
using System.Text.Json;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests;

/// <summary>Runs the built program as a process of its own, from the repository's root.</summary>
internal static class Dsampler
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static string Path { get; } =
        System.IO.Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "dsampler.exe" : "dsampler");

    /// <summary>Settings with all three standard streams redirected.</summary>
    public static ProcessStartInfo StartInfo(params string[] args) =>
        new(Path, args)
        {
            WorkingDirectory = Needs.RepositoryRoot,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = Utf8,
            StandardOutputEncoding = Utf8,
            StandardErrorEncoding = Utf8,
            Environment = { ["COLUMNS"] = null },
        };

    public static Outcome Run(params string[] args) => Run(StartInfo(args));

    /// <summary>Splits the line at its spaces. Paths, which may hold spaces, go in <paramref name="more"/>.</summary>
    public static Outcome RunLine(string line, params string[] more) => Run([.. line.Split(' '), .. more]);

    public static Outcome RunWithInput(string stdin, params string[] args) => Run(StartInfo(args), stdin);

    public static Outcome Run(ProcessStartInfo start, string stdin = "")
    {
        using var process = Process.Start(start)!;
        var stdout = OnOwnThread(process.StandardOutput.ReadToEnd);
        var stderr = OnOwnThread(process.StandardError.ReadToEnd);

        // Taken here, since disposing a quick process would otherwise close it while the thread does.
        var input = process.StandardInput;
        _ = OnOwnThread(() => Feed(input, stdin));
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            var arguments = string.Join(' ', start.ArgumentList);
            Assert.Fail($"dsampler {arguments} did not end within {Patience}. It said: {stderr.Result}");
        }

        return new Outcome(process.ExitCode, stdout.Result, stderr.Result);
    }

    // Tests that block on the thread pool would starve these of it.
    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>False if the program ended without reading it all, as it may.</summary>
    private static bool Feed(StreamWriter stdin, string text)
    {
        try
        {
            using (stdin)
                stdin.Write(text);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    internal sealed record Outcome(int ExitCode, string Stdout, string Stderr)
    {
        public string[] Lines => Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        public JsonElement Json => JsonElement.Parse(Stdout);

        /// <summary>Asserts the exit code, and shows stderr if it is another.</summary>
        public Outcome Expect(int exitCode)
        {
            Assert.True(ExitCode == exitCode, $"The exit code is {ExitCode}, not {exitCode}. Stderr: {Stderr}");
            return this;
        }

        /// <summary>Asserts that stderr holds the text.</summary>
        public Outcome Says(string text)
        {
            Assert.Contains(text, Stderr, StringComparison.Ordinal);
            return this;
        }

        /// <summary>Asserts that stdout holds the text.</summary>
        public Outcome Prints(string text)
        {
            Assert.Contains(text, Stdout, StringComparison.Ordinal);
            return this;
        }
    }
}
