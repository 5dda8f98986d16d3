using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Layouts.Pairs;

/// <summary>Two items a row, and something that says how they fared.</summary>
internal abstract class PairLayout(Table table, ColumnPair sides) : Layout(table)
{
    /// <summary>The share of a game that was not played.</summary>
    public const double Unplayed = -1;

    private static readonly WordList VenueKeys = new("venue homeaway ha location site ishome home hometeam washome");
    private static readonly WordList HomeWords = new("home h 1 true");
    private static readonly WordList AwayWords = new("away a road @ 0 false");
    private static readonly WordList NeutralWords = new("neutral n");

    private readonly GameTraits _traits = ItemPairs.AreResults(table.Header, sides)
        ? GameTraits.None
        : GameTraits.Sided;

    /// <summary>Where the first side played.</summary>
    protected enum Ground
    {
        Home,
        Away,
        Neutral,
    }

    public ColumnPair Sides { get; } = sides;

    public override int[] ItemColumns => Sides.Both;

    public override int[] Columns => [.. Sides.Both, .. ResultColumns];

    public abstract int[] ResultColumns { get; }

    public override int[] DecidingColumns => _traits == GameTraits.Sided ? ResultColumns : Columns;

    /// <summary>In rows that give a team and its opponent, the column that says which was at home.</summary>
    public int? Venue { get; } = FindVenue(table, sides);

    /// <summary>Whether its cells say who won in so many words, so that no convention could turn them round.</summary>
    public virtual bool IsOutspoken => false;

    /// <summary>All that <see cref="Layout.Read"/> and <see cref="ShareOf"/> take from a row's result.</summary>
    public virtual KeyPart[] KeyParts => Array.ConvertAll(ResultColumns, KeyPart.Text);

    /// <summary>Grows whenever a row shows something that changes how later ones are read.</summary>
    public virtual int Findings => 0;

    protected string Against => $"{Header.Quote(Sides.First)} against {Header.Quote(Sides.Second)}";

    protected Setting SideSetting => ReadSetting.SideColumns.To(Header.Spell(Sides.Both));

    /// <summary>The first side's share of a single game, <see cref="Unplayed"/>, or null. It refuses nothing.</summary>
    public abstract double? ShareOf(Row row);

    /// <summary>Whether a row that has just been read was read by its <see cref="KeyParts"/> alone.</summary>
    public virtual bool StandsForItsKey(Row row) => true;

    /// <summary>Whether an outcome that repeats this name says nothing else.</summary>
    public virtual bool IsOnlyAName(string cell) => true;

    /// <summary>Another reading, if it tells the result of the same two items from other columns.</summary>
    public PairLayout? AsWitness(Layout other) =>
        other is PairLayout witness and not WinnerLoserLayout && witness.Sides.HasSameColumns(Sides) ? witness : null;

    protected Ground GroundOf(Row row)
    {
        if (Venue is not { } venue)
            return Ground.Home;
        if (HomeWords.Matches(row[venue]))
            return Ground.Home;
        return AwayWords.Matches(row[venue]) ? Ground.Away : Ground.Neutral;
    }

    /// <summary>Passes a game on, with the side that was at home first.</summary>
    protected void Pass(in Game game, Ground ground)
    {
        var traits = game.Traits | _traits | (ground == Ground.Neutral ? GameTraits.Neutral : GameTraits.None);
        if (ground != Ground.Away)
        {
            Context.Game(game.First, game.Second, game.Share, game.Count, traits);
            return;
        }

        // The features turn with the sides, and then back, since a row of totals passes on several games.
        Context.Values.ReverseFeatures();
        Context.Game(game.Second, game.First, 1 - game.Share, game.Count, traits);
        Context.Values.ReverseFeatures();
    }

    /// <summary>Passes on the row's one game.</summary>
    protected void Pass(Row row, double share)
    {
        var count = Multiple(row);
        var first = Table.Item(row, Sides.First);
        var second = Table.Item(row, Sides.Second);
        Pass(new Game(first, second, share, count, GameTraits.None), GroundOf(row));
    }

    private static int? FindVenue(Table table, ColumnPair sides)
    {
        if (!ItemPairs.IsPointOfView(table.Header, sides))
            return null;
        static bool IsGround(string cell) =>
            HomeWords.Matches(cell) || AwayWords.Matches(cell) || NeutralWords.Matches(cell);
        foreach (var column in table.Header.FindAll(VenueKeys).Except(sides.Both))
        {
            var cells = table.Sample.Column(column).Distinct;
            if (cells.Count > 0 && cells.All(IsGround))
                return column;
        }

        return null;
    }
}
