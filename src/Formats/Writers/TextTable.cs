using System.Text;
using DistributedSampler.Core.Faults;
using Wcwidth;

namespace DistributedSampler.Formats.Writers;

/// <summary>Columns lined up with spaces. Cells are made safe for a terminal, and are never cut short.</summary>
/// <param name="headings">One that ends in &gt; has its column aligned to the right.</param>
internal sealed class TextTable(params string[] headings)
{
    /// <summary>A longer cell pushes its own row out of line, and not every row off the screen.</summary>
    private const int WidestColumn = 48;

    private static readonly string Spaces = new(' ', WidestColumn + 2);

    private readonly List<string[]> _rows = [Array.ConvertAll(headings, heading => heading.TrimEnd('>'))];

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, SafeText.ForTerminal));

    public void Write(TextWriter output)
    {
        var widths = new int[headings.Length];
        foreach (var row in _rows)
        {
            for (var column = 0; column < row.Length; column++)
                widths[column] = Math.Clamp(Width(row[column]), widths[column], WidestColumn);
        }

        foreach (var row in _rows)
        {
            var last = Array.FindLastIndex(row, cell => cell.Length > 0);
            for (var column = 0; column <= last; column++)
            {
                var padding = Math.Max(0, widths[column] - Width(row[column]));
                var before = headings[column].EndsWith('>') ? padding : 0;
                output.Write(Spaces.AsSpan(0, before));
                output.Write(row[column]);
                output.Write(Spaces.AsSpan(0, column == last ? 0 : padding - before + 2));
            }

            output.Write('\n');
        }
    }

    private static int Width(string cell) => Ascii.IsValid(cell) ? cell.Length : WidthInCells(cell);

    private static int WidthInCells(string cell) => Math.Max(0, UnicodeCalculator.GetWidth(cell));
}
