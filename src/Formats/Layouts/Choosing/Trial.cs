using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Pairs;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>What comes of reading the first rows in one way. The user's sink and names hear nothing of it.</summary>
internal sealed class Trial : IComparisonSink
{
    /// <summary>A reading that fails so often has lost, and each failure takes time.</summary>
    private const int MostFaults = 120;

    private readonly ItemNames _names = new();
    private readonly List<int> _winners = [];
    private readonly List<int> _orders = [];
    private readonly ReadContext _context;

    private Trial(Candidate candidate, Table table, RowCursor cursor)
    {
        var options = table.Options with
        {
            AllowFractions = true,
            ReadsToEnd = true,
            SkipBadRows = true,
            UnrankedComeLast = false,
            Notify = null,
            OnGroupedByResult = null,
        };
        _context = new ReadContext("", options, _names, this) { Place = () => cursor.Place };
        Candidate = candidate;
        Layout = candidate.Make(new Table(table.Header, _context, table.Numbers, table.Sample));
    }

    public Candidate Candidate { get; }

    /// <summary>The layout that was tried. It is good only for asking about.</summary>
    public Layout Layout { get; }

    /// <summary>A fault that ended the trial.</summary>
    public Fault? FatalFault { get; private set; }

    public BadRows BadRows => _context.BadRows;

    public int Comparisons => _winners.Count;

    /// <summary>Whether each game came once from each side.</summary>
    public bool IsMirrored => _context.Mirror.IsBalanced;

    /// <summary>Whether it read the rows, but for a slip here and there.</summary>
    public bool Fits => FatalFault is null && 10 * BadRows.Count <= Attempts;

    /// <summary>Whether it failed on half of the rows or more.</summary>
    public bool IsRefuted => FatalFault is not null || (BadRows.Count > 0 && 2 * BadRows.Count >= Attempts);

    /// <summary>Whether it found only rows with no result, as it would in a column that was never filled in.</summary>
    public bool IsEmpty => Comparisons == 0 && Skips > 0 && BadRows.Count == 0 && FatalFault is null;

    /// <summary>Whether it read pairs well until it met a cell that may mean two things.</summary>
    public bool IsInDoubt => FatalFault is not null && BadRows.Count == 0 && Layout is PairLayout;

    private long Skips { get; set; }

    private long Attempts => Comparisons + Skips;

    public static Trial Run(Candidate candidate, Table table, RowCursor cursor)
    {
        var trial = new Trial(candidate, table, cursor);
        var held = cursor.Held;
        try
        {
            trial.Read(table.Sample, cursor);
        }
        catch (BadInputException error)
        {
            trial.FatalFault = error.Fault;
        }

        cursor.Held = held;
        trial.BadRows.Among = trial.Attempts;
        return trial;
    }

    /// <summary>Whether two readings found the same winners, and the same orders where both found rankings.</summary>
    public bool AgreesWith(Trial other) =>
        _winners.SequenceEqual(other._winners)
        && (_orders.Count == 0 || other._orders.Count == 0 || _orders.SequenceEqual(other._orders));

    public void AddPair(int winner, int loser, double count) => _winners.Add(Code(winner));

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => _winners.Add(Code(winnerFirst[0]));

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count)
    {
        _winners.Add(Code(bestFirst[0]));
        foreach (var item in bestFirst)
            _orders.Add(Code(item));
    }

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count) =>
        AddRanking(bestFirst, count);

    public void AddTie(int first, int second, double count) => _winners.Add(0);

    public void Skip(long count) => Skips++;

    public void Flush() { }

    /// <summary>Stands for an item in every trial, though its id may differ between them.</summary>
    private int Code(int item) => _names[item].GetHashCode(StringComparison.Ordinal);

    private void Read(Sample sample, RowCursor cursor)
    {
        var shape = new RowShape(Layout, cursor);
        foreach (var row in sample.Where(shape.IsData))
        {
            if (BadRows.Count >= MostFaults)
                return;
            cursor.Held = row as HeldRow;
            try
            {
                shape.Check(row);
                Layout.Read(row);
            }
            catch (BadRowException error)
            {
                _context.Reject(error);
            }
        }

        if (sample.IsWhole)
            Layout.Finish();
        else
            Layout.BreakOff();
    }
}
