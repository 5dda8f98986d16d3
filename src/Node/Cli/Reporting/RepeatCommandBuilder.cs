using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.Node.Application.Reports;
using DistributedSampler.Node.Application.Sampling;

namespace DistributedSampler.Node.Cli.Reporting;

/// <summary>Spells the <c>sample</c> command that gives a report's samples again.</summary>
internal static class RepeatCommandBuilder
{
    /// <param name="paths">The report's inputs.</param>
    /// <param name="given">Its options. Every one that it shares with <c>sample</c> is passed on.</param>
    /// <param name="run">What the defaults came to.</param>
    public static RepeatCommand Build(IReadOnlyList<string> paths, GivenOptions given, RunSpec run)
    {
        List<string> words = ["dsampler", "sample"];
        List<string> piped = [];
        foreach (var path in paths)
        {
            // A pipe cannot be read again, and sample would take one as a stream.
            var isPipe = !SimulationSpec.IsSpec(path) && (path == InputFiles.StandardInput || InputFiles.IsPipe(path));
            if (isPipe)
                piped.Add(piped.Count == 0 ? "piped-input" : $"piped-input-{piped.Count + 1}");
            words.Add(isPipe ? piped[^1] : path);
        }

        List<Setting> resolved =
        [
            RunSetting.Method.To(Words.Of(run.Settings.Method)),
            RunSetting.Seed.To($"{run.Seed}"),
        ];
        if (run.Settings.Budget is { } budget)
            resolved.Add(RunSetting.Budget.To($"{budget}"));
        var shared = given.Among(SampleRequest.Options).All;
        var others = shared.Where(setting => !resolved.Exists(known => known.Name == setting.Name));
        words.AddRange(resolved.Concat(others).SelectMany(WordsOf));
        return new RepeatCommand(string.Join(' ', words.Select(SafeText.ForShell)), [.. piped]);
    }

    private static string[] WordsOf(Setting setting)
    {
        var kind = SampleRequest.Options.First(option => option.Name == setting.Name).Kind;
        if (kind != OptionKind.Switch)
            return ["--" + setting.Name, setting.Value!];
        return setting.Value == "true" ? ["--" + setting.Name] : [];
    }
}
