using System.CommandLine;
using System.CommandLine.Parsing;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Cli;

internal static class InputArgument
{
    /// <summary>Gives a command its INPUT argument.</summary>
    public static Argument<string[]> AddTo(Command command)
    {
        var inputs = new Argument<string[]>("INPUT")
        {
            Description =
                "Files of comparisons (CSV, TSV, JSON, JSON Lines, PrefLib, Parquet, xlsx; gzipped too), "
                + "- for standard input, or a simulation such as sim:complete,items=8.",
            Arity = ArgumentArity.OneOrMore,
        };
        inputs.Validators.Add(Validate);
        command.Arguments.Add(inputs);
        return inputs;
    }

    /// <summary>The parser takes a flag that it does not know for an argument.</summary>
    public static bool IsUnknownFlag(string argument) => argument is ['-', _, ..] && !File.Exists(argument);

    private static void Validate(ArgumentResult result)
    {
        var paths = result.Tokens.Select(token => token.Value).ToList();
        if (paths.Find(IsUnknownFlag) is { } unknown)
            result.AddError($"There is no option {SafeText.Quote(unknown)}.");
        else if (paths.Count(path => path == InputFiles.StandardInput) > 1)
            result.AddError("Standard input can be read only once. Give - once.");
    }
}
