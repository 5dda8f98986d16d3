using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.xUnit;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Architecture;

public sealed class ArchitectureTests
{
    private static readonly string[] ProductAssemblies =
    [
        "DistributedSampler.Core",
        "DistributedSampler.Formats",
        "DistributedSampler.Contracts",
        "DistributedSampler.Actors",
        "dsampler",
    ];

    private static readonly CompiledCode Product = new([.. ProductAssemblies.Select(Assembly.Load)]);
    private static readonly CompiledCode Wrong = new(typeof(ArchitectureTests).Assembly);

    public static TheoryData<string> Rules => [.. Layers.Rules.Keys];

    [Theory]
    [MemberData(nameof(Rules))]
    public void The_product_keeps_the_rule(string name)
    {
        var rule = Layers.Rules[name];

        CompiledCode.RuleFor(rule).Check(Product.Architecture);
        AssertNone(Product.InstructionsAgainst(rule));
        AssertNone(UsingsAgainst(rule));
    }

    [Fact]
    public void No_string_below_the_command_line_names_a_flag() => AssertNone(Product.FlagsBelowTheCommandLine());

    [Theory]
    [InlineData("Core has no Akka", "HoldsAnActor")]
    [InlineData("Core has no I/O", "ReadsAFile")]
    [InlineData("Formats holds no statistics", "ComputesAChance")]
    [InlineData("Only Hosting imports Cli", "InAMethod")]
    [InlineData("Only Hosting imports Api", "Command")]
    [InlineData("Only Hosting imports Dashboard", "Route")]
    [InlineData("Nothing imports Hosting", "Page")]
    public void Each_rule_fails_on_a_wrong_import(string name, string culprit)
    {
        var rule = CompiledCode.RuleFor(Layers.Rules[name]);

        var failure = Assert.Throws<FailedArchRuleException>(() => rule.Check(Wrong.Architecture));

        Assert.Contains($"WrongOnPurpose.{culprit} ", failure.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("InALambda")]
    [InlineData("InAnAsyncMethod")]
    [InlineData("InAnAsyncLambda")]
    [InlineData("AsATypeArgument")]
    public void A_wrong_import_is_found_in_code_that_the_compiler_moves(string culprit)
    {
        var breaches = Wrong.InstructionsAgainst(Layers.Rules["Only Hosting imports Cli"]);

        Assert.Contains(breaches, breach => breach.Contains($"WrongOnPurpose.{culprit}/", StringComparison.Ordinal));
    }

    [Fact]
    public void A_flag_in_a_string_is_found() =>
        Assert.Contains(Wrong.FlagsBelowTheCommandLine(), breach =>
            breach.Contains("NamesAFlag", StringComparison.Ordinal)
        );

    private static void AssertNone(IEnumerable<string> breaches) =>
        Assert.False(breaches.Any(), string.Join('\n', breaches));

    /// <summary>
    /// The compiler copies a constant into its user, so that only the source shows where it came from.
    /// </summary>
    private static IEnumerable<string> UsingsAgainst(Layers.Rule rule)
    {
        var files = Directory.EnumerateFiles(
            Path.Combine(Needs.RepositoryRoot, "src"),
            "*.cs",
            SearchOption.AllDirectories
        );
        foreach (var file in files)
        {
            var source = File.ReadAllText(file);
            var ownNamespace = Regex.Match(source, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value;
            if (!Regex.IsMatch(ownNamespace + ".", rule.Users))
                continue;

            foreach (Match import in Regex.Matches(source, @"^using (?:static )?([\w.]+);", RegexOptions.Multiline))
            {
                if (Regex.IsMatch(import.Groups[1].Value + ".", rule.Forbidden))
                    yield return $"{file} has {import.Value}";
            }
        }
    }
}
