using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Writers;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Cli.Planning;

internal static class AskPlanText
{
    public static void WriteCsv(TextWriter output, AskPlanBody plan)
    {
        output.WriteLine("judge,questions,questions_high");
        foreach (var forecast in plan.Forecasts)
            output.WriteLine($"{SafeText.ForCsv(forecast.Judge)},{forecast.Questions},{forecast.QuestionsHigh}");
    }

    public static void Write(TextWriter output, AskPlanBody plan)
    {
        var drawn = SafeText.Counted(plan.Count, plan.Distinct ? "different item" : "item");
        var orders = plan.BothOrders ? ", with each pair asked both ways" : "";
        output.WriteLine(
            $"Questions that 'dsampler ask' takes to draw {drawn} from a list of {plan.Items:N0}{orders}:"
        );
        output.WriteLine();

        var table = new TextTable("Judge", "On average>", "9 in 10 within>");
        foreach (var forecast in plan.Forecasts)
            table.Add(forecast.Judge, Cell(forecast.Questions), Cell(forecast.QuestionsHigh));
        table.Write(output, Screen.OutputWidth);

        output.WriteLine();
        output.WriteLine($"No exact draw can take fewer than {plan.Floor:N0}.");
        output.WriteLine(
            "These are trials without ties. A judge that ties half the time needs at least twice as many."
        );
    }

    private static string Cell(double? questions) => questions is { } some ? $"{some:N0}" : "too many";
}
