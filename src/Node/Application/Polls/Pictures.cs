using System.Buffers.Text;
using DistributedSampler.Actors.Storage;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Polls;

/// <summary>Reads the picture of an item from a data URL. Its bytes decide its type, whatever the URL claims.</summary>
internal static class Pictures
{
    public const int MostBytes = 512 << 10;

    private const string Encoding = ";base64,";

    /// <exception cref="Core.InvalidInputException">It is no picture of a type that is taken.</exception>
    /// <exception cref="RejectedException">It is too large.</exception>
    public static Picture Read(int item, string dataUrl)
    {
        Fault Wrong(Phrase cause, Phrase remedy) => new(cause, remedy) { Place = $"Item {item + 1:N0}" };

        var start = dataUrl.IndexOf(Encoding, StringComparison.Ordinal) + Encoding.Length;
        var isDataUrl = dataUrl.StartsWith("data:", StringComparison.Ordinal) && start >= Encoding.Length;
        if (!isDataUrl || !Base64.IsValid(dataUrl.AsSpan(start), out var length))
        {
            const string Remedy = "Send the file's own bytes, as in \"data:image/png;base64,iVBOR...\".";
            throw Wrong("its picture is not a data URL in base64, and a node fetches no address.", Remedy)
                .ToException();
        }

        if (length > MostBytes)
        {
            var cause = $"its picture has {length:N0} bytes, and the limit is {MostBytes >> 10} KiB.";
            throw new RejectedException(Rejection.TooLarge, Wrong(cause, "Scale it down, or save it as JPEG."));
        }

        var bytes = Convert.FromBase64String(dataUrl[start..]);
        var mediaType = MediaTypeOf(bytes)
            ?? throw Wrong("its picture is no PNG, JPEG, GIF or WebP.", "Save it as one of those.").ToException();
        return new Picture(item, mediaType, bytes);
    }

    /// <summary>SVG is not among them, since it can hold a script.</summary>
    private static string? MediaTypeOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0x89, .. var rest] when rest.StartsWith("PNG\r\n\x1A\n"u8) => "image/png",
            [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
            _ when bytes.StartsWith("GIF87a"u8) || bytes.StartsWith("GIF89a"u8) => "image/gif",
            { Length: > 12 } when bytes.StartsWith("RIFF"u8) && bytes[8..].StartsWith("WEBP"u8) => "image/webp",
            _ => null,
        };
}
