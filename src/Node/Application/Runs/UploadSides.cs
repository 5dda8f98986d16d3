using DistributedSampler.Core.Data;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>Counts an upload's ties and sides on their way to the sink that takes its comparisons.</summary>
internal sealed class UploadSides(IObservationSink sink)
{
    private readonly SideCountsBuilder _counts = new();

    public IComparisonSink ToSink() => new GameSink(AddGame, sink);

    /// <param name="names">The reader's names.</param>
    /// <param name="dataset">What the sink made of the upload.</param>
    /// <param name="selection">With none, the items that only ever tied stay in.</param>
    public NamedSides Build(ItemNames names, Dataset dataset, ItemSelection selection)
    {
        // A ranking is stored as pairs, after which nothing else would tell that it was one.
        var counts = _counts.Build(names.Count) with { Sets = dataset.Table.Rows.IsPairs ? 0 : 1 };
        var sides = new NamedSides(names.All, counts);
        return selection.KeepsAll ? sides : sides.Among(dataset.Items);
    }

    private void AddGame(in Game game)
    {
        sink.AddGame(game);
        if (game.FirstHasAdvantage || game.Share == Game.Tie)
            _counts.AddGame(game);
    }
}
