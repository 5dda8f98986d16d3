using System.Security.Cryptography;

namespace DistributedSampler.Actors.Storage;

/// <summary>
/// A file that holds room on a SQLite store's disk. Even a deletion is written to SQLite's log first, so without it
/// nothing could make room on a disk that is full.
/// </summary>
internal sealed class DiskReserve(string folder)
{
    public const string FileName = "dsampler.reserve";

    /// <summary>Twice what the log holds between checkpoints, all of which the database may have to grow by.</summary>
    private const long MostBytes = 8 << 20;

    private const int LargestShareOfDisk = 8;
    private const int ChunkBytes = 1 << 16;

    private readonly string _path = Path.Combine(folder, FileName);

    private long Held => new FileInfo(_path) is { Exists: true } file ? file.Length : 0;

    /// <summary>It waits for ample room, so as not to take what another process has just freed for its use.</summary>
    public void TopUp()
    {
        var disk = new DriveInfo(folder);
        var wanted = Math.Min(MostBytes, disk.TotalSize / LargestShareOfDisk);
        if (Held < wanted && disk.AvailableFreeSpace > 2 * wanted)
            GrowTo(wanted);
    }

    /// <summary>Gives the room up while the work lasts.</summary>
    public T Lend<T>(Func<T> work)
    {
        var held = Held;
        File.Delete(_path);
        try
        {
            return work();
        }
        finally
        {
            GrowTo(held);
        }
    }

    private void GrowTo(long length)
    {
        try
        {
            using var file = new FileStream(_path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);

            // A file system that compresses would keep zeros in no room at all.
            while (file.Length < length)
                file.Write(RandomNumberGenerator.GetBytes(ChunkBytes));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The disk, a quota or a limit on files allows no more. What was written is still of use.
        }
    }
}
