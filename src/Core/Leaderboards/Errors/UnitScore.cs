using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Leaderboards.Errors;

/// <summary>The slopes of one unit's log-likelihood, at a cost that grows with the unit and not the items.</summary>
internal sealed class UnitScore(Information information, UnitEntries units)
{
    private readonly int _itemCount = information.Items.Count;
    private readonly int[] _touched = new int[information.Size];
    private readonly bool[] _isTouched = new bool[information.Size];
    private readonly double[] _slopes = new double[information.Size];
    private readonly double[] _curvatures = new double[information.Size];
    private int _touchedCount;

    /// <summary>For each item and then each term.</summary>
    public double[] Values { get; } = new double[information.Size];

    /// <summary>The places outside which the values are zero.</summary>
    public ReadOnlySpan<int> Touched => _touched.AsSpan(0, _touchedCount);

    /// <summary>Replaces the values with those of one copy of a unit.</summary>
    public void Load(int unit)
    {
        foreach (var place in Touched)
        {
            Values[place] = 0;
            _isTouched[place] = false;
        }

        _touchedCount = 0;
        var likelihood = information.Likelihood;
        for (var entry = units.Starts[unit]; entry < units.Starts[unit + 1]; entry++)
        {
            var members = likelihood.Rows[units.Results[entry]];
            var amount = units.Amounts[entry];
            likelihood.Score(units.Results[entry], _slopes, _curvatures);
            for (var i = 0; i < members.Length; i++)
                Add(members[i], amount * _slopes[i]);
            for (var term = 0; term < information.TermCount; term++)
                Add(_itemCount + term, amount * _slopes[members.Length + term]);
        }
    }

    private void Add(int place, double value)
    {
        Values[place] += value;
        if (_isTouched[place])
            return;
        _isTouched[place] = true;
        _touched[_touchedCount++] = place;
    }
}
