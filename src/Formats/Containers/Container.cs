using System.IO.Compression;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.Formats.Containers.Json;
using DistributedSampler.Formats.Containers.Pgn;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Containers;

/// <summary>Tells formats apart by their first bytes, and reads each with its own reader.</summary>
internal static class Container
{
    public static void Read(Stream input, ReadContext context, CancellationToken cancel)
    {
        using var raw = new InputStream(input, context.Flush, cancel);
        using var stream = raw.Start is [0x1F, 0x8B, ..] ? Unzip(raw, context, cancel) : raw;
        if (OtherBinaryFormat(stream.Start) is { } format)
            throw new BadInputException($"this is {format}, which cannot be read.", "Unpack it, or save it as CSV.");

        var isWorkbook = stream.Start is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];
        var isParquet = stream.Start.SequenceEqual("PAR1"u8);
        if (!isWorkbook && !isParquet)
        {
            ReadText(stream, context, cancel);
            return;
        }

        // These formats keep their index at the end, so an input that cannot seek goes to a temporary file first.
        RequireTrust(context, isParquet ? "Parquet" : "a workbook or an archive");
        var isWholeFile = !stream.IsUnpacked && input.CanSeek && input.Position == stream.Start.Length;
        using var copy = isWholeFile ? null : NewTemporaryFile();
        if (copy is not null)
            stream.CopyTo(copy);

        var file = new BufferedStream(copy ?? input) { Position = 0 };
        context.Options = context.Options with { ReadsToEnd = true };
        var rows = isParquet ? ParquetRows.Open(file) : OpenSheet(file, isZip: stream.Start[0] == 'P', context.Options);
        ReadRows(rows, context, cancel);
    }

    private static void ReadText(InputStream stream, ReadContext context, CancellationToken cancel)
    {
        using var text = new TextInput(stream, context);
        if (PgnRows.Recognizes(text))
        {
            context.Options = PgnRows.WithStandardColumns(context.Options);
            ReadRows(new PgnRows(text, context), context, cancel);
        }
        else if (JsonShape.Recognizes(text))
        {
            using var json = new JsonInput(text);
            ReadRows(new JsonShape(json, context).Open(), context, cancel);
        }
        else if (PrefLibReader.Recognizes(text))
        {
            new PrefLibReader(text, context).Read();
        }
        else
        {
            if (context.Options.Bulk is { Threads: > 1 } bulk && stream.IsLongerThan(bulk.LeastBytes))
                HotLoops.BeginCompiling();
            ReadRows(new CsvRows(text, context.Options), context, cancel);
        }
    }

    private static RowSource OpenSheet(Stream file, bool isZip, ReadOptions options) =>
        SheetRows.Open(file, isZip, options, sheet => TableReader.HasLayout(sheet, options));

    private static FileStream NewTemporaryFile()
    {
        var options = new FileStreamOptions
        {
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            Options = FileOptions.DeleteOnClose,
        };
        return new FileStream(Path.GetTempFileName(), options);
    }

    private static void ReadRows(RowSource rows, ReadContext context, CancellationToken cancel)
    {
        using (rows)
        {
            context.Place = () => rows.Place;
            new TableReader(rows, context).Read(cancel);
        }
    }

    private static InputStream Unzip(InputStream packed, ReadContext context, CancellationToken cancel)
    {
        RequireTrust(context, "gzip");

        // Without this a file that was cut short unpacks, as far as it goes, with no error.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return new InputStream(new GZipStream(packed, CompressionMode.Decompress), packed, cancel);
    }

    private static void RequireTrust(ReadContext context, string format)
    {
        if (context.Options.PlainTextOnly)
            throw new BadInputException(
                $"this is {format}, and only plain CSV, JSON and JSON Lines are accepted here.",
                "Send one of those."
            );
    }

    private static string? OtherBinaryFormat(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => "gzip inside gzip",
            [0x28, 0xB5, 0x2F, 0xFD] => "a Zstandard archive",
            [0xFD, (byte)'7', (byte)'z', (byte)'X'] => "an xz archive",
            [(byte)'7', (byte)'z', 0xBC, 0xAF] => "a 7-Zip archive",
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9'] => "a bzip2 archive",
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F'] => "a PDF document",
            _ => null,
        };
}
