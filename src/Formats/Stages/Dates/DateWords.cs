namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>The words in dates, in English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
internal static class DateWords
{
    private const int ShortestAbbreviation = 3;

    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "enero", "gennaio", "janeiro", "januari"],
        ["february", "februar", "février", "febrero", "febbraio", "fevereiro", "februari"],
        ["march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "maio", "mei"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Weekdays =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    private static readonly HashSet<string> Fillers =
    [
        "st",
        "nd",
        "rd",
        "th",
        "er",
        "of",
        "the",
        "at",
        "de",
        "t",
        "年",
        "月",
        "日",
    ];

    /// <summary>The month, from 1, that a word in lower case names or abbreviates; null if none or several.</summary>
    public static int? MonthOf(string word)
    {
        int? found = null;
        for (var month = 1; month <= Months.Length; month++)
        {
            if (!Abbreviates(word, Months[month - 1]))
                continue;
            if (found is not null)
                return null;
            found = month;
        }

        return found;
    }

    /// <summary>Whether a word in lower case adds nothing to a date.</summary>
    public static bool IsFiller(string word) => Fillers.Contains(word) || Abbreviates(word, Weekdays);

    private static bool Abbreviates(string word, string[] names) =>
        word.Length >= ShortestAbbreviation && names.Any(name => name.StartsWith(word, StringComparison.Ordinal));
}
