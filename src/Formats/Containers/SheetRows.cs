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

    public override bool HasNamedCells => true;

    /// <summary>Opens the sheet with this name, or else the only visible one that holds comparisons.</summary>
    public static RowSource Open(Stream file, bool isZip, string? name, Func<RowSource, bool> holdsComparisons)
    {
        if (isZip)
            CheckArchive(file);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        var rows = new SheetRows(Call(() => ExcelReaderFactory.CreateReader(file, configuration)));
        rows.MoveTo(rows.FindSheet(name, holdsComparisons));
        return rows;
    }

    public override IEnumerable<string[]> HeaderCandidates()
    {
        var tried = 0;
        while (tried < InputLimits.RowsAboveHeader && Read())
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

    private static T Call<T>(Func<T> read) => BinaryLibrary.Call("Excel", read);

    private static void CheckArchive(Stream file)
    {
        var (isWorkbook, unpacked) = BinaryLibrary.Call("zip", () => ReadDirectory(file));
        if (!isWorkbook)
            throw new BadInputException(
                "this is a zip archive but no Excel workbook.",
                "Unpack it, or save it as CSV or xlsx."
            );

        // An entry is never unpacked past the length it declares.
        InputLimits.CheckUnpackedSize(unpacked, file.Length);
        file.Position = 0;
    }

    private static (bool IsWorkbook, long Unpacked) ReadDirectory(Stream file)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var entries = archive.Entries;
        var isWorkbook = entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase));
        return (isWorkbook, entries.Sum(entry => entry.Length));
    }

    private int FindSheet(string? name, Func<RowSource, bool> holdsComparisons)
    {
        var sheets = new List<string>();
        var wanted = new List<string>();
        do
        {
            var sheet = _book.Name ?? "";
            sheets.Add(sheet);
            var isWanted = name is null
                ? _book.VisibleState == "visible" && holdsComparisons(this)
                : sheet.Equals(name, StringComparison.OrdinalIgnoreCase);
            if (isWanted)
                wanted.Add(sheet);
        } while (Call(_book.NextResult));

        if (wanted.Count > 1)
            throw new BadInputException(
                $"the sheets {SafeText.QuoteSome(wanted)} all hold comparisons.",
                $"Choose one with {ReadSetting.Sheet}."
            );
        if (wanted.Count == 0 && name is not null)
            throw new BadInputException(
                $"there is no sheet {SafeText.Quote(name)}. The sheets are {SafeText.QuoteSome(sheets)}."
            );
        return wanted.Count == 0 ? 0 : sheets.IndexOf(wanted[0]);
    }

    private void MoveTo(int sheet)
    {
        _row = 0;
        Call(() =>
        {
            _book.Reset();
            return true;
        });
        for (var passed = 0; passed < sheet; passed++)
            Call(_book.NextResult);
    }
}
