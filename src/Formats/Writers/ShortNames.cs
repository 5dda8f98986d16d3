using System.Globalization;
using System.Text;
using Wcwidth;

namespace DistributedSampler.Formats.Writers;

/// <summary>Shortens long names in the middle, since the versions of one thing differ mostly at their end.</summary>
internal static class ShortNames
{
    private const string Gap = "…";

    /// <summary>The cells that a text takes on a terminal.</summary>
    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : WidthInCells(text);

    /// <summary>Each name that is too wide, with its short form. Those that would look alike show what differs.</summary>
    public static Dictionary<string, string> Fit(IEnumerable<string> names, int width)
    {
        var shortened = new Dictionary<string, string>();
        var tooWide = names.Where(name => WidthOf(name) > width).Distinct();
        foreach (var group in tooWide.GroupBy(name => KeepEnds(LettersOf(name), width)))
        {
            // In order, a name has most in common with one of its neighbours.
            string[] alike = [.. group.Order(StringComparer.Ordinal)];
            foreach (var (index, name) in alike.Index())
            {
                var withBefore = index > 0 ? SharedStart(name, alike[index - 1]) : 0;
                var withAfter = index + 1 < alike.Length ? SharedStart(name, alike[index + 1]) : 0;
                var difference = Math.Max(withBefore, withAfter);
                shortened[name] = alike.Length == 1 ? group.Key : KeepAround(LettersOf(name), difference, width);
            }
        }

        return shortened;
    }

    /// <summary>Apart from <see cref="WidthOf"/>, so that plain names do not load the table of widths.</summary>
    private static int WidthInCells(string text) => Math.Max(0, UnicodeCalculator.GetWidth(text));

    private static int SharedStart(string first, string second) =>
        LettersOf(first).Zip(LettersOf(second)).TakeWhile(pair => pair.First == pair.Second).Count();

    private static string KeepEnds(List<string> letters, int width)
    {
        var start = Start(letters, (width - 1) / 2);
        return start + Gap + End(letters, width - 1 - WidthOf(start));
    }

    /// <summary>The name's start, and its stretch around one letter.</summary>
    private static string KeepAround(List<string> letters, int place, int width)
    {
        var startWidth = (width - 2) / 3;
        var stretchWidth = width - 2 - startWidth;
        var from = Math.Max(0, place - (stretchWidth / 3));
        if (from <= startWidth)
            return Start(letters, width - 1) + Gap;

        var stretch = Start(letters[from..], stretchWidth);
        var reachesEnd = stretch == string.Concat(letters[from..]);
        return Start(letters, startWidth) + Gap + stretch + (reachesEnd ? "" : Gap);
    }

    private static string Start(IEnumerable<string> letters, int width) => string.Concat(Within(letters, width));

    private static string End(IEnumerable<string> letters, int width) =>
        string.Concat(Within(letters.Reverse(), width).Reverse());

    private static IEnumerable<string> Within(IEnumerable<string> letters, int width)
    {
        foreach (var letter in letters)
        {
            width -= WidthOf(letter);
            if (width < 0)
                yield break;
            yield return letter;
        }
    }

    /// <summary>Letters as a reader sees them, so that no accent or emoji is cut in two.</summary>
    private static List<string> LettersOf(string name)
    {
        var letters = new List<string>();
        var elements = StringInfo.GetTextElementEnumerator(name);
        while (elements.MoveNext())
            letters.Add(elements.GetTextElement());
        return letters;
    }
}
