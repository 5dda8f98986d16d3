namespace DistributedSampler.TestSupport;

/// <summary>What a test needs from outside the repository.</summary>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>
    /// Skips the test if the thing is missing. With CI=true it fails, since CI installs all there is to install.
    /// </summary>
    public static void That(bool present, string reason)
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.True(present, reason);
        Skip.IfNot(present, reason);
    }

    /// <summary>The path of a file in shared/data. See <see cref="SharedFile"/>.</summary>
    public static string DataFile(string name) => SharedFile($"data/{name}");

    /// <summary>
    /// The path of a real comparison file or of reference values, which are kept beside the repository and never in it.
    /// A clone without that folder skips the test, even with CI=true. A folder that lacks the file is a fault.
    /// </summary>
    public static string SharedFile(string name)
    {
        var folder = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared"));
        Skip.IfNot(Directory.Exists(Path.Combine(folder, "data")), "The reference data are not beside this clone.");

        var path = Path.Combine(folder, name);
        That(File.Exists(path), $"The reference file {path} is missing.");
        return path;
    }

    /// <summary>The path of a program on PATH or in one of <paramref name="otherFolders"/>.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        var searchPath = Environment.GetEnvironmentVariable("PATH") ?? "";
        var path = searchPath
            .Split(Path.PathSeparator)
            .Concat(otherFolders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        That(path is not null, $"{name} is not installed.");
        return path!;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "DistributedSampler.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the repository.");
        return folder.FullName;
    }
}
