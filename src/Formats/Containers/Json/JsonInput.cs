using System.Text;
using System.Text.Json;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>
/// The bytes of a JSON text that have arrived and are not yet consumed. They start outside any string.
/// </summary>
internal sealed class JsonInput(TextInput text) : IDisposable
{
    private readonly PooledBuffer<byte> _bytes = new();

    public static JsonReaderOptions Syntax { get; } =
        new()
        {
            AllowMultipleValues = true,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = InputLimits.JsonDepth,
        };

    public static ReadOnlySpan<byte> Space => " \t\r\n"u8;

    public ReadOnlySpan<byte> Bytes => _bytes.Span;

    /// <summary>Whether the last of the input is among <see cref="Bytes"/>.</summary>
    public bool Ended { get; private set; }

    /// <summary>The line of the first of <see cref="Bytes"/>.</summary>
    public long Line { get; private set; } = 1;

    public string Describe(string format) => text.Describe(format);

    public long LineAt(long offset) => Line + Bytes[..(int)offset].Count((byte)'\n');

    public Utf8JsonReader NewReader(JsonReaderState state) => new(Bytes, Ended, state);

    /// <summary>Waits for more of a record.</summary>
    public void Fill()
    {
        if (_bytes.Length > InputLimits.RowLength)
            throw new BadInputException(
                $"a record is longer than {InputLimits.RowLength:N0} bytes, which is the limit.",
                "Give an array of records, or one record a line."
            );
        Append();
    }

    /// <summary>Waits for all the rest, which is one table.</summary>
    public void FillToEnd()
    {
        while (!Ended)
        {
            if (_bytes.Length > InputLimits.JsonTableLength)
                throw new BadInputException(
                    $"a table in one JSON object is over {InputLimits.JsonTableLength >> 20} MiB, which is the limit.",
                    "Write one record a line, as pandas does with orient='records', lines=True."
                );
            Append();
        }
    }

    public void Consume(int count)
    {
        Line = LineAt(count);
        _bytes.Consume(count);
    }

    /// <summary>Call after a syntax error. True if the bytes have changed or grown, and may parse now.</summary>
    public bool TryMend()
    {
        var outcome = LenientJson.Mend(_bytes.Span, Ended);
        if (outcome == LenientJson.Outcome.NeedsMore)
            Fill();
        return outcome != LenientJson.Outcome.Unchanged;
    }

    public void Dispose() => _bytes.Dispose();

    private void Append()
    {
        Ended = text.Pending.IsEmpty && !text.Fill();
        var chars = text.Pending.Span;
        var free = _bytes.Reserve(Encoding.UTF8.GetByteCount(chars));
        _bytes.Advance(Encoding.UTF8.GetBytes(chars, free));
        text.Consume(chars.Length);
    }
}
