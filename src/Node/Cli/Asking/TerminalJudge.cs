using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Judging;

namespace DistributedSampler.Node.Cli.Asking;

/// <summary>The user as the judge: two items on the screen, and one key for each answer.</summary>
internal sealed class TerminalJudge : IJudge
{
    private const string Prompt = "Which is better? 1 or 2, t for a tie, q to stop: ";
    private const int MostLinesShown = 15;
    private const int MostCharactersShown = 1200;

    private static readonly TimeSpan KeyTime = TimeSpan.FromMilliseconds(5);

    private readonly Func<string> _progress;
    private readonly TextWriter _screen;
    private JudgeQuestion? _question;
    private bool _hasAsked;

    /// <param name="progress">Says how far the draw has come.</param>
    /// <exception cref="InvalidInputException">There is no terminal.</exception>
    public TerminalJudge(Func<string> progress)
    {
        if (Console.IsInputRedirected)
        {
            throw Fault
                .Usage(
                    "There is no judge, and no terminal on which to ask you.",
                    $"Name a program that answers with {JudgeSetting.Judge.To("COMMAND")}."
                )
                .ToException();
        }

        _progress = progress;
        _screen = OpenScreen();
    }

    public bool HasFinished { get; private set; }

    public void Put(JudgeQuestion question)
    {
        // Looking for a key takes the terminal out of line mode, which must come before anything is typed.
        _ = Console.KeyAvailable;
        if (!_hasAsked)
            _screen.WriteLine("A pair may come up again, and the bar may fall back. Answer as you feel each time.");
        _hasAsked = true;

        _question = question;
        ShowQuestion(inFull: false);
    }

    public void Receive(List<JudgeReply> replies, TimeSpan wait)
    {
        for (var waited = TimeSpan.Zero; waited < wait; waited += KeyTime)
        {
            if (_question is not null && Console.KeyAvailable)
            {
                Take(Console.ReadKey(intercept: true), replies);
                return;
            }

            Thread.Sleep(KeyTime);
        }
    }

    public void Finish()
    {
        if (_question is not null)
            _screen.WriteLine();
        HasFinished = true;
    }

    public void Dispose()
    {
        if (_screen != Console.Error)
            _screen.Dispose();
    }

    /// <summary>The questions must be seen even when stderr goes to a file.</summary>
    private static TextWriter OpenScreen()
    {
        if (!Console.IsErrorRedirected)
            return Console.Error;
        try
        {
            return new StreamWriter(new FileStream("/dev/tty", FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            {
                AutoFlush = true,
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Console.Error;
        }
    }

    private void ShowQuestion(bool inFull)
    {
        _screen.WriteLine();
        _screen.WriteLine(_progress());
        Show(1, _question!.First, _question.FirstText, inFull);
        Show(2, _question.Second, _question.SecondText, inFull);
        _screen.Write(Prompt);
    }

    private void Show(int number, string name, string? text, bool inFull)
    {
        _screen.WriteLine($"  [{number}] {SafeText.ForTerminal(name)}");
        if (text is null || text == name)
            return;

        var whole = text.TrimEnd().ReplaceLineEndings("\n").Replace("\t", "    ", StringComparison.Ordinal);
        var shown = inFull ? whole : StartOf(whole);
        foreach (var line in shown.Split('\n'))
            _screen.WriteLine("      " + SafeText.ForTerminal(line));
        if (shown.Length < whole.Length)
            _screen.WriteLine($"      (m shows {whole.Length - shown.Length:N0} more characters)");
    }

    private static string StartOf(string text)
    {
        var start = text[..Math.Min(text.Length, MostCharactersShown)];
        return string.Join('\n', start.Split('\n').Take(MostLinesShown));
    }

    private static Verdict? VerdictOf(ConsoleKeyInfo key) =>
        (key.Key, char.ToLowerInvariant(key.KeyChar)) switch
        {
            (ConsoleKey.LeftArrow or ConsoleKey.UpArrow, _) or (_, '1') => Verdict.First,
            (ConsoleKey.RightArrow or ConsoleKey.DownArrow, _) or (_, '2') => Verdict.Second,
            (_, 't' or '=') => Verdict.Tie,
            _ => null,
        };

    /// <summary>Any other key is passed over, Enter among them.</summary>
    private void Take(ConsoleKeyInfo key, List<JudgeReply> replies)
    {
        const char EndOfInput = '\u0004';
        HasFinished = key.KeyChar is 'q' or 'Q' or EndOfInput;
        if (key.KeyChar is 'm' or 'M')
            ShowQuestion(inFull: true);
        if (VerdictOf(key) is not { } verdict)
            return;

        var chosen = verdict == Verdict.First ? _question!.First : _question!.Second;
        _screen.WriteLine(verdict == Verdict.Tie ? "a tie" : SafeText.ForTerminal(chosen));
        replies.Add(new JudgeReply(_question.Id, verdict));
        _question = null;
    }
}
