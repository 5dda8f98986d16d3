using DistributedSampler.Contracts;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Application.Runs.Asking;

/// <summary>A request for a run that asks, once it has been checked.</summary>
/// <param name="Spec">It has no id yet.</param>
/// <param name="Names">The items by id.</param>
/// <param name="Texts">What a judge is shown of each; "" for none.</param>
internal sealed record AskingStart(RunSpec Spec, IReadOnlyList<string> Names, string[] Texts)
{
    public const double DefaultTimeoutSeconds = 30;
    private const double LongestTimeoutSeconds = 7 * 24 * 3600;

    /// <summary>How many judges a budget keeps questions aside for. More may work, and will wait at times.</summary>
    private const int UsualJudges = 32;

    /// <summary>A run keeps a count for each pair and winner that it has seen, and these bound its memory.</summary>
    private const long MostPairs = 4_000_000;

    /// <exception cref="InvalidInputException">No run can be started from it.</exception>
    public static AskingStart Of(StartRun request)
    {
        RefuseListeningSettings(request);
        var items = ItemsOf(request.Items, "A run that asks");
        var settings = new AskSettings(items.Count, request.Seed ?? RunOptions.NewSeed())
        {
            Count = request.Count ?? 1,
            Budget = request.Budget,
            Distinct = request.Distinct ?? false,
            BothOrders = request.BothOrders ?? false,
            Spare = AskSettings.SpareFor(request.Budget, UsualJudges),
        };
        var problem = settings.FindProblem() ?? FindTooLarge(settings);
        if (problem is not null)
            throw problem.ToException();

        var timeout = CheckTimeout(request.Timeout) ?? DefaultTimeoutSeconds;
        var spec = RunSpec.OfAsking("", settings, timeout) with { PublishTo = request.Publish };
        return new AskingStart(spec, items.Names, [.. items.Texts.Select(text => text ?? "")]);
    }

    public static double? CheckTimeout(double? seconds)
    {
        if (seconds is null or (> 0 and <= LongestTimeoutSeconds))
            return seconds;
        throw new Fault(
            $"{StartRun.TimeoutSetting} is {seconds}, and must be more than 0 and at most "
                + $"{LongestTimeoutSeconds:N0} seconds, which is a week."
        ).ToException();
    }

    /// <summary>For a request with any other source, which would otherwise start a run that was not meant.</summary>
    public static void RefuseAskingSettings(StartRun request)
    {
        Phrase? given = request switch
        {
            { Distinct: true } => (Phrase)$"{AskSetting.Distinct}",
            { BothOrders: true } => (Phrase)$"{AskSetting.BothOrders}",
            { Timeout: not null } => (Phrase)$"{StartRun.TimeoutSetting}",
            { Method: Method.Ask } => "The method ask",
            { Items: { } items } when items.Any(item => item?.Text is not null) => "An item's text",
            _ => null,
        };
        if (given is not null)
            throw new Fault($"{given} applies only to a run that asks.", "Give the source \"ask\".").ToException();
    }

    private static void RefuseListeningSettings(StartRun request)
    {
        var given = request switch
        {
            { Method: not (null or Method.Ask) } => RunSetting.Method,
            { Lanes: not null } => RunSetting.Lanes,
            { BlockSize: not null } => RunSetting.BlockSize,
            { Epsilon: not null } => RunSetting.Epsilon,
            { Delta: not null } => RunSetting.Delta,
            { AdmitNewItems: true } => StartRun.AdmitNewItemsSetting,
            _ => null,
        };
        if (given is not null)
            throw new Fault($"{given} does not apply to a run that asks.", "Leave it out.").ToException();
    }

    public static Formats.Asking.ItemList ItemsOf(ItemEntry[]? entries, string subject)
    {
        if (entries is null || entries.Any(entry => entry is null))
        {
            const string Example = """["a", {"name": "b", "text": "..."}]""";
            throw new Fault($"{subject} needs {SelectionSetting.Items}, a list such as {Example}.").ToException();
        }

        var items = new Formats.Asking.ItemList();
        try
        {
            foreach (var entry in entries)
                items.Add(entry.Name, entry.Text);
            return items;
        }
        catch (BadInputException error)
        {
            throw (error.Fault with { Place = $"Item {items.Count + 1:N0}" }).ToException(error);
        }
    }

    private static Fault? FindTooLarge(AskSettings settings)
    {
        long items = settings.ItemCount;
        var mostSamples = MostPairs / items;
        if (items * items <= MostPairs || settings.Count <= mostSamples || settings.Budget <= MostPairs)
            return null;
        return new Fault(
            $"{settings.Count:N0} samples of {items:N0} items would take more of a node's memory than one run may.",
            $"Use {RunSetting.Count.To($"{mostSamples}")} or less.",
            $"Use {RunSetting.Budget.To($"{MostPairs}")} or less."
        );
    }
}
