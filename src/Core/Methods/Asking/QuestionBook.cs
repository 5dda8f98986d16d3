using DistributedSampler.Core.Data;

namespace DistributedSampler.Core.Methods.Asking;

/// <summary>An epoch's ticks as questions: their ids, and which have been put, answered and read.</summary>
internal sealed class QuestionBook(AskSettings settings, AskEpoch epoch, Clocks clocks)
{
    /// <summary>
    /// An id is its epoch's number times this, plus the question's place in the stream, counted from 1.
    /// </summary>
    private const long IdsInEpoch = 100_000_000;

    private readonly int _orders = settings.QuestionsPerPair;
    private readonly int _allOrders = (1 << settings.QuestionsPerPair) - 1;

    public long Put { get; private set; }

    public long Answered { get; private set; }

    public long Read { get; private set; }

    /// <summary>Answers among those read that were ties in themselves, rather than by disagreeing.</summary>
    public long ReadTies { get; private set; }

    public bool IsPut(in Tick tick) => tick.PutOrders == _allOrders;

    public bool IsAnswered(in Tick tick) => tick.AnsweredOrders == _allOrders;

    /// <summary>The tick's next question. With both orders it has two.</summary>
    public Question PutNext(int tick)
    {
        var order = clocks[tick].PutOrders & 1;
        MarkPut(tick, order);
        return QuestionOf(tick, order);
    }

    /// <summary>The tick and order that an id stands for; null if it is not of this epoch, or has its answer.</summary>
    public (int Tick, int Order)? FindUnanswered(long id)
    {
        var place = id - (epoch.Number * IdsInEpoch) - 1;
        if (id < 1 || place < 0 || place >= 2L * Clocks.MostTicks * _orders)
            return null;

        var tick = (int)(place / _orders);
        var order = (int)(place % _orders);
        var isAnswered = tick < clocks.Generated.Length && (clocks[tick].AnsweredOrders & (1 << order)) != 0;
        return isAnswered ? null : (tick, order);
    }

    public Question QuestionOf(int tick, int order)
    {
        var id = (epoch.Number * IdsInEpoch) + ((long)tick * _orders) + order + 1;
        var first = epoch.Items[clocks[tick].First];
        var second = epoch.Items[clocks[tick].Second];
        return order == 0 ? new Question(id, first, second) : new Question(id, second, first);
    }

    public void Record(int index, int order, Verdict verdict)
    {
        // After a restart, the book does not know that it was put.
        MarkPut(index, order);

        ref var tick = ref clocks[index];
        var inTickOrder = order == 0 ? verdict : Opposite(verdict);
        var agrees = tick.AnsweredOrders == 0 || tick.Verdict == inTickOrder;
        tick.Verdict = agrees ? inTickOrder : Verdict.Tie;
        tick.AnsweredOrders |= (byte)(1 << order);
        if (verdict == Verdict.Tie)
            tick.TieAnswers++;
        Answered++;
    }

    public void MarkRead(int tick)
    {
        clocks[tick].IsRead = true;
        Read += _orders;
        ReadTies += clocks[tick].TieAnswers;
    }

    /// <summary>
    /// The results for the learner. It sees only what attempts read: which other answers have come is up to the judges.
    /// </summary>
    public (WinCounts Wins, long Ties) ReadResults()
    {
        var wins = new BlockBuilder();
        var ties = 0L;
        foreach (ref readonly var tick in clocks.Generated)
        {
            if (!tick.IsRead)
                continue;

            var verdict = tick.IsReversed ? Opposite(tick.Verdict) : tick.Verdict;
            if (verdict == Verdict.First)
                wins.AddPair(tick.First, tick.Second);
            else if (verdict == Verdict.Second)
                wins.AddPair(tick.Second, tick.First);
            else
                ties++;
        }

        return (WinCounts.Of(wins.Build(), epoch.Items.Length), ties);
    }

    private void MarkPut(int tick, int order)
    {
        var bit = (byte)(1 << order);
        Put += (clocks[tick].PutOrders & bit) == 0 ? 1 : 0;
        clocks[tick].PutOrders |= bit;
    }

    private static Verdict Opposite(Verdict verdict) =>
        verdict switch
        {
            Verdict.First => Verdict.Second,
            Verdict.Second => Verdict.First,
            _ => Verdict.Tie,
        };
}
