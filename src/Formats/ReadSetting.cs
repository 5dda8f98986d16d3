using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats;

/// <summary>The settings that say how to read an input, as faults and options name them.</summary>
internal static class ReadSetting
{
    public static readonly Setting SkipBadRows = new("skip-bad-rows");
    public static readonly Setting WinnerColumn = new("winner-column");
    public static readonly Setting LoserColumn = new("loser-column");
    public static readonly Setting SideColumns = new("side-columns");
    public static readonly Setting OutcomeColumn = new("outcome-column");
    public static readonly Setting Outcomes = new("outcomes");
    public static readonly Setting ScoreColumns = new("score-columns");
    public static readonly Setting WinsColumns = new("wins-columns");
    public static readonly Setting CountColumn = new("count-column");
    public static readonly Setting WeightColumn = new("weight-column");
    public static readonly Setting IdColumns = new("id-columns");
    public static readonly Setting ItemColumn = new("item-column");
    public static readonly Setting ChoiceColumn = new("choice-column");
    public static readonly Setting RankColumn = new("rank-column");
    public static readonly Setting ItemColumns = new("item-columns");
    public static readonly Setting RankColumns = new("rank-columns");
    public static readonly Setting MarginColumn = new("margin-column");
    public static readonly Setting ValidColumn = new("valid-column");
    public static readonly Setting Grades = new("grades");
    public static readonly Setting Best = new("best");
    public static readonly Setting Missing = new("missing");
    public static readonly Setting MirroredRows = new("mirrored-rows");
    public static readonly Setting Ballot = new("ballot");
    public static readonly Setting Unranked = new("unranked");
    public static readonly Setting Columns = new("columns");
    public static readonly Setting Separator = new("separator");
    public static readonly Setting Decimal = new("decimal");
    public static readonly Setting Encoding = new("encoding");
    public static readonly Setting Sheet = new("sheet");
    public static readonly Setting Orient = new("orient");

    /// <summary>Several settings that are to be given together, as they would be typed.</summary>
    public static Phrase Together(params Setting[] settings)
    {
        Phrase phrase = "";
        foreach (var (turn, setting) in settings.Index())
            phrase = $"{phrase}{(turn == 0 ? "" : " ")}{setting}";
        return phrase;
    }
}
