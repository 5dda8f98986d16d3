namespace DistributedSampler.Core;

/// <summary>Whether a run goes on, or why it ended.</summary>
public enum RunStatus
{
    /// <summary>More samples may come.</summary>
    Running = 0,

    /// <summary>It gave as many samples as were asked for.</summary>
    Completed = 1,

    /// <summary>The input ended.</summary>
    InputExhausted = 2,

    /// <summary>Learning and sampling used the whole budget.</summary>
    BudgetExhausted = 3,

    /// <summary>It was told to stop.</summary>
    Cancelled = 4,
}
