using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Cli;

/// <summary>Words settings as flags, with values that can be pasted into a POSIX shell.</summary>
internal sealed class FlagVocabulary : Vocabulary
{
    public static FlagVocabulary Instance { get; } = new();

    /// <summary>Tells stderr of something that does not stop the command.</summary>
    public static void Tell(Fault notice) =>
        ProgressBar.Say((notice.IsWarning ? "warning: " : "") + notice.In(Instance));

    public override string Spell(Setting setting) =>
        setting.Value is { } value
            ? $"--{setting.Name} {SafeText.ForTerminal(SafeText.ForShell(value))}"
            : $"--{setting.Name}";
}
