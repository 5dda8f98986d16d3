namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Proposes every way in which the other columns may say how two sides fared.</summary>
/// <param name="table">The header and its first rows.</param>
/// <param name="sides">The items' columns.</param>
/// <param name="pairs">All the pairs of columns that are marked as sides are.</param>
internal sealed class SideResults(Table table, ColumnPair sides, List<ColumnPair> pairs)
{
    private const int ScoresRank = 100;
    private const int HintRank = 200;

    private static readonly WordList Margins = new(
        "margin diff difference scorediff goaldiff pointdiff goaldifference"
    );

    private readonly Header _header = table.Header;

    public IEnumerable<Candidate> Find() => FindNamed() is { } named ? [named] : FindUnnamed();

    private Candidate? FindNamed()
    {
        var chosen = table.Options.Columns;
        if (_header.Named(chosen.Wins) is { } wins)
        {
            var pair = ColumnPair.Of(wins[0], wins[1]);
            return Counts(pair, wins.Length > 2 ? wins[2..] : null, rank: 0);
        }

        if (_header.Named(chosen.Outcome ?? chosen.Winner ?? chosen.Choice) is { } outcome)
        {
            // Spellings that the user lists mean what they are listed for, whatever the column is called.
            var isSpelled = table.Options.Outcomes is not null;
            var column = isSpelled ? new(outcome, OutcomeSense.Winner) : OutcomeColumns.Of(table, sides, outcome);
            return Outcome(column, rank: 0);
        }

        if (_header.Named(chosen.Scores) is [var first, var second])
            return new Candidate(t => new ScoresLayout(t, sides, ColumnPair.Of(first, second)));
        return _header.Named(chosen.Margin) is { } margin
            ? new Candidate(t => new MarginLayout(t, sides, margin))
            : null;
    }

    private IEnumerable<Candidate> FindUnnamed()
    {
        var scores = ResultPairs.FindScores(table, sides, pairs);
        var wins = ResultPairs.FindWins(table, sides, pairs);
        var record = ResultPairs.FindWinsAndLosses(_header, sides);
        var usual = OutcomeColumns.FindUsual(_header, sides);
        var outcomes = usual.FindAll(outcome => outcome.Column != record?.First && !EchoesScores(outcome, scores));
        foreach (var (turn, outcome) in outcomes.Index())
        {
            var sharesBestName = _header.Keys[outcome.Column] == _header.Keys[outcomes[0].Column];
            yield return Outcome(outcome, sharesBestName ? 0 : turn);
        }

        foreach (var pair in scores)
            yield return new Candidate(t => new ScoresLayout(t, sides, pair), ScoresRank);

        // A record of many games and a result of one cannot both be meant, so the two have the same rank.
        var bestRank = outcomes.Count > 0 ? 0 : ScoresRank;
        foreach (var pair in wins)
        {
            var counts = Counts(pair, null, bestRank);
            yield return pair.Mentions("winner") ? Candidate.AsHint(counts) : counts;
        }

        // Beside a result, wins and losses are a team's record so far.
        if (record is not null && wins.Count + scores.Count + outcomes.Count == 0)
            yield return Counts(record, null, bestRank);
        var taken = usual.Select(outcome => outcome.Column).Concat(NoOutcomes(wins));
        var hinted = OutcomeColumns.FindHinted(table, sides, taken).Where(outcome => !EchoesScores(outcome, scores));
        foreach (var hint in hinted.Select(outcome => Outcome(outcome, HintRank)).Concat(FindOtherHints()))
            yield return Candidate.AsHint(hint);
    }

    private bool EchoesScores(OutcomeColumn outcome, List<ColumnPair> scores) =>
        scores is [var only] && new ScoreEchoes(table, sides, outcome, only).ExplainOutcome();

    /// <summary>
    /// Columns whose names may hint at an outcome, but that hold long texts or a figure for each side.
    /// </summary>
    private IEnumerable<int> NoOutcomes(List<ColumnPair> wins)
    {
        bool HoldsFigures(int column) =>
            table.Sample.IsBulky(column) || table.Sample.Column(column) is { IsFlags: true } or { IsNumeric: true };

        // Unlike answer_1 and answer_2, winner_1 and winner_2 may be two verdicts.
        var paired = pairs.Where(pair => !pair.Mentions("winner")).SelectMany(pair => pair.Both);
        var figures = paired.Where(column => OutcomeColumns.IsHinted(_header, column) && HoldsFigures(column));
        var counts = wins.Where(pair => HoldsFigures(pair.First));
        var counted = counts.SelectMany(pair => pair.Both.Concat(ResultPairs.FindTies(_header, pair)));
        return [.. figures, .. counted, .. _header.Columns.Where(table.Sample.IsBulky)];
    }

    private IEnumerable<Candidate> FindOtherHints()
    {
        if (ResultPairs.FindWinsAndTotal(_header, sides) is { } total)
        {
            var ties = ResultPairs.FindTies(_header, total);
            yield return new(t => new WinCountsLayout(t, sides, total, ties, secondIsTotal: true), HintRank + 1);
        }

        // A margin that is never below zero is the winner's, and says nothing of who that was.
        bool IsSigned(int column) => table.Sample.Column(column).Values.Any(value => value < 0);
        foreach (var margin in _header.FindAll(Margins).Where(IsSigned))
            yield return new(t => new MarginLayout(t, sides, margin), HintRank + 2);
    }

    private Candidate Counts(ColumnPair wins, int[]? namedTies, int rank)
    {
        var ties = namedTies ?? ResultPairs.FindTies(_header, wins);
        return new Candidate(t => new WinCountsLayout(t, sides, wins, ties, secondIsTotal: false), rank);
    }

    private Candidate Outcome(OutcomeColumn outcome, int rank) =>
        (table.Options.Grades ?? FindScale(outcome)) is { } scale
            ? new Candidate(t => new GradeLayout(t, sides, outcome.Column, scale), rank)
            : new Candidate(t => new OutcomeLayout(t, sides, outcome) { NamedBy = FindNamedBy(outcome) }, rank);

    /// <summary>A column such as winner_id names a side by its id, where the sides have both names and ids.</summary>
    private ColumnPair FindNamedBy(OutcomeColumn outcome)
    {
        var isId = _header.Words(outcome.Column) is [_, .., "id"];
        return pairs.Find(pair => isId && pair.Marks == sides.Marks && pair.Stem == sides.IdStem) ?? sides;
    }

    /// <summary>Numbers between 1 and 2 lean toward the first side or the second. 1.5 alone is a tie.</summary>
    private GradeScale? FindScale(OutcomeColumn outcome)
    {
        if (table.Options.Outcomes is not null || outcome.Sense != OutcomeSense.Winner)
            return null;
        var values = table.Sample.Column(outcome.Column).Values;
        var isGraded = values.All(value => value is >= 1 and <= 2) && values.Any(value => value is not (1 or 1.5 or 2));
        return isGraded ? new GradeScale(1, 2) : null;
    }
}
