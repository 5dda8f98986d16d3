using DistributedSampler.Core.Faults;
using Microsoft.Win32.SafeHandles;

namespace DistributedSampler.Node.Application.Inputs;

/// <summary>Opens the files and pipes that a user names.</summary>
internal static class InputFiles
{
    public const string StandardInput = "-";

    /// <summary>The name by which messages call an input.</summary>
    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    public static Stream Open(string path)
    {
        if (path == StandardInput)
            return Console.OpenStandardInput();
        try
        {
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new Fault(WhyUnreadable(path, error)) { Place = path }.ToException(error);
        }
    }

    public static bool IsPipe(string path)
    {
        if (path == StandardInput)
            return StandardInputIsPipe();
        if (!File.Exists(path))
            return false;

        // Opening a named pipe just to look would end its writer.
        // It has no length, and an empty file reads the same either way.
        var file = new FileInfo(path);
        if (file.LinkTarget is null)
            return file.Length == 0;
        using var linked = Open(path);
        return !linked.CanSeek;
    }

    private static bool StandardInputIsPipe()
    {
        if (OperatingSystem.IsWindows())
            return true;
        using var input = new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);
        return !input.CanSeek;
    }

    private static string SuggestFile(string path)
    {
        const int MostFilesCompared = 10_000;
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        if (!Directory.Exists(folder))
            return "";
        var files = Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(MostFilesCompared);
        return Spelling.Suggest(Path.GetFileName(path), files.Select(file => Path.GetFileName(file)).Order());
    }

    private static string WhyUnreadable(string path, Exception error)
    {
        if (Directory.Exists(path))
            return "this is a folder. Name the files in it.";
        if (path.Contains("://", StringComparison.Ordinal))
            return "an address cannot be read. Download the file, or pipe it to standard input.";
        if (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
            return $"there is no such file. {SuggestFile(path)}Check the path.";
        return error is UnauthorizedAccessException
            ? "you may not read this file. Check its permissions."
            : error.Message;
    }
}
