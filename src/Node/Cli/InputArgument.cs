using System.CommandLine;
using System.CommandLine.Parsing;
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

    private static void Validate(ArgumentResult result)
    {
        if (result.Tokens.Count(token => token.Value == InputFiles.StandardInput) > 1)
            result.AddError("Standard input can be read only once. Give - once.");
    }
}
