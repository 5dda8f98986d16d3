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

    /// <summary>A workbook whose sheets are given as CSV without quotes.</summary>
    public static byte[] Workbook(params (string Name, string Csv)[] sheets)
    {
        const string main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            text.Length == 0 ? "<c/>"
            : char.IsAsciiDigit(text[0]) ? $"<c><v>{text}</v></c>"
            : $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        static string Rows(string csv) =>
            string.Concat(
                csv.Split('\n')
                    .Select((line, row) => $"<row r='{row + 1}'>{string.Concat(line.Split(',').Select(Cell))}</row>")
            );
        string Each(Func<string, int, string> xml) =>
            string.Concat(sheets.Select((sheet, i) => xml(sheet.Name, i + 1)));

        return Zip([
            (
                "xl/workbook.xml",
                $"<workbook {main} xmlns:r='{relations}'><sheets>{Each((name, i) => $"<sheet name='{name}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + Each(
                        (_, i) =>
                            $"<Relationship Id='r{i}' Type='{relations}/worksheet' Target='worksheets/sheet{i}.xml'/>"
                    )
                    + "</Relationships>"
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"xl/worksheets/sheet{i + 1}.xml",
                        $"<worksheet {main}><sheetData>{Rows(sheet.Csv)}</sheetData></worksheet>"
                    )
            ),
        ]);
    }
}
