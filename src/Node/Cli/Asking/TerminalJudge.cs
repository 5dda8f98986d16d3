using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Application.Judging;

namespace DistributedSampler.Node.Cli.Asking;

/// <summary>The user as the judge: two items on stderr, and one key for each answer.</summary>
internal sealed class TerminalJudge : IJudge
{
    private const string Prompt = "Which is better? 1 or 2, t for a tie, q to stop: ";
    private const int MostLinesShown = 15;
    private const int MostCharactersShown = 1200;

    private static readonly TimeSpan KeyTime = TimeSpan.FromMilliseconds(5);

    private readonly Func<string> _progress;
    private JudgeQuestion? _question;
    private bool _hasAsked;

    /// <param name="progress">Says how far the draw has come.</param>
    /// <exception cref="InvalidInputException">There is no terminal.</exception>
    public TerminalJudge(Func<string> progress)
    {
        if (Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            throw Fault
                .Usage(
                    "There is no judge, and no terminal on which to ask you.",
                    $"Name a program that answers with {JudgeSetting.Judge.To("COMMAND")}."
                )
                .ToException();
        }

        _progress = progress;
    }

    public bool HasFinished { get; private set; }

    public void Put(JudgeQuestion question)
    {
        // Looking for a key takes the terminal out of line mode, which must come before anything is typed.
        _ = Console.KeyAvailable;
        if (!_hasAsked)
            Console.Error.WriteLine(
                "A pair may come up again, and the bar may fall back. Answer as you feel each time."
            );
        _hasAsked = true;

        _question = question;
        Console.Error.WriteLine();
        Console.Error.WriteLine(_progress());
        Show(1, question.First, question.FirstText);
        Show(2, question.Second, question.SecondText);
        Console.Error.Write(Prompt);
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
            Console.Error.WriteLine();
        HasFinished = true;
    }

    public void Dispose() { }

    private static void Show(int number, string name, string? text)
    {
        Console.Error.WriteLine($"  [{number}] {SafeText.ForTerminal(name)}");
        if (text is null || text == name)
            return;

        var whole = text.TrimEnd();
        var lines = whole[..Math.Min(whole.Length, MostCharactersShown)].ReplaceLineEndings("\n").Split('\n');
        foreach (var line in lines.Take(MostLinesShown))
            Console.Error.WriteLine(
                "      " + SafeText.ForTerminal(line.Replace("\t", "    ", StringComparison.Ordinal))
            );
        if (whole.Length > MostCharactersShown || lines.Length > MostLinesShown)
            Console.Error.WriteLine($"      (cut short here: it has {whole.Length:N0} characters)");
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
        if (VerdictOf(key) is not { } verdict)
            return;

        var chosen = verdict == Verdict.First ? _question!.First : _question!.Second;
        Console.Error.WriteLine(verdict == Verdict.Tie ? "a tie" : SafeText.ForTerminal(chosen));
        replies.Add(new JudgeReply(_question.Id, verdict));
        _question = null;
    }
}
