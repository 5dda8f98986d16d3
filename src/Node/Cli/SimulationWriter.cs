using System.Text.Json;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application;

namespace DistributedSampler.Node.Cli;

/// <summary>Writes a simulation as CSV or JSON. A simulator's names need no quoting or escaping.</summary>
internal static class SimulationWriter
{
    public static void WriteRows(TextWriter output, Simulator simulator, IEnumerable<Block> blocks, bool isJson)
    {
        var isPairs = simulator.Spec.SetSize == 2;
        var marks = isJson ? JsonMarks(isPairs) : CsvMarks(isPairs);
        var isFirstRow = true;
        output.Write(marks.Start);
        foreach (var block in blocks)
        {
            for (var row = 0; row < block.Count; row++)
            {
                output.Write(isFirstRow ? "" : marks.BetweenRows);
                WriteRow(output, block[row], simulator.Items, marks);
                isFirstRow = false;
            }
        }

        output.Write(marks.End);
    }

    public static string Truth(Simulator simulator, bool isJson)
    {
        var mean = simulator.LogProbabilities.Average();
        var rows = simulator.Items.Zip(simulator.LogProbabilities, (item, log) =>
            new TrueStrength(item, Math.Exp(log), log - mean)
        );
        if (isJson)
            return JsonSerializer.Serialize(new { Items = rows }, Json.Options) + "\n";
        var lines = rows.Select(row => $"{row.Item},{row.Probability},{row.LogStrength}\n");
        return "item,probability,log_strength\n" + string.Concat(lines);
    }

    private static void WriteRow(TextWriter output, ReadOnlySpan<int> set, string[] names, Punctuation marks)
    {
        output.Write(marks.BeforeWinner);
        output.Write(names[set[0]]);
        for (var place = 1; place < set.Length; place++)
        {
            output.Write(place == 1 ? marks.BeforeLosers : marks.BetweenLosers);
            output.Write(names[set[place]]);
        }

        output.Write(marks.AfterLosers);
    }

    private static Punctuation CsvMarks(bool isPairs) =>
        new(
            Start: isPairs ? "winner,loser\n" : "winner,losers\n",
            BeforeWinner: "",
            BeforeLosers: ",",
            BetweenLosers: "|",
            AfterLosers: "\n",
            BetweenRows: "",
            End: ""
        );

    private static Punctuation JsonMarks(bool isPairs) =>
        new(
            Start: "[",
            BeforeWinner: "\n{\"winner\": \"",
            BeforeLosers: isPairs ? "\", \"loser\": \"" : "\", \"losers\": [\"",
            BetweenLosers: "\", \"",
            AfterLosers: isPairs ? "\"}" : "\"]}",
            BetweenRows: ",",
            End: "\n]\n"
        );

    private sealed record Punctuation(
        string Start,
        string BeforeWinner,
        string BeforeLosers,
        string BetweenLosers,
        string AfterLosers,
        string BetweenRows,
        string End
    );

    private sealed record TrueStrength(string Item, double Probability, double LogStrength);
}
