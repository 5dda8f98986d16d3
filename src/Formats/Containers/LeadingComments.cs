namespace DistributedSampler.Formats.Containers;

/// <summary>Looks past the comments at the top of a text, so that its format can be told from what follows.</summary>
internal static class LeadingComments
{
    private const int MostLines = 100;

    /// <summary>The offset of the first character that is no space and in no comment. Nothing is consumed.</summary>
    /// <param name="text">The input.</param>
    /// <param name="lineMarks">What starts a comment that runs to the end of its line.</param>
    /// <param name="open">What starts a comment that may span lines.</param>
    /// <param name="close">What ends it.</param>
    public static int Length(TextInput text, string[] lineMarks, string open, string close)
    {
        var offset = 0;
        var isInBlock = false;
        for (var lines = 0; lines < MostLines && text.PeekPastSpace(ref offset) >= 0; lines++)
        {
            if (!isInBlock && text.HasAt(offset, open))
            {
                isInBlock = true;
                offset += open.Length;
            }

            if (!isInBlock && !lineMarks.Any(mark => text.HasAt(offset, mark)))
                break;

            var length = text.PeekLine(offset);
            var end = isInBlock ? text.Pending.Span.Slice(offset, length).IndexOf(close) : -1;
            offset += end < 0 ? length : end + close.Length;
            isInBlock &= end < 0;
        }

        return isInBlock ? 0 : offset;
    }
}
