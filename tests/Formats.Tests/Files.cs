using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet.Serialization;

namespace DistributedSampler.Formats.Tests;

/// <summary>Makes small binary files in memory.</summary>
internal static class Files
{
    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Parquet<T>(params T[] rows)
    {
        var file = new MemoryStream();
        ParquetSerializer.SerializeAsync(rows, file, new() { RowGroupSize = 2 }).GetAwaiter().GetResult();
        return file.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, string Text)> entries)
    {
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        return file.ToArray();
    }

    /// <summary>
    /// A workbook whose sheets are given as CSV without quotes. A cell that starts with a digit is a number, and an
    /// apostrophe before it makes it text, as in Excel.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Csv)[] sheets)
    {
        const string schemas = "http://schemas.openxmlformats.org";
        const string main = $"xmlns='{schemas}/spreadsheetml/2006/main'";
        const string relations = $"{schemas}/officeDocument/2006/relationships";

        var names = "";
        var links = "";
        var parts = new List<(string Name, string Text)>();
        foreach (var (name, csv) in sheets)
        {
            var id = parts.Count + 1;
            var path = $"worksheets/sheet{id}.xml";
            names += $"<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>";
            links += $"<Relationship Id='r{id}' Type='{relations}/worksheet' Target='{path}'/>";
            parts.Add(($"xl/{path}", $"<worksheet {main}><sheetData>{SheetRows(csv)}</sheetData></worksheet>"));
        }

        var book = $"<workbook {main} xmlns:r='{relations}'><sheets>{names}</sheets></workbook>";
        var bookLinks = $"<Relationships xmlns='{schemas}/package/2006/relationships'>{links}</Relationships>";
        return Zip([("xl/workbook.xml", book), ("xl/_rels/workbook.xml.rels", bookLinks), .. parts]);
    }

    private static string SheetRows(string csv)
    {
        var rows = csv.Split('\n').Select(line => string.Concat(line.Split(',').Select(SheetCell)));
        return string.Concat(rows.Select((cells, row) => $"<row r='{row + 1}'>{cells}</row>"));
    }

    private static string SheetCell(string text)
    {
        if (text.Length == 0)
            return "<c/>";
        if (char.IsAsciiDigit(text[0]))
            return $"<c><v>{text}</v></c>";
        return $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text.TrimStart('\''))}</t></is></c>";
    }
}
