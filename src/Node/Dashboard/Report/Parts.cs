namespace DistributedSampler.Node.Dashboard.Report;

/// <param name="Title">Its heading.</param>
/// <param name="Cell">What it shows of a row.</param>
/// <param name="Class">"number" aligns it to the right, and "extra" leaves it out on a phone.</param>
internal sealed record Column<T>(Html Title, Func<T, Html> Cell, string Class)
{
    public Column(string title, Func<T, string> cell, string className = "number")
        : this(Html.Text(title), row => Html.Text(cell(row)), className) { }

    public static Column<T> OfItems(string title, Func<T, Html> cell) => new(Html.Text(title), cell, "item");
}

/// <summary>The pieces from which the report is put together. They take the dashboard's styles.</summary>
internal static class Parts
{
    public static Html Card(string id, string title, string? lead, params IEnumerable<Html?> body) =>
        $"""
            <section id="{id}" class="card" aria-labelledby="{id}-title">
            <h2 id="{id}-title">{title}</h2>{Html.If(lead is not null, $"<p class=\"lead\">{lead}</p>")}
            {body}
            </section>

            """;

    public static Html Pair(params IEnumerable<Html?> cards) => $"<div class=\"pair\">{cards}</div>\n";

    public static Html Notice(string tone, string title, Html body) =>
        $"<p class=\"notice {tone}\"><strong>{title}</strong> {body}</p>\n";

    public static Html Notice(string tone, string title, string body) => Notice(tone, title, Html.Text(body));

    public static Html Badge(string tone, string text) => $" <span class=\"badge {tone}\">{text}</span>";

    public static Html Footnote(Html body) => $"<p class=\"footnote\">{body}</p>\n";

    public static Html Note(string text) => Footnote(Html.Text(text));

    /// <summary>What is folded away on a screen.</summary>
    /// <param name="summary">Says what is inside.</param>
    /// <param name="body">It is in the page either way, where the browser's search finds it.</param>
    /// <param name="isPrinted">It is short enough to be unfolded on paper.</param>
    public static Html Fold(Html summary, Html body, bool isPrinted) =>
        $"<details class=\"{(isPrinted ? "printed" : "")}\"><summary>{summary}</summary>{body}</details>\n";

    /// <summary>For a table with any number of columns. The keyboard can scroll it.</summary>
    public static Html Scrolling(string label, Html table) =>
        $"<div class=\"scrolling\" tabindex=\"0\" role=\"group\" aria-label=\"{label}\">{table}</div>\n";

    public static Html Legend(params IEnumerable<(string Swatch, string Text)> entries)
    {
        static Html Entry((string Swatch, string Text) entry) =>
            $"<li><span class=\"swatch {entry.Swatch}\"></span>{entry.Text}</li>";

        return $"<ul class=\"legend\">{entries.Select(Entry)}</ul>\n";
    }

    public static Html Table<T>(IEnumerable<T> rows, params Column<T>?[] columns)
    {
        Column<T>[] shown = [.. columns.OfType<Column<T>>()];
        static Html Heading(Column<T> column) => $"<th scope=\"col\" class=\"{column.Class}\">{column.Title}</th>";
        static Html Cell(Column<T> column, T row) => $"<td class=\"{column.Class}\">{column.Cell(row)}</td>";
        Html Row(T row) => $"<tr>{shown.Select(column => Cell(column, row))}</tr>\n";

        return $"<table><thead><tr>{shown.Select(Heading)}</tr></thead><tbody>\n{rows.Select(Row)}</tbody></table>\n";
    }
}
