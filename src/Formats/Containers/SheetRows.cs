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
    private readonly char? _decimalMark;
    private string _sheet = "";
    private long _row;

    private SheetRows(IExcelDataReader book, char? decimalMark)
    {
        _book = book;
        _decimalMark = decimalMark;
    }

    public override string Format => $"Excel, sheet {SafeText.Quote(_sheet)}";

    public override string Place => $"sheet {SafeText.Quote(_sheet)}, row {_row}";

    public override bool HasNamedCells => true;

    public override bool NamesItsColumns => false;

    /// <summary>
    /// Text that Excel did not take for a number was often typed by other conventions than its own, so 1.200 there may
    /// be a whole number.
    /// </summary>
    public override bool SuggestsDecimalComma => Enumerable.Range(0, Width).Any(IsAmbiguousText);

    /// <summary>Opens the sheet that the options name, or else the only visible one that holds comparisons.</summary>
    public static RowSource Open(Stream file, bool isZip, ReadOptions options, Func<RowSource, bool> holdsComparisons)
    {
        if (isZip)
            CheckArchive(file);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        var rows = new SheetRows(Call(() => ExcelReaderFactory.CreateReader(file, configuration)), options.DecimalMark);
        rows.MoveTo(rows.FindSheet(options.Sheet, holdsComparisons));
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
        var hasRow = Call(_book.Read);
        Width = hasRow ? _book.FieldCount : 0;
        return hasRow;
    }

    public override void Dispose() => _book.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) =>
        _book.GetValue(column) switch
        {
            DateTime day when day == day.Date => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
            double number => Write(number),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    /// <summary>Whether the point in a text such as 1.200 could be a decimal one or separate thousands.</summary>
    private static bool IsAmbiguous(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text.Length is >= 5 and <= 7
            && text[0] != '0'
            && text[^4] == '.'
            && !text[..^4].ContainsAnyExceptInRange('0', '9')
            && !text[^3..].ContainsAnyExceptInRange('0', '9');
    }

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

    private bool IsAmbiguousText(int column) => _book.GetValue(column) is string text && IsAmbiguous(text);

    /// <summary>
    /// A cell that holds a number means that number, however the text cells around it are to be read.
    /// </summary>
    private string Write(double number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        if (_decimalMark is { } mark)
            return text.Replace('.', mark);
        return IsAmbiguous(text) && SuggestsDecimalComma ? text + "0" : text;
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
                $"there is no sheet {SafeText.Quote(name)}.",
                $"{Spelling.Suggest(name, sheets)}The sheets are {SafeText.QuoteSome(sheets)}."
            );
        return wanted.Count == 0 ? 0 : sheets.IndexOf(wanted[0]);
    }

    private void MoveTo(int sheet)
    {
        _row = 0;
        Width = 0;
        Call(() =>
        {
            _book.Reset();
            return true;
        });
        for (var passed = 0; passed < sheet; passed++)
            Call(_book.NextResult);
        _sheet = _book.Name ?? "";
    }
}
