using System.Runtime.CompilerServices;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Layouts.Checks;

/// <summary>
/// Tells, in constant memory, whether every game has come as often from one side as from the other. Each adds a hash of
/// its result to a sum, or takes it away if its sides are the other way round.
/// </summary>
internal sealed class MirrorBalance
{
    /// <summary>Fewer games, or fewer pairs of items, may well balance by chance.</summary>
    private const int LeastGames = 8;

    private ulong _sum;
    private long _games;
    private int _highestItem;

    /// <summary>Whether the matter has been dealt with, or the user has been told of it.</summary>
    public bool IsSettled { get; set; }

    public bool IsBalanced => _games > 0 && _sum == 0;

    public static void Warn(ReadContext context, string cause)
    {
        context.Mirror.IsSettled = true;
        context.WarnOnce(
            "mirror",
            $"{cause}, so the rows may mirror each other. If they do, "
                + $"each game is counted twice and the results look surer than they are.",
            $"To count each once, use {ReadSetting.MirroredRows.To("merge")}.",
            $"If they are separate games, {ReadSetting.MirroredRows.To("keep")} says so."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Game game)
    {
        // Either order is as likely as the other, so arithmetic is quicker than a branch.
        var turned = game.First < game.Second ? 0 : 1;
        var swap = (game.First ^ game.Second) * turned;
        var low = game.First ^ swap;
        var high = game.Second ^ swap;
        var share = (float)Math.Abs(turned - game.Share);
        var result =
            ((ulong)BitConverter.SingleToUInt32Bits(share) << 32) | BitConverter.SingleToUInt32Bits((float)game.Count);
        var hash = Mix(Mix(((ulong)(uint)low << 32) | (uint)high) + result);
        _sum += hash * (ulong)(1L - (2 * turned));
        _games++;
        _highestItem = Math.Max(_highestItem, high);
    }

    public void Finish(ReadContext context)
    {
        var isNoChance = _games >= LeastGames && _highestItem > 1;
        if (IsBalanced && isNoChance && !IsSettled && context.Options.MergesMirroredRows is null)
            Warn(context, "every result comes again with the two sides swapped");
    }

    private static ulong Mix(ulong value)
    {
        var product = value * 0x9E3779B97F4A7C15;
        return (product ^ (product >> 29)) * 0xBF58476D1CE4E5B9;
    }
}
