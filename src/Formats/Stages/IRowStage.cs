using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages;

/// <summary>
/// Sees a row before its layout does, and says whether to keep it. It may note the row's optional columns in
/// <see cref="ReadContext.Values"/>, and may throw as a layout does.
/// </summary>
internal delegate bool RowStep(Row row);

/// <summary>A step that every row of every layout goes through: a filter, or the reading of optional columns.</summary>
internal interface IRowStage
{
    /// <summary>Whether it has no meaning for an input without columns, which is then refused.</summary>
    bool NeedsColumns => true;

    /// <summary>
    /// Whether its step goes only by the columns that it asked for, and learns nothing from cells that it has met before.
    /// Rows that are read in bulk then pass it by, or take the step that it put in <see cref="Table.CellSteps"/>.
    /// </summary>
    bool IsRepeatable => false;

    /// <summary>
    /// Finds its columns with <see cref="Table.Require"/>, and may look at <see cref="Table.Sample"/>. It is called
    /// for each input, and again when JSON records change their keys. Null if there is nothing to do.
    /// </summary>
    RowStep? Bind(Table table);

    /// <summary>Called after an input's last row.</summary>
    void Finish(ReadContext context) { }
}
