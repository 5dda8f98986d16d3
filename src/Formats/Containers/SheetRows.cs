using System.Globalization;
using System.IO.Compression;
using System.Text;
using DistributedSampler.Core.Faults;
using ExcelDataReader;

namespace DistributedSampler.Formats.Containers;

/// <summary>One sheet of an Excel workbook. Cells give their stored values, whatever format shows them.</summary>
internal sealed class SheetRows : RowSource
{
    private readonly IExcelDataReader _book;
    private long _row;

    private SheetRows(IExcelDataReader book) => _book = book;

    public override string Format => $"Excel, sheet {SafeText.Quote(_book.Name)}";

    public override string Place => $"sheet {SafeText.Quote(_book.Name)}, row {_row}";

    /// <summary>Opens the sheet with this name, or else the only visible one for which <paramref name="holdsComparisons"/> holds.</summary>
    public static RowSource Open(Stream file, bool isZip, string? name, Func<RowSource, bool> holdsComparisons)
    {
        if (isZip)
            CheckArchive(file);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var rows = new SheetRows(
            Call(() => ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true }))
        );
        var sheets = new List<(string Name, bool IsWanted)>();
        do
        {
            var sheet = rows._book.Name ?? "";
            sheets.Add(
                (
                    sheet,
                    name is null
                        ? rows._book.VisibleState == "visible" && holdsComparisons(rows)
                        : sheet.Equals(name, StringComparison.OrdinalIgnoreCase)
                )
            );
        } while (Call(rows._book.NextResult));

        var wanted = sheets.FindAll(sheet => sheet.IsWanted).ConvertAll(sheet => sheet.Name);
        if (wanted.Count > 1)
            throw new BadInputException(
                $"the sheets {SafeText.QuoteSome(wanted)} all hold comparisons. Choose one with --sheet."
            );
        if (wanted.Count == 0 && name is not null)
            throw new BadInputException(
                $"there is no sheet {SafeText.Quote(name)}. The sheets are {SafeText.QuoteSome(sheets.ConvertAll(sheet => sheet.Name))}."
            );
        rows.MoveTo(Math.Max(0, sheets.FindIndex(sheet => sheet.IsWanted)));
        return rows;
    }

    public override IEnumerable<string[]> HeaderCandidates()
    {
        for (var tried = 0; tried < InputLimits.RowsAboveHeader && Read(); )
        {
            if (IsBlankFrom(0))
                continue;
            tried++;
            yield return ToArray();
        }
    }

    public override bool Read()
    {
        _row++;
        Width = _book.FieldCount;
        return Call(_book.Read);
    }

    public override void Dispose() => _book.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) =>
        _book.GetValue(column) switch
        {
            DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static T Call<T>(Func<T> read) => Library.Call("Excel", read);

    private static void CheckArchive(Stream file)
    {
        var (isWorkbook, unpacked) = Library.Call("zip", () =>
        {
            using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            return (
                archive.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)),
                archive.Entries.Sum(entry => entry.Length)
            );
        });
        if (!isWorkbook)
            throw new BadInputException(
                "this is a zip archive but no Excel workbook. Unpack it, or save it as CSV or xlsx."
            );

        // An entry is never unpacked past the length it declares.
        InputLimits.CheckUnpackedSize(unpacked, file.Length);
        file.Position = 0;
    }

    private void MoveTo(int sheet)
    {
        _row = 0;
        Call(() =>
        {
            _book.Reset();
            return Enumerable.Range(0, sheet).All(_ => _book.NextResult());
        });
    }
}
