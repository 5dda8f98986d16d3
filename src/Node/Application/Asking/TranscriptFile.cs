using System.Buffers;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Formats.Asking;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>A run's transcript on its way into a file. Only the draws are held until the end.</summary>
internal sealed class TranscriptFile : IDisposable
{
    private const int FlushSize = 1 << 16;

    private readonly ArrayBufferWriter<byte> _pending = new();
    private readonly List<int> _draws = [];
    private readonly IReadOnlyList<string> _items;
    private readonly TranscriptWriter _writer;
    private readonly FileStream _file;
    private bool _hasWritten;

    /// <param name="path">The file, which must be new or empty.</param>
    /// <param name="settings">The run's.</param>
    /// <param name="items">The names, by id.</param>
    /// <param name="resumes">The run's answers are in a store, so an earlier transcript of it may be replaced.</param>
    public TranscriptFile(string path, AskSettings settings, IReadOnlyList<string> items, bool resumes)
    {
        _items = items;
        _writer = new TranscriptWriter(_pending);
        _writer.Begin(settings, items);
        _file = OutputFiles.Open(path, AskFileSetting.Transcript);
        if (!_file.CanSeek || _file.Length == 0 || (resumes && HasSameItemsAndSeed()))
            return;

        _file.Dispose();
        var fault = new Fault(
            "this file exists, and is left as it is.",
            $"Remove it, or give another {AskFileSetting.Transcript}."
        );
        throw (fault with { Place = path }).ToException();
    }

    public void Add(Question question, Verdict verdict)
    {
        _writer.Add(question, verdict, _items);
        FlushIfFull();
    }

    public void AddDraw(int item) => _draws.Add(item);

    public void End(RunStatus status)
    {
        _writer.BeginSamples(status);
        foreach (var item in _draws)
        {
            _writer.AddSample(_items[item]);
            FlushIfFull();
        }

        _writer.End();
        Flush();
        _file.Flush(flushToDisk: true);
    }

    public void Dispose() => _file.Dispose();

    /// <summary>
    /// These come before the settings. Only the start is read, since a crash leaves the file unfinished.
    /// </summary>
    private bool HasSameItemsAndSeed()
    {
        var head = _pending.WrittenSpan[.._pending.WrittenSpan.LastIndexOf("\"settings\""u8)];
        var existing = new byte[Math.Min(head.Length, _file.Length)];
        _file.ReadExactly(existing);
        return head.StartsWith(existing);
    }

    private void FlushIfFull()
    {
        if (_pending.WrittenCount >= FlushSize)
            Flush();
    }

    private void Flush()
    {
        if (!_hasWritten && _file.CanSeek && _file.Length > 0)
            _file.SetLength(0);
        _hasWritten = true;
        _file.Write(_pending.WrittenSpan);
        _pending.ResetWrittenCount();
    }
}
