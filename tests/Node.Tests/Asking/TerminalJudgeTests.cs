using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using DistributedSampler.Core.Faults;
using DistributedSampler.Node.Tests.Servers;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

/// <summary>The user as the judge, on a real pseudo-terminal that <c>script</c> provides.</summary>
public sealed class TerminalJudgeTests : IDisposable
{
    private const string Prompt = "q to stop: ";

    private readonly TempFolder _folder = new();
    private readonly StringBuilder _screen = new();
    private Process? _terminal;

    [SkippableFact]
    public async Task One_key_answers_each_question_and_a_user_who_never_varies_gets_their_favourite()
    {
        Start("name,text\ncocoa,\"sweet\u001b[2J\nand warm\"\ncoffee,black\ntea,green\n");
        var answers = 0;
        while (await NextQuestion() is var (first, second))
        {
            // Enter and other keys are passed over. The later name in the alphabet always wins.
            await Type(string.CompareOrdinal(first, second) > 0 ? "x\r1" : "2\r");
            answers++;
        }

        var result = await Result(exitCode: 0);
        Assert.Equal(["tea"], result.Texts("samples"));
        Votes.AssertAccountsAddUp(result, answers);
        Assert.Matches(@"\d+%  draw 1 of 1, 1 answer so far", _screen.ToString());
        Assert.Contains("      sweet\\u001b[2J\r\n      and warm", _screen.ToString(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task A_long_text_is_shown_in_full_on_request_though_stderr_goes_to_a_file()
    {
        Start($"name,text\nlong,{new string('x', 2000)}end\nshort,y\n", redirect: "2>summary");
        await NextQuestion();
        Assert.DoesNotContain("xend", _screen.ToString(), StringComparison.Ordinal);

        await Type("m");

        await NextQuestion();
        Assert.Contains("xend", _screen.ToString(), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("q")]
    [InlineData("\u0003")]
    public async Task Stopping_keeps_the_answers_and_leaves_the_terminal_as_it_was(string stopKey)
    {
        Start(string.Join('\n', Enumerable.Range(0, 12)));
        foreach (var key in (string[])["t", "1", stopKey])
        {
            Assert.NotNull(await NextQuestion());
            await Type(key);
        }

        var result = await Result(exitCode: 3);
        Assert.Equal("cancelled", result.Text("status"));
        Assert.Equal(["winner", "tie", "first"], File.ReadLines(_folder["log.csv"]).Select(row => row.Split(',')[2]));
        Assert.Equal(File.ReadAllText(_folder["before"]), File.ReadAllText(_folder["after"]));
    }

    public void Dispose()
    {
        _terminal?.Kill(entireProcessTree: true);
        _terminal?.Dispose();
        _folder.Dispose();
    }

    private void Start(string items, string redirect = "")
    {
        _folder.Write("items.csv", items);
        var ask = $"{SafeText.ForShell(Dsampler.Path)} ask items.csv --seed 1 --log log.csv --output json {redirect}";
        var script = $"trap : INT; stty -g >before; {ask} >result.json; code=$?; stty -g >after; exit $code";
        var start = Tool.StartInfo("script", "-qec", script, "/dev/null");
        start.WorkingDirectory = _folder.Path;
        start.Environment["TERM"] = "xterm";
        start.Environment["SHELL"] = "/bin/sh";
        _terminal = Process.Start(start)!;
    }

    /// <summary>Reads up to the next prompt. Null if the program ends first.</summary>
    private async Task<(string First, string Second)?> NextQuestion()
    {
        var start = _screen.Length;
        var buffer = new char[4096];
        string Shown() => _screen.ToString(start, _screen.Length - start);
        while (!Shown().Contains(Prompt, StringComparison.Ordinal))
        {
            var count = await _terminal!.StandardOutput.ReadAsync(buffer).AsTask().WaitAsync(Wait.Patience);
            if (count == 0)
                return null;
            _screen.Append(buffer, 0, count);
        }

        var names = Regex.Matches(Shown(), @"\[[12]\] (\w+)");
        return (names[0].Groups[1].Value, names[1].Groups[1].Value);
    }

    private async Task Type(string keys)
    {
        await _terminal!.StandardInput.WriteAsync(keys);
        await _terminal.StandardInput.FlushAsync();
    }

    private async Task<JsonElement> Result(int exitCode)
    {
        _screen.Append(await _terminal!.StandardOutput.ReadToEndAsync().WaitAsync(Wait.Patience));
        await _terminal.WaitForExitAsync();
        Assert.True(_terminal.ExitCode == exitCode, $"The exit code is {_terminal.ExitCode}. The screen: {_screen}");
        return JsonElement.Parse(File.ReadAllText(_folder["result.json"]));
    }
}
