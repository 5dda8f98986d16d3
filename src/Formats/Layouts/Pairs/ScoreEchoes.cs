using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>
/// Tells when a column that seems to contradict the scores is only worked out from them: their difference or sum, the
/// two numbers in some order, or a winner that is left blank or 0 when they are level.
/// </summary>
internal sealed class ScoreEchoes
{
    private readonly Table _table;
    private readonly OutcomeColumn _outcome;
    private readonly OutcomeLayout _byOutcome;
    private readonly ScoresLayout _byScores;
    private readonly List<Row> _rows;

    public ScoreEchoes(Table table, ColumnPair sides, OutcomeColumn outcome, ColumnPair scores)
    {
        _table = table;
        _outcome = outcome;
        _byOutcome = new OutcomeLayout(table, sides, outcome);
        _byScores = new ScoresLayout(table, sides, scores);
        _rows = [.. table.Sample.Where(row => _byScores.ScoreOf(row) is not null)];
    }

    public bool ExplainOutcome()
    {
        if (_rows.TrueForAll(row => _byOutcome.ShareOf(row) == _byScores.ShareOf(row)))
            return false;
        return IsAlways(score => score.First - score.Second)
            || IsAlways(score => score.Second - score.First)
            || IsAlways(score => Math.Abs(score.First - score.Second))
            || IsAlways(score => score.First + score.Second)
            || _rows.TrueForAll(RepeatsScore)
            || IsBlankForTies()
            || IsFalseForTies();
    }

    private Score ScoreOf(Row row) => _byScores.ScoreOf(row)!;

    private bool IsAlways(Func<Score, double> value) =>
        _rows.TrueForAll(row => Numbers.Glance(row[_outcome.Column]) == value(ScoreOf(row)));

    private bool RepeatsScore(Row row)
    {
        var score = ScoreOf(row);
        var written = Score.Parse(row[_outcome.Column]);
        return written == score || written == new Score(score.Second, score.First);
    }

    /// <summary>Fixtures still to come often stand at 0-0 with no winner, so some other tie must show it.</summary>
    private bool IsBlankForTies() =>
        _rows.Exists(row => ScoreOf(row) is { Share: Game.Tie, First: > 0 }) && AgreesButForTies(PairLayout.Unplayed);

    private bool IsFalseForTies()
    {
        var shareIfFalse = _outcome.Sense == OutcomeSense.SecondWon ? 1 : 0;
        return _table.Sample.Column(_outcome.Column).IsFlags && AgreesButForTies(shareIfFalse);
    }

    private bool AgreesButForTies(double shareForTies) =>
        _rows.TrueForAll(row =>
        {
            var share = ScoreOf(row).Share;
            return _byOutcome.ShareOf(row) == (share == Game.Tie ? shareForTies : share);
        });
}
