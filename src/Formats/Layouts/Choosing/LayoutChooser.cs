using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts.Pairs;
using DistributedSampler.Formats.Layouts.Sets;

namespace DistributedSampler.Formats.Layouts.Choosing;

/// <summary>The reading that won.</summary>
/// <param name="Winner">Its trial.</param>
/// <param name="Others">The other readings of its kind that also fit the rows.</param>
internal sealed record Choice(Trial Winner, List<Trial> Others);

/// <summary>
/// Weighs the readings that fit a header on its first rows. The names give their order, and the first that the rows
/// bear out wins, unless another has as good a claim and gives other results.
/// </summary>
internal sealed class LayoutChooser(Table table, RowCursor cursor)
{
    /// <summary>
    /// The first reading that the names call for, which is also the one to report faults by if none fits.
    /// </summary>
    private Choice? _expected;

    /// <summary>Null if there is no reading.</summary>
    public Choice? Choose()
    {
        foreach (var finder in LayoutFinders.For(table))
        {
            var earlier = _expected?.Winner;
            if (earlier is not null && !MayTakeOver(finder, earlier))
                break;
            var trials = Propose(finder).ConvertAll(candidate => Trial.Run(candidate, table, cursor));
            var fitting = trials.FindAll(trial => trial.Fits);
            var named = trials.Find(trial => !trial.Candidate.IsHint || trial.Fits || trial.IsInDoubt);
            if (named is not null)
                _expected ??= new Choice(named, fitting.FindAll(trial => trial != named && !trial.IsEmpty));
            var winner = fitting.Find(trial => !trial.IsEmpty && (earlier is null || IsFlawless(trial)));
            if (winner is null)
                continue;
            var choice = new Choice(winner, fitting.FindAll(trial => trial != winner && !trial.IsEmpty));
            RefuseIfContested(choice);
            TellOfPassedOver(winner);
            return choice;
        }

        return _expected;
    }

    /// <summary>Whether the names speak for another reading as much as for the winner.</summary>
    public static bool IsRival(Choice choice, Trial other) => other.Candidate.Rank == choice.Winner.Candidate.Rank;

    public static BadInputException Contested(Layout one, Layout other, string? place)
    {
        var header = one.Table.Header;
        string Own(Layout layout, Layout rival)
        {
            var own = layout.Columns.Except(rival.Columns).ToList();
            return header.QuoteSome(own.Count > 0 ? own : layout.Columns, 2);
        }

        var where = place is null ? "" : $", first at {place}";
        Phrase[] offers = [.. one.Offer(), .. other.Offer()];
        var areTwins = one.Columns.Except(other.Columns).Any(header.IsRepeated);
        var subject = areTwins ? "two columns of one name," : "both";
        return new BadInputException(
            $"{subject} {Own(one, other)} and {Own(other, one)} could give the result, and they differ{where}.",
            offers
        );
    }

    /// <summary>
    /// A reading of another kind takes over only from one that has plainly failed, and must be flawless.
    /// </summary>
    private static bool MayTakeOver(LayoutFinder finder, Trial earlier) =>
        (earlier.IsRefuted || earlier.IsEmpty) && !LayoutFinders.ByRowsAlone.Contains(finder);

    private static bool IsFlawless(Trial trial) => trial.BadRows.Count == 0 && trial.Comparisons > 0;

    /// <summary>
    /// A fault in the names, such as a column twice, counts only while no earlier kind has a reading.
    /// </summary>
    private List<Candidate> Propose(LayoutFinder finder)
    {
        try
        {
            return LayoutFinders.Propose(finder, table);
        }
        catch (BadInputException) when (_expected is not null)
        {
            return [];
        }
    }

    private void RefuseIfContested(Choice choice)
    {
        var winner = choice.Winner;
        foreach (var other in choice.Others)
        {
            if (winner.Layout is PairLayout pairs && pairs.AsWitness(other.Layout) is { } witness)
                RefuseIfContradicted(pairs, witness, IsRival(choice, other), other.Candidate.IsHint);
            else if (IsRival(choice, other) && !Agree(winner, other))
                throw Contested(winner.Layout, other.Layout, null);
        }
    }

    /// <summary>Sets that are not yet complete show no agreement.</summary>
    private bool Agree(Trial one, Trial other) =>
        one.AgreesWith(other) && (one.Layout is not LongLayout || one.Comparisons > 0 || table.Sample.Count == 0);

    /// <summary>
    /// A rival must agree on every row. Any other result only wins a hearing against numbers or words that might be
    /// meant the other way round, when it contradicts most of them.
    /// </summary>
    private void RefuseIfContradicted(PairLayout winner, PairLayout other, bool isRival, bool isHint)
    {
        var differing = table.Sample.Where(row => winner.ShareOf(row) != other.ShareOf(row)).ToList();
        if (differing.Count == 0)
            return;
        var reversed = differing.Count(row => winner.ShareOf(row) + other.ShareOf(row) == 1);
        var decided = table.Sample.Count(row => winner.ShareOf(row) is 0 or 1 && other.ShareOf(row) is 0 or 1);
        var mayBeReversed = !isHint && winner is OutcomeLayout && 2 * reversed > decided && !winner.IsOutspoken;
        if (isRival || mayBeReversed)
            throw Contested(winner, other, (differing[0] as HeldRow)?.Place);
    }

    private void TellOfPassedOver(Trial winner)
    {
        var expected = _expected!.Winner;
        if (expected == winner || expected.IsEmpty)
            return;
        var fault = expected.FatalFault ?? expected.BadRows.First!;
        var place = fault.Place is null ? "" : $"at {fault.Place}, ";
        table.Context.Warn(
            "passed over",
            $"the header suggests {expected.Layout.Description}, but the rows do not: {place}{fault.Cause}"
        );
    }
}
