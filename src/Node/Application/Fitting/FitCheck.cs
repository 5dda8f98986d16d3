using DistributedSampler.Core.Data;
using DistributedSampler.Core.Diagnostics;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Inputs;
using DistributedSampler.Node.Application.Planning;

namespace DistributedSampler.Node.Application.Fitting;

/// <summary>Runs the test of the plain model on another core, while the leaderboard is fitted.</summary>
internal sealed class FitCheck
{
    /// <summary>Past so many distinct results, the test would take longer than the fit.</summary>
    private const int MostResults = 250_000;

    private bool _isWeighted;
    private Task<ModelCheck>? _testing;

    /// <summary>Null if the test was not run. Waits for it otherwise.</summary>
    public ModelCheck? Result => _testing?.GetAwaiter().GetResult();

    public Fault? Warning =>
        Result is { IsClearlyViolated: true } test
            ? new Fault(
                $"The votes do not follow the model: {Findings.Misfit(test)}.",
                "Read the strengths as averages, whose intervals may be too narrow.",
                "'dsampler plan' says which richer model would help."
            )
            {
                IsWarning = true,
            }
            : null;

    /// <summary>The same input, watched for weights.</summary>
    public InputRequest Watch(InputRequest input) =>
        input with
        {
            Reading = input.Reading with { OnWeighted = () => _isWeighted = true },
        };

    /// <summary>The test holds only for counts of separate votes. Ties as halves make it more lenient.</summary>
    public void Start(WinCounts wins)
    {
        if (_isWeighted || wins.Rows.Count is 0 or > MostResults)
            return;
        foreach (var count in wins.Counts)
        {
            if (!double.IsInteger(2 * count))
                return;
        }

        _testing = Task.Run(() => ModelCheck.Of(wins));
    }
}
