using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>
/// Watches the spellings that were taken as outcomes. It tells the user of each convention that had to be assumed,
/// and refuses spellings that belong to different ones.
/// </summary>
internal sealed class OutcomeConventions(Table table, ColumnPair sides, OutcomeColumn column)
{
    private static readonly WordList Grounds = new("home host");
    private static readonly WordList SideNamers = new(
        "winner choice chosen selected selection preferred preference pick"
    );

    private readonly HashSet<double> _numbers = [];
    private readonly HashSet<string> _notes = [];
    private bool _sawBelowOne;
    private bool _sawAboveOne;
    private bool _sawX;

    /// <summary>A remedy for when nothing more is known of the spellings.</summary>
    public static Phrase AnyRemedy =>
        $"Say how outcomes are written with {ReadSetting.Outcomes.To("FIRST,SECOND,TIE")}.";

    private string First => table.Header.Quote(sides.First);

    private string Second => table.Header.Quote(sides.Second);

    /// <summary>
    /// Whether the side that comes first by its name comes second in the file, and the user has not chosen.
    /// </summary>
    private bool IsListedBackwards => sides.First > sides.Second && table.Options.Columns.Sides is null;

    /// <summary>Remedies for a cell that is no outcome, from what else its column holds.</summary>
    public Phrase[] RemediesFor(ReadOnlySpan<char> cell)
    {
        var values = table.Sample.Column(column.Column).Values;
        if (Numbers.Glance(cell) is null || values.Distinct().Count() < 3 || table.Options.Outcomes is not null)
            return ["Correct it.", AnyRemedy];
        var least = values.Min();
        var most = values.Max();
        var remedies = new List<Phrase>();
        if (least < 0 && most > 0)
        {
            remedies.Add($"If a number above zero is a win for {First}, use {Margin(sides.First, sides.Second)}.");
            remedies.Add($"If it is a win for {Second}, use {Margin(sides.Second, sides.First)}.");
            return [.. remedies];
        }

        if (values.Distinct().Order().SequenceEqual([1, 2, 3]))
            remedies.Add(
                $"If 1 is a win for {First}, 2 for {Second} and 3 a tie, use {ReadSetting.Outcomes.To("1,2,3")}."
            );
        var up = ReadSetting.Grades.To(new GradeScale(least, most).ToString());
        var down = ReadSetting.Grades.To(new GradeScale(most, least).ToString());
        remedies.Add($"If these are grades from {least} for {First} to {most} for {Second}, use {up}.");
        remedies.Add($"If they run the other way, use {down}.");
        return [.. remedies];
    }

    public void Check(Outcome outcome)
    {
        outcome.IsChecked = true;
        if (table.Options.Outcomes is not null)
            return;
        if (outcome.Form == OutcomeForm.Number)
            CheckNumber(Numbers.Glance(outcome.Text) ?? 0.5);
        else if (outcome.Form == OutcomeForm.Score)
            CheckScore(outcome);
        else if (OutcomeWords.HasDegree(outcome.Text))
            NoteOnce(
                "degree",
                $"a grade such as {SafeText.Quote(outcome.Text)} counts as one win, whatever its degree"
            );
        _sawX |= outcome is { Text: "x" or "X", Share: 1 };
        if (_sawX && _numbers.Count > 0)
        {
            throw new BadInputException(
                "the outcomes include both X and digits, so X may be a side or a tie.",
                $"If 1 is a win for {First}, 2 for {Second} and X a tie, use {ReadSetting.Outcomes.To("1,2,X")}."
            );
        }

        if (outcome.Form == OutcomeForm.OneSided || (outcome.Form == OutcomeForm.Number && outcome.Share != 0.5))
            WarnIfListedBackwards(outcome);
    }

    private Phrase Margin(int first, int second) =>
        ReadSetting.Together(
            ReadSetting.SideColumns.To(table.Header.Spell(first, second)),
            ReadSetting.MarginColumn.To(table.Header.Spell(column.Column))
        );

