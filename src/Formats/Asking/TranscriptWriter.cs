using System.Buffers;
using System.Text;
using System.Text.Json;
using DistributedSampler.Core;

namespace DistributedSampler.Formats.Asking;

/// <summary>
/// Writes a transcript piece by piece, an answer a line, so that none has to be held. Call <see cref="Begin"/>,
/// <see cref="Add"/> for each answer, <see cref="BeginSamples"/>, <see cref="AddSample"/> for each sample, and
/// <see cref="End"/>. The caller may flush the output between any two calls.
/// </summary>
internal sealed class TranscriptWriter(IBufferWriter<byte> output)
{
    private bool _listIsEmpty = true;

    public void Begin(string kind, IReadOnlyList<string> items, params (string Name, object Value)[] fields)
    {
        Write("{\n");
        WriteField("format", Transcript.FormatName);
        WriteField("version", Transcript.LatestVersion);
        WriteField("kind", kind);
        WriteField("items", items);
        foreach (var (name, value) in fields)
            WriteField(name, value);
        Write("  \"answers\": [");
    }

    public void Add(TranscriptAnswer answer) => WriteElement<object>(answer);

    public void BeginSamples(RunStatus status, string? checksum = null)
    {
        Write("\n  ],\n");
        if (checksum is not null)
            WriteField("checksum", checksum);
        WriteField("status", status);
        Write("  \"samples\": [");
        _listIsEmpty = true;
    }

    public void AddSample(string item) => WriteElement(item);

    public void End() => Write("\n  ]\n}\n");

    private void WriteField<T>(string name, T value)
    {
        Write($"  \"{name}\": ");
        WriteValue(value);
        Write(",\n");
    }

    private void WriteElement<T>(T value)
    {
        Write(_listIsEmpty ? "\n    " : ",\n    ");
        WriteValue(value);
        _listIsEmpty = false;
    }

    private void WriteValue<T>(T value) =>
        output.Write(JsonSerializer.SerializeToUtf8Bytes(value, TranscriptJson.Options));

    private void Write(string text) => Encoding.UTF8.GetBytes(text, output);
}
