using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Core.Slices;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Reporting;

/// <summary>
/// Spells the <c>sample</c> command that gives a report's samples again. A report is made to be sent to others, so the
/// command holds no folder and no store.
/// </summary>
internal sealed class RepeatCommandBuilder
{
    private const string PipedName = "piped-input";

    private readonly Dictionary<string, string> _nameByPath = [];
    private readonly List<string> _preparations = [];

    private RepeatCommandBuilder() { }

    /// <param name="paths">The report's inputs.</param>
    /// <param name="given">Its options. Every one that bears on the samples is passed on.</param>
    /// <param name="run">What the defaults came to.</param>
    public static RepeatCommand Build(IReadOnlyList<string> paths, GivenOptions given, RunSpec run)
    {
        var builder = new RepeatCommandBuilder();
        string[] inputs = [.. paths.Select(path => SimulationSpec.IsSpec(path) ? path : builder.NameFor(path))];
        string[] words = ["dsampler", "sample", .. inputs, .. SettingsOf(given, run).SelectMany(builder.WordsOf)];
        if (builder._nameByPath.Count > 0)
            builder._preparations.Add("Run it in a folder that holds the same input.");
        return new RepeatCommand(string.Join(' ', words.Select(SafeText.ForShell)), [.. builder._preparations]);
    }

    private static IEnumerable<Setting> SettingsOf(GivenOptions given, RunSpec run)
    {
        List<Setting> resolved =
        [
            RunSetting.Method.To(Words.Of(run.Settings.Method)),
            RunSetting.Seed.To($"{run.Seed}"),
        ];
        if (run.Settings.Budget is { } budget)
            resolved.Add(RunSetting.Budget.To($"{budget}"));
        var shared = given.Among(SampleRequest.Options.Except(LocalOptions.Table.Definitions)).All;
        return resolved.Concat(shared.Where(setting => !resolved.Exists(known => known.Name == setting.Name)));
    }

    private string[] WordsOf(Setting setting)
    {
        var flag = "--" + setting.Name;
        if (setting.Name == SliceSetting.Aliases.Name)
            return [flag, NameFor(setting.Value!)];
        var kind = SampleRequest.Options.First(option => option.Name == setting.Name).Kind;
        if (kind != OptionKind.Switch)
            return [flag, setting.Value!];
        return setting.Value == "true" ? [flag] : [];
    }

    private string NameFor(string path)
    {
        if (_nameByPath.TryGetValue(path, out var known))
            return known;

        // A pipe cannot be read again, and sample would take one as a stream.
        var isPipe = path == InputFiles.StandardInput || InputFiles.IsPipe(path);
        var own = isPipe ? PipedName : Path.GetFileName(path);
        var name = own;
        for (var number = 2; _nameByPath.ContainsValue(AsArgument(name)); number++)
            name = $"{number}-{own}";

        if (isPipe)
            _preparations.Add($"First save what was piped in as {name}.");
        else if (name != own)
            _preparations.Add($"First copy the next file called {own} to {name}.");
        return _nameByPath[path] = AsArgument(name);
    }

    /// <summary>Without its folder, a name may read as a flag, a simulation or a file of arguments.</summary>
    private static string AsArgument(string name) =>
        name is ['-' or '@', ..] || SimulationSpec.IsSpec(name) ? "./" + name : name;
}
