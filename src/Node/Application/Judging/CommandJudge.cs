using System.Buffers;
using System.Text.Json;
using DistributedSampler.Core.Methods.Asking;

namespace DistributedSampler.Node.Application.Judging;

/// <summary>A judge that is one long-lived process. It reads a question a line, and writes an answer a line.</summary>
internal sealed class CommandJudge(string command) : IJudge
{
    /// <summary>Room for a model's reasons beside its verdict.</summary>
    public const int LongestLine = 1 << 20;

    private const long MostUnsent = 256L << 20;
    private const int MostBlankLines = 10_000;
    private const int CommandNotFound = 127;

    private readonly JudgeProcess _process = new(command);
    private readonly ArrayBufferWriter<byte> _questions = new();
    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Utf8JsonWriter _json = new(Stream.Null);
    private int _blankLines;
    private bool _isFinishing;

    public bool HasFinished { get; private set; }

    public void Put(JudgeQuestion question)
    {
        JudgeLines.Write(question, _json, _questions);
        if (_process.Unsent + _questions.WrittenCount > MostUnsent)
        {
            throw new JudgeException(
                $"Over {MostUnsent >> 20} MiB of questions wait for the judge to read them.",
                "Check that it reads its standard input.",
                $"Or lower {AskSetting.Parallel}."
            );
        }
    }

    public void Receive(List<JudgeReply> replies, TimeSpan wait)
    {
        if (_questions.WrittenCount > 0 && !_isFinishing)
        {
            _process.Send(_questions.WrittenSpan.ToArray());
            _questions.ResetWrittenCount();
        }

        if (!_process.TryRead(wait, out var bytes))
        {
            // Something that the judge started may hold its output open, so that no end is ever read.
            if (_process.HasClosedInput || _process.ExitCode(TimeSpan.Zero) is not null)
                EndUnlessMoreCame(replies);
        }
        else if (bytes.IsEmpty)
            End(replies);
        else
            Split(bytes, replies);
    }

    public void Finish()
    {
        _isFinishing = true;
        _process.CloseInput();
    }

    public void Dispose()
    {
        _process.Dispose();
        _json.Dispose();
    }

    private void Split(ReadOnlySpan<byte> bytes, List<JudgeReply> replies)
    {
        for (var end = bytes.IndexOf((byte)'\n'); end >= 0; end = bytes.IndexOf((byte)'\n'))
        {
            _line.Write(bytes[..end]);
            TakeLine(replies);
            bytes = bytes[(end + 1)..];
        }

        _line.Write(bytes);
        if (_line.WrittenCount > LongestLine)
        {
            throw new JudgeException(
                $"The judge wrote over {LongestLine >> 20} MiB with no line break.",
                "It must end each answer with one."
            );
        }
    }

    private void TakeLine(List<JudgeReply> replies)
    {
        var line = _line.WrittenSpan.TrimStart("\uFEFF"u8).Trim(" \t\r"u8);
        _line.ResetWrittenCount();
        _blankLines = line.IsEmpty ? _blankLines + 1 : 0;
        if (_blankLines > MostBlankLines)
            throw new JudgeException($"The judge wrote over {MostBlankLines:N0} empty lines in place of an answer.");
        if (!line.IsEmpty)
            replies.Add(JudgeLines.Read(line));
    }

    /// <summary>It may have written its last answer just after the wait ended.</summary>
    private void EndUnlessMoreCame(List<JudgeReply> replies)
    {
        if (_process.TryRead(TimeSpan.Zero, out var bytes) && !bytes.IsEmpty)
            Split(bytes, replies);
        else
            End(replies);
    }

    private void End(List<JudgeReply> replies)
    {
        // The last answer may lack its line break, and may be all that the run still needs.
        var before = replies.Count;
        TakeLine(replies);
        if (replies.Count > before)
            return;

        var exitCode = _process.ExitCode(TimeSpan.FromSeconds(1));
        HasFinished = true;
        if (_isFinishing)
            return;
        throw exitCode switch
        {
            null => new JudgeException(
                "The judge closed its input or its output while a question was open.",
                "It must keep both open until its input ends."
            ),
            CommandNotFound => new JudgeException(
                $"The judge's command was not found (exit code {CommandNotFound}).",
                $"Check {JudgeSetting.Judge}."
            ),
            _ => new JudgeException(
                $"The judge ended with exit code {exitCode} while a question was open.",
                "It must go on answering until its input ends."
            ),
        };
    }
}
