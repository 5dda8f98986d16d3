using DistributedSampler.Core;

namespace DistributedSampler.Node.Application.Planning;

/// <summary>The questions that a draw from a list of items will take.</summary>
/// <param name="Method">Always ask.</param>
/// <param name="Items">How many there are.</param>
/// <param name="Count">The samples wanted.</param>
/// <param name="Distinct">Whether no item is drawn twice.</param>
/// <param name="BothOrders">Whether each pair is asked both ways.</param>
/// <param name="Floor">No exact method can take fewer questions.</param>
/// <param name="Forecasts">One for each kind of judge, the usual one first.</param>
internal sealed record AskPlanBody(
    Method Method,
    int Items,
    long Count,
    bool Distinct,
    bool BothOrders,
    double Floor,
    IReadOnlyList<JudgeForecast> Forecasts
);

/// <param name="Judge">How sure it is of its preferences.</param>
/// <param name="Questions">For the whole draw, on average; null if a trial had to be given up.</param>
/// <param name="QuestionsHigh">Nine trials in ten took no more.</param>
internal sealed record JudgeForecast(string Judge, double? Questions, double? QuestionsHigh);
