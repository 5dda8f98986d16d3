using DistributedSampler.Core;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.TestSupport;

/// <summary>Words faults with flags, for tests of the layers below the command line.</summary>
internal static class Worded
{
    public static Vocabulary Flags { get; } = new FlagNames();

    public static string WithFlags(this Fault fault) => fault.In(Flags);

    public static string WithFlags(this InvalidInputException error) => error.Fault.In(Flags);

    private sealed class FlagNames : Vocabulary
    {
        public override string Spell(Setting setting) => $"--{setting.Name} {setting.Value}".TrimEnd();
    }
}
