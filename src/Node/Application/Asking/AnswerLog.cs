using System.Diagnostics;
using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Formats.Asking;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>A file that gets every answer as it comes. What it held before is kept.</summary>
internal sealed class AnswerLog : IDisposable
{
    private static readonly TimeSpan SyncTime = TimeSpan.FromSeconds(1);

    private readonly FileStream _file;
    private readonly AnswerLogFormat _format;
    private readonly StringBuilder _rows = new();
    private readonly Stopwatch _sinceSync = Stopwatch.StartNew();
    private bool _isSynced = true;

    /// <exception cref="InvalidInputException">
    /// The file cannot be written, is in use, or holds something else.
    /// </exception>
    public AnswerLog(string path, IReadOnlyList<string> items)
    {
        _format = new AnswerLogFormat(path, items);
        _file = OutputFiles.Open(path, AskFileSetting.Log);
        try
        {
            WasEmpty = !_file.CanSeek || _file.Length == 0;
            if (WasEmpty)
                _rows.Append(_format.Header);
            else
                GoToEnd(path);
            Flush();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public bool WasEmpty { get; }

    public void Add(Question question, Verdict verdict) =>
        _rows.Append(_format.Row(question.First, question.Second, verdict));

    /// <summary>The rows then outlast this process. Within a second they also outlast a power cut.</summary>
    public void Flush()
    {
        if (_rows.Length > 0)
        {
            _file.Write(Encoding.UTF8.GetBytes(_rows.ToString()));
            _rows.Clear();
            _isSynced = false;
        }

        if (_sinceSync.Elapsed >= SyncTime)
            Sync();
    }

    public void Dispose()
    {
        using (_file)
            Sync();
    }

    private void Sync()
    {
        if (!_isSynced)
            _file.Flush(flushToDisk: true);
        _isSynced = true;
        _sinceSync.Restart();
    }

    private void GoToEnd(string path)
    {
        var start = new byte[Math.Min(_file.Length, 100)];
        _file.ReadExactly(start);
        var firstLine = Encoding.UTF8.GetString(start).TrimStart('\uFEFF').Split('\r', '\n')[0];
        if (!_format.Continues(firstLine))
        {
            var fault = new Fault(
                "this file is not a log of answers, and is left as it is.",
                $"Give another {AskFileSetting.Log}."
            );
            throw (fault with { Place = path }).ToException();
        }

        _file.Seek(-1, SeekOrigin.End);
        if (_file.ReadByte() != '\n')
            _rows.Append('\n');
    }
}
