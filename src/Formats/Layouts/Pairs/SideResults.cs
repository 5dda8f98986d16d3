using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;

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
            var areSpelled = table.Options.Outcomes is not null;
            return Outcome(
                areSpelled ? new(outcome, OutcomeSense.Winner) : OutcomeColumns.Of(table, sides, outcome),
                0
            );
        }

        if (_header.Named(chosen.Scores) is [var first, var second])
            return new Candidate(t => new ScoresLayout(t, sides, ColumnPair.Of(first, second)));
        return _header.Named(chosen.Margin) is { } margin
            ? new Candidate(t => new MarginLayout(t, sides, margin))
            : null;
    }

    private IEnumerable<Candidate> FindUnnamed()
    {
        var scores = ResultPairs.FindScores(_header, sides, pairs);
        var usual = OutcomeColumns.FindUsual(_header, sides);
        var wins = ResultPairs.FindWins(table, sides, pairs);
        bool IsOwn(OutcomeColumn outcome) => scores is not [var only] || !FollowsFromScores(outcome, only);

        // A record of many games and a result of one cannot both be meant, so the two have the same rank.
        var record = ResultPairs.FindWinsAndLosses(_header, sides);
        var outcomes = usual.FindAll(outcome => record?.First != outcome.Column && IsOwn(outcome));
        var firstRank = outcomes.Count > 0 ? 0 : ScoresRank;
        foreach (var (i, outcome) in outcomes.Index())
            yield return Outcome(outcome, _header.Keys[outcome.Column] == _header.Keys[outcomes[0].Column] ? 0 : i);
        foreach (var pair in scores)
            yield return new Candidate(t => new ScoresLayout(t, sides, pair), ScoresRank);
        foreach (var pair in wins)
            yield return Counts(pair, null, firstRank) with
            {
                IsHint = pair.Stem.Contains("winner", StringComparison.Ordinal),
            };

        // Beside a result, wins and losses are a team's record so far.
        if (record is not null && wins.Count == 0 && scores.Count == 0 && outcomes.Count == 0)
            yield return Counts(record, null, firstRank);
        var counts = wins.Where(pair =>
            table.Sample.Column(pair.First).IsNumeric || table.Sample.Column(pair.First).IsFlags
        );
        var counted = counts.SelectMany(pair => pair.Both.Concat(ResultPairs.FindTies(_header, pair)));
        foreach (var hint in FindHints([.. usual.Select(outcome => outcome.Column), .. counted], IsOwn))
            yield return hint with
            {
                IsHint = true,
            };
    }

    private IEnumerable<Candidate> FindHints(int[] taken, Func<OutcomeColumn, bool> isOwn)
    {
        // A pair such as answer_a and answer_b is about each side, but winner_1 and winner_2 may be two verdicts.
        var paired = pairs
            .Where(pair => !pair.Stem.Contains("winner", StringComparison.Ordinal))
            .SelectMany(pair => pair.Both);
        var aboutSides = paired.Where(column =>
            table.Sample.IsBulky(column) || table.Sample.Column(column) is { IsFlags: true } or { IsNumeric: true }
        );
        foreach (
            var outcome in OutcomeColumns
                .FindHinted(table, sides, taken.Concat(aboutSides).Concat(_header.Columns.Where(table.Sample.IsBulky)))
                .Where(isOwn)
        )
            yield return Outcome(outcome, HintRank);
        if (ResultPairs.FindWinsAndTotal(_header, sides) is { } total)
        {
            var ties = ResultPairs.FindTies(_header, total);
            yield return new Candidate(
                t => new WinCountsLayout(t, sides, total, ties, secondIsTotal: true),
                HintRank + 1
            );
        }

        // A margin that is never below zero is the winner's, and says nothing of who that was.
        foreach (
            var margin in _header
                .FindAll(Margins)
                .Where(column => table.Sample.Column(column).Values.Any(value => value < 0))
        )
            yield return new Candidate(t => new MarginLayout(t, sides, margin), HintRank + 2);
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
        var idStem = sides.Stem.Replace("name", "", StringComparison.Ordinal) + "id";
        var isId = _header.Words(outcome.Column) is [_, .., "id"];
        return pairs.Find(pair => isId && pair.Marks == sides.Marks && pair.Stem == idStem) ?? sides;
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

    /// <summary>
    /// Whether a column that would give other results than the scores is only worked out from them: their difference
    /// or sum, the two numbers in some order, or a winner that is left blank or 0 when they are level.
    /// </summary>
    private bool FollowsFromScores(OutcomeColumn outcome, ColumnPair scoreColumns)
    {
        var byOutcome = new OutcomeLayout(table, sides, outcome);
        var byScores = new ScoresLayout(table, sides, scoreColumns);
        var rows = table.Sample.Where(row => byScores.ScoreOf(row) is not null).ToList();
        if (rows.TrueForAll(row => byOutcome.ShareOf(row) == byScores.ShareOf(row)))
            return false;

        bool Always(Func<Row, Score, bool> holds) => rows.TrueForAll(row => holds(row, byScores.ScoreOf(row)!));
        bool Is(Row row, double value) => Numbers.Glance(row[outcome.Column]) == value;
        bool AgreesButOnTies(double shareOnTies) =>
            Always((row, score) => byOutcome.ShareOf(row) == (score.Share == Game.Tie ? shareOnTies : score.Share));

        // Fixtures still to come often stand at 0-0 with no winner.
        var hasRealTie = rows.Exists(row => byScores.ScoreOf(row) is { Share: Game.Tie, First: > 0 });
        return Always((row, score) => Is(row, score.First - score.Second))
            || Always((row, score) => Is(row, score.Second - score.First))
            || Always((row, score) => Is(row, Math.Abs(score.First - score.Second)))
            || Always((row, score) => Is(row, score.First + score.Second))
            || Always(
                (row, score) =>
                    Score.Parse(row[outcome.Column]) is { } text
                    && (text == score || text == new Score(score.Second, score.First))
            )
            || (hasRealTie && AgreesButOnTies(PairLayout.Unplayed))
            || (
                table.Sample.Column(outcome.Column).IsFlags
                && AgreesButOnTies(outcome.Sense == OutcomeSense.SecondWon ? 1 : 0)
            );
    }
}
