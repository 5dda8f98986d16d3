using System.Text.RegularExpressions;

namespace DistributedSampler.Node.Tests.Architecture;

/// <summary>The directions in which the product's code may not depend.</summary>
internal static class Layers
{
    private const string InputOutput =
        @"System\.(Net\.|Data\.|Console$|Diagnostics\.Process)"
        + @"|System\.IO\.(File|Directory|Path|Drive|Pipe|MemoryMapped|\w*Stream|Text)";

    private const string Statistics =
        @"MathNet\.|DistributedSampler\.Core\.(Numerics|Models|Methods|Diagnostics|Randomness|Simulation)\.";

    public static IReadOnlyDictionary<string, Rule> Rules { get; } =
        new Dictionary<string, Rule>
        {
            ["Core has no Akka"] = new(@"^DistributedSampler\.Core\.", @"^Akka\."),
            ["Core has no I/O"] = new(@"^DistributedSampler\.Core\.", $"^({InputOutput})"),
            ["Formats holds no statistics"] = new(@"^DistributedSampler\.Formats\.", $"^({Statistics})"),
            ["Only Hosting imports Cli"] = ForHostingAlone("Cli"),
            ["Only Hosting imports Api"] = ForHostingAlone("Api"),
            ["Only Hosting imports Dashboard"] = ForHostingAlone("Dashboard"),
            ["Nothing imports Hosting"] = ForHostingAlone("Hosting"),
        };

    /// <summary>Matches the types whose strings may not name a flag.</summary>
    public static Regex WithoutFlags { get; } = new(Outside("Cli"));

    private static Rule ForHostingAlone(string part) => new(Outside(part), $@"^DistributedSampler\.Node\.{part}\.");

    /// <summary>The entry point is in no namespace, and so counts as a part of Hosting.</summary>
    private static string Outside(string part) =>
        $@"^(?!DistributedSampler\.Node\.{part}\.|DistributedSampler\.Node\.Hosting\.)DistributedSampler\.";

    /// <summary>Two patterns of types' full names. No type of the first may use one of the second.</summary>
    internal sealed record Rule(string Users, string Forbidden);
}
