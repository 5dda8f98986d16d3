using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>Opens the files that a run writes. That is done before its first question, which may cost money.</summary>
internal static class OutputFiles
{
    /// <summary>Others may read the file meanwhile, but a second run may not write to it.</summary>
    public static FileStream Open(string path, Setting setting)
    {
        FileStream? file = null;
        try
        {
            file = new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite,
                bufferSize: 0
            );

            // The lock is on a byte past any end, since Windows keeps readers from a locked range.
            if (file.CanSeek && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
                file.Lock(long.MaxValue - 1, 1);
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            file?.Dispose();
            var cause = file is null ? WhyUnwritable(path, error) : "another run is writing to this file.";
            throw new Fault(cause, $"Give another {setting}.") { Place = path }.ToException(error);
        }
    }

    private static string WhyUnwritable(string path, Exception error)
    {
        if (Directory.Exists(path))
            return "this is a folder.";
        return error switch
        {
            DirectoryNotFoundException => "its folder does not exist.",
            UnauthorizedAccessException => "you may not write there.",
            _ => error.Message,
        };
    }
}
