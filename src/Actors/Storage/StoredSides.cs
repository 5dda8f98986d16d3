using DistributedSampler.Core.Data;

namespace DistributedSampler.Actors.Storage;

/// <summary>A run's ties and sides up to a position of its input.</summary>
/// <param name="Sides">Their sum.</param>
/// <param name="AreKept">False for a run that has not kept them, such as one that an earlier release started.</param>
/// <param name="IsExact">False if they pass the position, since the feed has gone far on and rows were merged.</param>
internal sealed record StoredSides(NamedSides Sides, bool AreKept, bool IsExact)
{
    /// <param name="database">The store.</param>
    /// <param name="runId">The run.</param>
    /// <param name="end">Where one of the run's writes ended.</param>
    /// <param name="runNames">The run's items, which keep their ids.</param>
    public static StoredSides Read(Database database, string runId, long end, IReadOnlyList<string> runNames) =>
        database.Read(connection =>
        {
            var areKept = false;
            var isExact = true;
            IEnumerable<NamedSides> Parts()
            {
                foreach (var range in SideRows.Read(connection, runId))
                {
                    areKept = true;
                    if (range.End > end && range.Start >= end)
                        yield break;
                    isExact &= range.End <= end;
                    yield return range.Sides;
                }
            }

            var sum = NamedSides.Sum(Parts(), runNames);
            return new StoredSides(sum, areKept, isExact);
        });
}
