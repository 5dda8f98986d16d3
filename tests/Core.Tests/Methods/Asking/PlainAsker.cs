using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Core.Tests.Methods.Asking;

public enum Mistake
{
    None,
    RootWithoutJoining,
    BranchesLeftOutOfHeight,
    FixedStopTime,
    SharedQuestionAskedAgain,
}

/// <summary>
/// The method as docs/algorithms.md states it, with no regard for speed, and with a mistake if wanted.
/// </summary>
internal sealed class PlainAsker(long seed, AskEpoch epoch, Func<Question, Verdict> judge, Mistake mistake)
{
    private readonly Clocks _clocks = new(seed, epoch);
    private readonly double[] _positions = new double[epoch.Items.Length];
    private readonly int[] _passed = [.. epoch.Items.Select(_ => Tick.None)];
    private readonly Dictionary<int, Verdict> _answers = [];
    private readonly Dictionary<int, double> _depths = [];
    private double _erased;

    public int Questions => _answers.Count;

    public IEnumerable<int> Samples()
    {
        var stopTimes = SplitMix.For(seed, Purpose.StopTime);
        for (var attempt = 0UL; ; attempt++)
        {
            var unit = mistake == Mistake.FixedStopTime ? 0.5 : SplitMix.ToUnit(stopTimes[attempt]);
            if (Attempt(unit * epoch.Horizon) is { } sample)
                yield return sample;
        }
    }

    private int? Attempt(double stopTime)
    {
        int[] order = [.. epoch.Items.OrderBy(item => _positions[item])];
        var first = order.MaxBy(item => epoch.Strengths[item]);
        _erased = 0;
        _depths.Clear();

        var (firstPath, _) = Walk(first, stopTime);
        var root = firstPath[^1].Item;
        var height = 0.0;
        foreach (var (item, held) in firstPath)
        {
            height += held;
            _depths[item] = height;
        }

        if (mistake == Mistake.RootWithoutJoining)
            return root;

        foreach (var start in order.Where(item => !_depths.ContainsKey(item)))
        {
            var countsBranches = mistake != Mistake.BranchesLeftOutOfHeight;
            var (path, junction) = Walk(start, countsBranches ? epoch.Horizon - _depths[first] : double.MaxValue);
            if (junction is null)
                return null;

            var depth = _depths[junction.Value];
            foreach (var (item, held) in Enumerable.Reverse(path))
            {
                depth += held;
                _depths[item] = depth;
            }

            height = countsBranches ? Math.Max(height, depth) : height;
            if (_erased + height >= epoch.Horizon)
                return null;
        }

        return root;
    }

    /// <summary>Follows cards to the tree, or until the erased time and the path's reach the limit.</summary>
    private (List<(int Item, double Held)> Path, int? Junction) Walk(int item, double limit)
    {
        var path = new List<(int Item, double Held)>();
        while (!_depths.ContainsKey(item))
        {
            var loop = path.FindIndex(step => step.Item == item);
            if (loop >= 0)
            {
                _erased += path.Skip(loop).Sum(step => step.Held);
                path.RemoveRange(loop, path.Count - loop);
                if (_erased + _depths.Values.DefaultIfEmpty().Max() >= epoch.Horizon)
                    return (path, null);
            }

            var (winner, held) = NextCard(item, limit - _erased - path.Sum(step => step.Held));
            path.Add((item, held));
            if (winner is null)
                return (path, null);
            item = winner.Value;
        }

        return (path, item);
    }

    private (int? Winner, double Held) NextCard(int item, double longest)
    {
        while (true)
        {
            var index = _clocks.After(item, _passed[item]);
            var tick = _clocks[index];
            var held = Math.Min(longest, tick.Time - _positions[item]);
            if (held == longest)
            {
                _positions[item] += held;
                return (null, held);
            }

            _passed[item] = index;
            var question = new Question(index + 1, tick.First, tick.Second);
            if (!_answers.ContainsKey(index))
                _answers[index] = judge(question);
            else if (mistake == Mistake.SharedQuestionAskedAgain)
                _answers[index] = judge(question with { Id = -question.Id });

            if (_answers[index] == (item == tick.First ? Verdict.Second : Verdict.First))
            {
                _positions[item] += held;
                return (tick.Other(item), held);
            }
        }
    }
}
