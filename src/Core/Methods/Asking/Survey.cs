namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// Ends an epoch that gave no sample by reading up to each item's next card. Failed attempts reach few of the items,
/// and the learner needs to have seen them all. It also leaves unread no question that a sample would have read, on
/// which the budget's spare part relies.
/// </summary>
internal sealed class Survey(Clocks clocks, AskKernel kernel)
{
    /// <summary>The most unread ticks that are spent on finding one item's card. It may be unbeaten.</summary>
    public const int LongestWinningRun = 6;

    private int? _passed;
    private int _newlyRead;

    /// <summary>How many of the kernel's items it has finished with.</summary>
    public int Done { get; private set; }

    /// <summary>The tick to read before the next call, or <see cref="Tick.None"/> at the end.</summary>
    public int Needed { get; private set; } = Tick.None;

    public void Advance()
    {
        while (Done < kernel.Items.Count)
        {
            var item = kernel.Items[Done];
            var next = clocks.After(item, _passed ?? kernel.Passed(item));
            if (!clocks[next].IsRead)
            {
                Needed = next;
                return;
            }

            _passed = next;
            _newlyRead += next == Needed ? 1 : 0;
            Needed = Tick.None;
            if (clocks[next].IsLostBy(item) || _newlyRead == LongestWinningRun)
            {
                Done++;
                _passed = null;
                _newlyRead = 0;
            }
        }
    }
}
