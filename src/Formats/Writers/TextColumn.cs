namespace DistributedSampler.Formats.Writers;

/// <summary>A column of a <see cref="TextTable"/>.</summary>
/// <param name="Heading">If it ends in &gt;, the column is aligned to the right and is never narrowed.</param>
/// <param name="LeaveOutTurn">
/// On a narrow screen, the columns with 1 are left out first, then those with 2, and so on. Those with 0 always stay.
/// </param>
internal sealed record TextColumn(string Heading, int LeaveOutTurn = 0)
{
    /// <summary>For a last column of words: they go on over several lines, where a name would be shortened.</summary>
    public bool Wraps { get; init; }

    public bool IsNumber => Heading.EndsWith('>');

    public string Title => Heading.TrimEnd('>');

    public static implicit operator TextColumn(string heading) => new(heading);
}
