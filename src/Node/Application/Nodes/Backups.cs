using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Node.Application.Nodes;

/// <summary>A backup that has been written.</summary>
internal sealed record Backup(string Store, long Runs, long Bytes);

internal static class Backups
{
    /// <summary>What a backup must be called in the folder that it is restored to.</summary>
    public const string RestoredName = Database.FileName;

    /// <param name="state">The store's folder.</param>
    /// <param name="path">A file that does not exist yet.</param>
    public static Backup Write(string state, string path)
    {
        if (FindProblem(state, path) is { } fault)
            throw fault.ToException();

        using var database = Database.At(state);
        var runs = SqliteBackup.Write(database, Path.GetFullPath(path));
        return new Backup(database.Description, runs, new FileInfo(path).Length);
    }

    private static Fault? FindProblem(string state, string path)
    {
        if (state.Contains("://", StringComparison.Ordinal))
        {
            return new Fault(
                $"{RunSetting.State} is a URL, and this command copies only a SQLite folder.",
                "For PostgreSQL, run 'pg_dump -Fc -f FILE URL', which is as safe while nodes write."
            );
        }

        if (!File.Exists(Path.Combine(state, Database.FileName)))
        {
            return new Fault(
                $"There is no store in {state}: it has no file {Database.FileName}.",
                $"Give {RunSetting.State} the folder that the node was started with."
            );
        }

        if (path is "" or "-" || Directory.Exists(path))
            return new Fault("A backup is written to a file.", "Name one, such as backup.db.");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
            return new Fault($"There is no folder {folder}.", "Make it first.");
        return File.Exists(path)
            ? new Fault($"{path} exists, and a backup replaces nothing.", "Name a new file, or delete that one.")
            : null;
    }
}
