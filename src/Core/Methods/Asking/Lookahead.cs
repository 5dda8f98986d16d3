namespace DistributedSampler.Core.Methods.Asking;

/// <summary>
/// Chooses ticks to ask before a walk reaches them. It may look at any answer, since it only decides when a question
/// is put. It also keeps a bound on how many of its questions can still be unread when the next sample comes.
/// </summary>
internal sealed class Lookahead(Clocks clocks, QuestionBook book, AskKernel kernel, int questionsPerPair)
{
    private const int MostCardsAhead = 64;

    /// <summary>The share of a card that a question counts for while it is out.</summary>
    private const double LossChance = 0.5;

    // Unread ticks that were put on the way to an item's next card. Every item but the root draws that card before the
    // next sample, so only one item's share of these can be left then. Any other question may be left.
    private readonly HashSet<int> _towardCards = [];
    private long _mostForOneItem;
    private int _cursor;

    /// <summary>Starts the bound anew after a sample.</summary>
    public void Reset()
    {
        _towardCards.Clear();
        _mostForOneItem = 0;
    }

    public void NoteRead(int tick) => _towardCards.Remove(tick);

    /// <summary>The tick most likely to be needed soon, or <see cref="Tick.None"/> if none is worth asking.</summary>
    /// <param name="needed">The tick that the run waits for.</param>
    /// <param name="samplesLeft">In this epoch, the running attempt's included.</param>
    /// <param name="spare">The most questions that may be unread when the next sample comes.</param>
    /// <param name="passOver">How many of the kernel's first items are to get no question.</param>
    public int Choose(int needed, long samplesLeft, long spare, int passOver)
    {
        // The tick that the run waits for has been put, and will be read.
        var sureToBeRead = (_towardCards.Count + (_towardCards.Contains(needed) ? 0 : 1)) * questionsPerPair;
        var uncertain = book.Put - book.Read - sureToBeRead;
        var mayBeUncertain = _mostForOneItem + uncertain + questionsPerPair <= spare;
        var alongRun = mayBeUncertain && passOver == 0 ? AlongWinningRun() : Tick.None;
        if (alongRun != Tick.None)
            return alongRun;

        var items = kernel.Items;
        var outstanding = book.Put - book.Answered;
        var enoughForJudges = Math.Min(MostCardsAhead, 1 + (2.0 * outstanding / items.Count));
        var furthest = Math.Min(samplesLeft - 1, enoughForJudges);
        var best = (Tick: Tick.None, Distance: double.PositiveInfinity);
        for (var tried = 0; tried < items.Count; tried++)
        {
            _cursor = (_cursor + 1) % items.Count;
            if (_cursor < passOver)
                continue;

            var (tick, distance, unread) = FirstUnasked(items[_cursor], Math.Min(furthest, best.Distance));
            if (tick == Tick.None)
                continue;

            if (distance == 0 && unread + uncertain <= spare)
            {
                _towardCards.Add(tick);
                _mostForOneItem = Math.Max(_mostForOneItem, unread);
                return tick;
            }

            if (distance < best.Distance)
                best = (tick, distance);
        }

        return mayBeUncertain && best.Tick != Tick.None ? best.Tick : Tick.None;
    }

    /// <summary>
    /// A walker that has gone long without a loss will likely go on so, and everything else waits for it.
    /// </summary>
    private int AlongWinningRun()
    {
        var walker = kernel.Walker;
        var index = kernel.Passed(walker);
        var furthest = Math.Min(kernel.WinningRun / 2, MostCardsAhead);
        for (var ahead = 0; ahead < furthest; ahead++)
        {
            index = clocks.After(walker, index);
            ref readonly var tick = ref clocks[index];
            if (tick.Time >= kernel.Deadline || (book.IsAnswered(tick) && tick.IsLostBy(walker)))
                break;
            if (!book.IsPut(tick))
                return index;
        }

        return Tick.None;
    }

    /// <returns>
    /// The item's first tick that has not been put, if it lies no more than <paramref name="furthest"/> cards ahead;
    /// how many cards that is; and the unread questions up to it, its own included.
    /// </returns>
    private (int Tick, double Distance, int Unread) FirstUnasked(int item, double furthest)
    {
        var distance = kernel.HasCard(item) ? 1.0 : 0.0;
        var unread = 0;
        var index = kernel.Passed(item);
        while (distance <= furthest && unread < Survey.LongestWinningRun * (1 + distance) * questionsPerPair)
        {
            index = clocks.After(item, index);
            ref readonly var tick = ref clocks[index];
            unread += tick.IsRead ? 0 : questionsPerPair;
            if (!book.IsPut(tick))
                return (index, distance, unread);

            if (!book.IsAnswered(tick))
                distance += LossChance;
            else if (tick.IsLostBy(item))
                distance++;
        }

        return (Tick.None, distance, unread);
    }
}
