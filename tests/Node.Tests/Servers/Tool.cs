using System.Diagnostics;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Servers;

/// <summary>Runs the machine's programs and the repository's scripts.</summary>
internal static class Tool
{
    /// <param name="program">A name on the PATH, or a path from the repository's root.</param>
    /// <param name="args">Its arguments.</param>
    public static ProcessStartInfo StartInfo(string program, params string[] args)
    {
        var start = Dsampler.StartInfo(args);
        start.FileName = program.Contains('/', StringComparison.Ordinal)
            ? Path.Combine(Needs.RepositoryRoot, program)
            : Needs.Program(program, "/usr/sbin", "/sbin");
        return start;
    }

    public static string Run(string program, params string[] args) =>
        Dsampler.Run(StartInfo(program, args)).Expect(0).Stdout;
}