    /// <summary>0 is a loss beside 1, but a tie beside 2 or -1, so an input that mixes them has been misread.</summary>
    private void CheckNumber(double number)
    {
        if (double.IsInteger(number))
            _numbers.Add(number);
        _sawBelowOne |= number is >= 0 and < 1;
        _sawAboveOne |= number > 1;
        if (_numbers.Contains(0) && _numbers.Contains(-1))
            throw Mixed("0 and -1, so 0 may be a loss or a tie", "1,-1,0", "-1,1,0");
        if (_numbers.Contains(0) && _sawAboveOne)
            throw Mixed("0 and 2, so 0 may be a loss or a tie", "1,2,0", "0,1,2", "2,0,1");
        if (_sawAboveOne && _sawBelowOne && !double.IsInteger(number))
            throw new BadInputException(
                "the outcomes include fractions, and numbers both below and above 1.",
                AnyRemedy
            );
        if (column.Sense != OutcomeSense.Winner)
            return;
        if (number == 0)
            TellSides("0");
        if (number == -1)
            TellSides("-1");
    }

    /// <summary>A result is nearly always the first side's. A column that names a side as often counts from the left.</summary>
    private void TellSides(string second)
    {
        var tie = second == "0" ? "0.5" : "0";
        Phrase reading = $"1 is read as a win for {First} and {second} for {Second}.";
        Phrase reverse = $"To read them the other way, use {ReadSetting.Outcomes.To($"{second},1,{tie}")}.";
        if (!table.Header.Words(column.Column).Any(SideNamers.Has))
        {
            NoteOnce(second, reading, reverse);
            return;
        }

        Phrase confirm = $"If that is right, {ReadSetting.Outcomes.To($"1,{second},{tie}")} says so.";
        table.Context.WarnOnce("numbered sides", reading, reverse, confirm);
    }

    private BadInputException Mixed(string what, params string[] lists)
    {
        Phrase Remedy(string list)
        {
            var parts = list.Split(',');
            var meaning = $"{parts[0]} is a win for {First}, {parts[1]} for {Second} and {parts[2]} a tie";
            return $"If {meaning}, use {ReadSetting.Outcomes.To(list)}.";
        }

        return new BadInputException($"the outcomes include both {what}.", Array.ConvertAll(lists, Remedy));
    }

    /// <summary>
    /// A score follows the columns in some files, and gives the home side first in others. Chess has one rule.
    /// </summary>
    private void CheckScore(Outcome score)
    {
        if (!IsListedBackwards || sides.Marks.First == "white" || score.Share == 0.5 || IsPointOfView)
            return;
        throw new BadInputException(
            $"{Second} comes before {First}, so the first number of the score {SafeText.Quote(score.Text)} may "
                + $"be either's.",
            $"If it is that of {Second}, use {Order(sides.Second, sides.First)}.",
            $"If it is that of {First}, use {Order(sides.First, sides.Second)}."
        );
    }

    private bool IsPointOfView => ItemPairs.IsPointOfView(table.Header, sides);

    private void WarnIfListedBackwards(Outcome outcome)
    {
        if (!IsListedBackwards || column.Sense != OutcomeSense.Winner || !Grounds.Has(sides.Marks.First))
            return;
        table.Context.WarnOnce(
            "backwards",
            $"an outcome such as {SafeText.Quote(outcome.Text)} is read from the side of {First}, "
                + $"though {Second} comes first.",
            $"If it is from the side of {Second}, use {Order(sides.Second, sides.First)}."
        );
    }

    private Setting Order(int first, int second) => ReadSetting.SideColumns.To(table.Header.Spell(first, second));

    private void NoteOnce(string kind, Phrase note, params Phrase[] remedies)
    {
        if (_notes.Add(kind))
            table.Context.Note(note, remedies);
    }
}
