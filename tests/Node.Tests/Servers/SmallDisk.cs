using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>A file system of one test's own, in memory, which the test can fill.</summary>
internal sealed class SmallDisk : IDisposable
{
    private readonly TempFolder _folder;

    public SmallDisk(int megabytes)
    {
        Needs.That(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Mounting a small disk needs Linux and root."
        );
        _folder = new TempFolder();
        var mounted = Dsampler.Run(Tool.StartInfo("mount", "-t", "tmpfs", "-o", $"size={megabytes}m", "tmpfs", Path));
        if (mounted.ExitCode != 0)
            _folder.Dispose();
        Needs.That(mounted.ExitCode == 0, "This machine does not allow mounting a tmpfs.");
    }

    public string Path => _folder.Path;

    /// <summary>Takes all the room that is left.</summary>
    public void Fill() =>
        Dsampler
            .Run(
                Tool.StartInfo(
                    "dd",
                    "if=/dev/zero",
                    $"of={_folder["ballast"]}",
                    "bs=4k",
                    "oflag=append",
                    "conv=notrunc"
                )
            )
            .Expect(1);

    public void MakeRoom() => File.Delete(_folder["ballast"]);

    public void Dispose()
    {
        Tool.Run("umount", "--lazy", Path);
        _folder.Dispose();
    }
}
