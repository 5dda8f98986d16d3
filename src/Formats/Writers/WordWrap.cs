namespace DistributedSampler.Formats.Writers;

internal static class WordWrap
{
    /// <summary>Breaks a text at its spaces. A word that is wider than a line gets one to itself.</summary>
    public static List<string> Lines(string text, int width)
    {
        List<string> lines = [""];
        foreach (var word in text.Split(' '))
        {
            if (lines[^1].Length == 0)
                lines[^1] = word;
            else if (ShortNames.WidthOf(lines[^1]) + 1 + ShortNames.WidthOf(word) <= width)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }

        return lines;
    }
}
