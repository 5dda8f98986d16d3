using System.Buffers;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Asking;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>Says how many questions a judge will get about a list of items.</summary>
/// <param name="Source">A file, a folder or a simulation, as the ask command takes it.</param>
/// <param name="Draw">What is to be drawn.</param>
internal sealed record AskPlanRequest(string Source, AskOptions Draw)
{
    /// <summary>Past this, trials with a judge that never varies take seconds.</summary>
    private const int MostItemsForUnvarying = 300;

    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\t|>");

    private static readonly Setting AsAsk = RunSetting.Method.To(Words.Of(Method.Ask));

    private static readonly OptionTable<bool> MethodTable = new OptionTable<bool>(false).Word(
        RunSetting.Method,
        [AsAsk.Value!],
        "INPUT is a list of items: forecast the questions that a judge will get. [default: told from INPUT]",
        (_, _) => true
    );

    /// <summary>Those that only a plan for asking has.</summary>
    public static IReadOnlyList<OptionDefinition> Options { get; } =
    [
        .. MethodTable.Definitions,
        .. AskOptions.Table.Definitions.Where(option =>
            option.Setting == AskSetting.Distinct || option.Setting == AskSetting.BothOrders
        ),
    ];

    /// <summary>Null unless an option, or a folder as the input, shows that items are meant.</summary>
    /// <exception cref="InvalidInputException">Items are meant, but an option is about comparisons.</exception>
    public static AskPlanRequest? IfMeant(IReadOnlyList<string> paths, GivenOptions given)
    {
        var draw = AskOptions.Table.Read(given);
        var isFolder = paths.Count == 1 && Directory.Exists(paths[0]);
        if (!MethodTable.Read(given) && !draw.Distinct && !draw.BothOrders && !isFolder)
            return null;

        if (paths.Count > 1)
            throw Fault.Usage("The items must come from one file, folder or simulation.").ToException();
        if (FindOptionForComparisons(given) is { } option)
            throw Fault.Usage($"{option} does not apply to a list of items.", "Leave it out.").ToException();
        return new AskPlanRequest(paths[0], draw);
    }

    /// <summary>
    /// For an input that could not be read as comparisons. Null unless it looks like a list of items.
    /// </summary>
    public static AskPlanRequest? IfListed(IReadOnlyList<string> paths, GivenOptions given)
    {
        // Only a plain file can be read a second time, and a pipe has no length.
        var isPlainFile = paths is [var path] && path != InputFiles.StandardInput && HasLength(path);
        if (!isPlainFile || FindOptionForComparisons(given) is not null)
            return null;

        try
        {
            // Any text is a list of its lines, but a broken table should get its own error.
            var items = ItemLoader.Load(paths[0], notify: null, CancellationToken.None);
            var likeRows = items.Names.Count(name => name.AsSpan().ContainsAny(Separators));
            return 2 * likeRows < items.Count ? new AskPlanRequest(paths[0], AskOptions.Table.Read(given)) : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    public AskPlanBody Run(Action<Fault> notify)
    {
        var itemCount = ItemLoader.Load(Source, notify, CancellationToken.None).Count;
        var settings = Draw.Resolve(itemCount, parallel: 1, savedSeed: 0);
        var forecasts = new List<JudgeForecast>();
        foreach (var (judge, logStrengths) in Judges(itemCount))
        {
            var forecast = AskForecast.Of(settings, logStrengths);
            forecasts.Add(new JudgeForecast(judge, Rounded(forecast?.Mean), Rounded(forecast?.High)));
        }

        var floor = AskForecast.Floor(settings);
        return new AskPlanBody(Method.Ask, itemCount, Draw.Count, Draw.Distinct, Draw.BothOrders, floor, forecasts);
    }

    private static double? Rounded(double? questions) => questions is { } some ? Math.Round(some) : null;

    private static bool HasLength(string path) => File.Exists(path) && new FileInfo(path).Length > 0;

    private static Setting? FindOptionForComparisons(GivenOptions given)
    {
        var others = PlanRequest.Options.Select(option => option.Setting).Where(setting => setting != RunSetting.Count);
        return others.FirstOrDefault(given.Has);
    }

    private IEnumerable<(string Judge, double[] LogStrengths)> Judges(int itemCount)
    {
        if (SimulationSpec.IsSpec(Source))
        {
            yield return ("as simulated", SimulationSpec.Parse(Source).LogStrengths());
            yield break;
        }

        yield return ("best beats worst 10 to 1", AskForecast.EvenlySpread(itemCount, Math.Log(10)));
        yield return ("best beats worst 1,000 to 1", AskForecast.EvenlySpread(itemCount, Math.Log(1_000)));
        if (itemCount <= MostItemsForUnvarying)
            yield return ("never varies", AskForecast.EvenlySpread(itemCount, logRatio: 50.0 * itemCount));
    }
}
