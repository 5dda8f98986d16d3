using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>Warns of items whose names say that they are none. They stay, since NA is also Namibia.</summary>
internal static class SuspectNames
{
    private const int LongestWord = 12;

    private static readonly WordList Nobody = new(
        "bye tba unknown undefined missing nobody #ref! #value! (blank) (null)"
    );
    private static readonly WordList Ties = new("draw tie tied");

    public static void Check(ReadContext context, string name)
    {
        if (name.Length > LongestWord || context.Options.MeansMissing(name))
            return;
        var isTie = Ties.Matches(name);
        if (!isTie && !Numbers.IsMissing(name) && !Nobody.Matches(name))
            return;
        var meaning = isTie ? "a tie" : "that a name is missing";
        context.Warn(
            "suspect name",
            $"{SafeText.Quote(name)}, first at {context.Place?.Invoke()}, is read as an item, "
                + $"though it may mean {meaning}.",
            $"If it is no item, use {context.Options.AlsoMissing(name)}."
        );
    }
}
