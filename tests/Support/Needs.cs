namespace DistributedSampler.TestSupport;

/// <summary>What a test needs from outside the repository. A missing thing skips the test, or fails it when CI=true.</summary>
internal static class Needs
{
    public static string RepositoryRoot { get; } = FindRoot();

    public static void That(bool present, string reason)
    {
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.True(present, reason);
        Skip.IfNot(present, reason);
    }

    /// <summary>The path of a real comparison file, which is kept beside the repository and never in it.</summary>
    public static string DataFile(string name)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", "data", name));
        That(File.Exists(path), $"The reference file ../shared/data/{name} is not here.");
        return path;
    }

    /// <summary>The path of a program on PATH or in one of <paramref name="otherFolders"/>.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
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
