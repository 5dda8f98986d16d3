namespace DistributedSampler.Formats.Bulk;

/// <summary>When and how a <see cref="BulkReader"/> works. None of it changes what is read.</summary>
/// <param name="LeastBytes">A shorter input is read sooner than the bulk reader's loops are compiled.</param>
/// <param name="ChunkBytes">About how much one thread splits at a time. It should fit in a core's cache.</param>
/// <param name="Threads">The reader's own is one of them. With more than a few, the rest would wait for it.</param>
internal sealed record BulkSettings(long LeastBytes, int ChunkBytes, int Threads)
{
    public static BulkSettings Default { get; } = new(2 << 20, 1 << 18, Math.Min(Environment.ProcessorCount, 6));
}
