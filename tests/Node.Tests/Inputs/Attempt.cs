using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats;
using DistributedSampler.Formats.Tests;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Options;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Inputs;

/// <summary>One read of an input as `fit` does it, under settings that go through the real option table.</summary>
internal sealed class Attempt
{
    private readonly List<Fault> _notices = [];

    public Attempt(Stream input, IEnumerable<Setting> settings)
    {
        var given = new GivenOptions([.. settings.Select(setting => setting.To(setting.Value ?? "true"))]);
        var options = InputRequest.From([], given, _notices.Add).Reading with { AllowFractions = true };
        try
        {
            Reading.From(input, options);
        }
        catch (InvalidInputException error)
        {
            Refusal = error.Fault;
        }
    }

    public Reading Reading { get; } = new();

    public Fault? Refusal { get; }

    public List<string> Warnings =>
        [.. _notices.Where(notice => notice.IsWarning).Select(notice => notice.WithFlags())];

    /// <summary>All that the user is told.</summary>
    public string Said => string.Join('\n', Faults.Select(fault => fault.WithFlags()).Append(Reading.Report?.Summary));

    /// <summary>The remedies that can be followed just as they stand, each with its settings.</summary>
    public List<Setting[]> Remedies =>
        [
            .. Faults
                .SelectMany(fault => fault.Remedies)
                .Select(remedy => remedy.Settings.ToArray())
                .Where(settings => settings.Length > 0 && settings.All(IsComplete))
                .DistinctBy(Spell),
        ];

    public IEnumerable<Fault> Faults => Refusal is null ? _notices : [.. _notices, Refusal];

    public static string Spell(Setting[] settings) => string.Join(' ', settings.Select(Worded.Flags.Spell));

    /// <summary>Reads flags such as "--best highest --skip-bad-rows". A value runs to the next flag.</summary>
    public static Setting[] Parse(string flags)
    {
        var words = $" {flags}".Split(" --", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return
        [
            .. words
                .Select(flag => flag.Split(' ', 2))
                .Select(flag => new Setting(flag[0], flag.ElementAtOrDefault(1))),
        ];
    }

    private static bool IsComplete(Setting setting) =>
        setting == ReadSetting.SkipBadRows || setting.Value is not (null or "FIRST,SECOND,TIE");
}
