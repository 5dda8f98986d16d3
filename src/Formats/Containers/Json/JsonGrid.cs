using System.Globalization;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>A table that one JSON object holds whole: where the value of each cell is in the text.</summary>
/// <param name="RowLabels">Each row's label, which pandas calls the index.</param>
/// <param name="Names">Each column's name.</param>
/// <param name="Cells">In the order of their rows. A cell that the text lacks is left out.</param>
internal sealed record JsonGrid(IReadOnlyList<string> RowLabels, IReadOnlyList<string> Names, List<JsonCell> Cells)
{
    /// <summary>From {"row": {"name": value}}, pandas' index orientation.</summary>
    public static JsonGrid OfObjects(JsonInput input, IReadOnlyList<JsonMember> members)
    {
        var names = new List<string>();
        var columnOf = new Dictionary<string, int>();
        var cells = new List<JsonCell>();
        foreach (var (row, member) in members.Index())
        {
            var reader = member.Open(input);
            while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
            {
                var name = JsonOutline.KeyOf(reader);
                if (columnOf.TryAdd(name, names.Count))
                    names.Add(name);
                reader.Read();
                cells.Add(ReadCell(ref reader, member, row, columnOf[name]));
            }
        }

        return new JsonGrid([.. members.Select(member => member.Key)], names, cells);
    }

    /// <summary>From {"name": [values]}. Null if the lists differ in length, and so are no columns.</summary>
    public static JsonGrid? OfLists(JsonInput input, IReadOnlyList<JsonMember> members)
    {
        var cells = new List<JsonCell>();
        var lengths = new HashSet<int>();
        foreach (var (column, member) in members.Index())
        {
            var reader = member.Open(input);
            var row = 0;
            for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; row++)
                cells.Add(ReadCell(ref reader, member, row, column));
            lengths.Add(row);
        }

        if (lengths.Count != 1)
            return null;
        var rows = lengths.Single();
        return new JsonGrid(Numbered(rows), [.. members.Select(member => member.Key)], ByRow(cells, rows));
    }

    /// <summary>From {"columns": [names], "index": [labels], "data": [[values]]}, pandas' split orientation.</summary>
    public static JsonGrid OfSplit(JsonInput input, JsonMember names, JsonMember rows, JsonMember? index)
    {
        var columnNames = ReadLabels(input, names);
        var cells = new List<JsonCell>();
        var reader = rows.Open(input);
        var row = 0;
        for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; row++)
        {
            var isList = reader.TokenType == JsonTokenType.StartArray;
            var column = 0;
            for (; isList && reader.Read() && reader.TokenType != JsonTokenType.EndArray; column++)
                cells.Add(ReadCell(ref reader, rows, row, column));
            if (column != columnNames.Length)
                throw new BadInputException(
                    $"row {row + 1} of {SafeText.Quote(rows.Key)} has {SafeText.Counted(column, "value")}, and "
                        + $"{SafeText.Quote(names.Key)} names {columnNames.Length}.",
                    "Give each row a value for each column."
                );
        }

        var labels = index is null ? [] : ReadLabels(input, index);
        return new JsonGrid(labels.Length == row ? labels : Numbered(row), columnNames, cells);
    }

    /// <summary>With rows for columns, which makes pandas' columns orientation of its index orientation.</summary>
    public JsonGrid Transposed()
    {
        var cells = Cells.ConvertAll(cell => cell with { Row = cell.Column, Column = cell.Row });
        return new JsonGrid(Names, RowLabels, ByRow(cells, Names.Count));
    }

    private static JsonCell ReadCell(ref Utf8JsonReader reader, JsonMember within, int row, int column)
    {
        var start = within.Start + (int)reader.TokenStartIndex;
        reader.Skip();
        return new JsonCell(row, column, start, within.Start + (int)reader.BytesConsumed);
    }

    /// <summary>A label that is no string, such as a number or a list of several levels, stays as written.</summary>
    private static string[] ReadLabels(JsonInput input, JsonMember list)
    {
        var labels = new List<string>();
        var reader = list.Open(input);
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (reader.TokenType == JsonTokenType.String)
            {
                labels.Add(JsonOutline.KeyOf(reader));
                continue;
            }

            var cell = ReadCell(ref reader, list, 0, 0);
            labels.Add(Encoding.UTF8.GetString(input.Bytes[cell.Start..cell.End]));
        }

        return [.. labels];
    }

    private static string[] Numbered(int count) =>
        [.. Enumerable.Range(0, count).Select(row => row.ToString(CultureInfo.InvariantCulture))];

    /// <summary>A counting sort, since a table may have millions of cells.</summary>
    private static List<JsonCell> ByRow(List<JsonCell> cells, int rows)
    {
        var next = new int[rows + 1];
        foreach (var cell in cells)
            next[cell.Row + 1]++;
        for (var row = 0; row < rows; row++)
            next[row + 1] += next[row];

        var sorted = new List<JsonCell>(cells);
        foreach (var cell in cells)
            sorted[next[cell.Row]++] = cell;
        return sorted;
    }
}

/// <summary>A cell, and the offsets at which its value starts and ends.</summary>
internal readonly record struct JsonCell(int Row, int Column, int Start, int End);
