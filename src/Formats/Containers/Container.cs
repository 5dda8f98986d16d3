using System.IO.Compression;

namespace DistributedSampler.Formats.Containers;

/// <summary>Tells formats apart by their first bytes.</summary>
internal static class Container
{
    public static RowSource Open(Stream input, ReadContext context, CancellationToken cancel)
    {
        var stream = new InputStream(input, context.Flush, cancel);
        if (stream.Start is [0x1F, 0x8B, ..])
        {
            RequireTrust(context, "gzip");
            stream = Unzip(stream, cancel);
        }

        if (OtherBinaryFormat(stream.Start) is { } format)
            throw new BadInputException($"this is {format}, which cannot be read. Unpack it, or save it as CSV.");

        var text = new TextInput(stream, context);
        return JsonRows.Recognizes(text) ? new JsonRows(text, context.Options) : new CsvRows(text, context.Options);
    }

    private static InputStream Unzip(InputStream packed, CancellationToken cancel)
    {
        // Without this a file that was cut short unpacks, as far as it goes, with no error.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        return new InputStream(new GZipStream(packed, CompressionMode.Decompress), packed, cancel);
    }

    private static void RequireTrust(ReadContext context, string format)
    {
        if (context.Options.PlainTextOnly)
            throw new BadInputException($"this is {format}, and only plain CSV, JSON and JSON Lines are accepted here. Send one of those.");
    }

    private static string? OtherBinaryFormat(ReadOnlySpan<byte> start) => start switch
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
