using System.Collections.Concurrent;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Bulk;

/// <summary>
/// Cuts an input into chunks, has several threads split them, and gives them out in order. Only the caller's thread
/// reads the input. What has not been given out goes back to it at the end.
/// </summary>
internal sealed class CsvChunks : IDisposable
{
    /// <summary>A longer row is left to the plain reader, which has the limit on rows.</summary>
    private const int LongestRow = InputLimits.RowLength / 2;

    private readonly TextInput _text;
    private readonly byte _separator;
    private readonly BulkSettings _settings;
    private readonly Action<CsvChunk> _prepare;
    private readonly Queue<Cut> _cuts = [];
    private readonly BlockingCollection<Task> _unclaimed = [];
    private readonly List<Thread> _helpers = [];

    /// <summary>The bytes after the last cut.</summary>
    private CsvChunk _rest;
    private CsvChunk? _given;
    private bool _canCut = true;
    private Exception? _readFault;

    /// <param name="text">The input, at the start of a row.</param>
    /// <param name="separator">What stands between cells.</param>
    /// <param name="settings">The size of a chunk, and the number of threads.</param>
    /// <param name="prepare">Further work on a chunk once it is split. Any thread may do it.</param>
    public CsvChunks(TextInput text, char separator, BulkSettings settings, Action<CsvChunk> prepare)
    {
        _text = text;
        _separator = (byte)separator;
        _settings = settings;
        _prepare = prepare;
        _rest = new CsvChunk(_separator);
        Append(_rest, text.TakeUndecoded());
        while (_helpers.Count < settings.Threads - 1)
        {
            _helpers.Add(new Thread(Help) { IsBackground = true });
            _helpers[^1].Start();
        }
    }

    /// <summary>It lasts until the next call. Null near the end, or at text that only the plain reader knows.</summary>
    public CsvChunk? Next()
    {
        while (_canCut && _cuts.Count <= 2 * _settings.Threads)
            CutOne();
        if (!_cuts.TryPeek(out var next))
            return null;
        while (!next.Splitting.IsCompleted && _unclaimed.TryTake(out var task))
            task.RunSynchronously();
        if (!next.Splitting.GetAwaiter().GetResult())
            return null;

        _given = _cuts.Dequeue().Chunk;
        _text.SawMultibyte |= !_given.IsAscii;
        return _given;
    }

    public void Dispose()
    {
        _unclaimed.CompleteAdding();
        _helpers.ForEach(helper => helper.Join());
        _unclaimed.Dispose();

        var unread = new CsvChunk(_separator);
        foreach (var cut in _cuts)
            Append(unread, cut.Chunk.Text);
        Append(unread, _rest.Text);
        _text.Stream.PutBack(unread.Bytes.AsMemory(0, unread.Length), _readFault);
    }

    private static void Append(CsvChunk chunk, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(chunk.Reserve(bytes.Length));
        chunk.Length += bytes.Length;
    }

    /// <summary>
    /// Up to the last line feed after an even number of quotes. A stray quote makes that wrong, but then this chunk is
    /// not split, and no later one is used.
    /// </summary>
    private static int WholeRowsLength(ReadOnlySpan<byte> text)
    {
        var quotes = text.Count((byte)'"');
        while (true)
        {
            var length = text.LastIndexOf((byte)'\n') + 1;
            quotes -= text[length..].Count((byte)'"');
            if (length == 0 || quotes % 2 == 0)
                return length;
            text = text[..(length - 1)];
        }
    }

    private void Help()
    {
        foreach (var task in _unclaimed.GetConsumingEnumerable())
            task.RunSynchronously();
    }

    private void CutOne()
    {
        var length = 0;
        for (var wanted = _settings.ChunkBytes; length == 0 && _canCut; wanted *= 2)
        {
            _canCut = wanted <= LongestRow && TryFill(wanted);
            length = WholeRowsLength(_rest.Text);
        }

        if (length == 0)
            return;
        var chunk = _rest;
        _rest = _given ?? new CsvChunk(_separator);
        _given = null;
        _rest.Length = 0;
        Append(_rest, chunk.Text[length..]);
        chunk.Length = length;

        var splitting = new Task<bool>(() => Split(chunk));
        _cuts.Enqueue(new Cut(chunk, splitting));
        _unclaimed.Add(splitting);
    }

    private bool TryFill(int wanted)
    {
        try
        {
            while (_rest.Length < wanted)
            {
                _rest.Reserve(wanted - _rest.Length);
                var count = _text.Stream.Read(_rest.Reserve(TextInput.ReadSize));
                if (count == 0)
                    return false;
                _rest.Length += count;
            }

            return true;
        }
        catch (Exception error) when (error is BadInputException or IOException)
        {
            // It is raised once the rows before it have been read, so that it names its line.
            _readFault = error;
            return false;
        }
    }

    private bool Split(CsvChunk chunk)
    {
        if (!chunk.TrySplit())
            return false;
        _prepare(chunk);
        return true;
    }

    private sealed record Cut(CsvChunk Chunk, Task<bool> Splitting);
}
