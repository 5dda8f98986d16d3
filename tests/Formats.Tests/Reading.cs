using System.Globalization;
using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests;

/// <summary>
/// What a reader found, written out: "a>b" is a win, "a=b" a tie, "a>b,c" a choice, "a>b>c" a ranking and "*3" a count.
/// </summary>
internal sealed class Reading : IComparisonSink
{
    public ItemNames Names { get; } = new();

    public List<string> Rows { get; } = [];

    public long Skipped { get; private set; }

    public ReadReport Report { get; private set; } = null!;

    public IEnumerable<string> Warnings => Report.Warnings.Select(warning => warning.WithFlags());

    public Action? OnFlush { get; set; }

    public static Reading Of(string text, ReadOptions? options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static Reading Of(byte[] bytes, ReadOptions? options = null) =>
        new Reading().From(new MemoryStream(bytes), options);

    public static string By(ColumnChoices columns, string text) => Of(text, new() { Columns = columns }).ToString();

    public static string Refusal(string text, ReadOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<InvalidInputException>(() => Of(bytes, options)).WithFlags();

    public Reading From(Stream input, ReadOptions? options = null, CancellationToken cancel = default)
    {
        Report = ComparisonReader.Read(input, "in", options ?? ReadOptions.Default, Names, this, cancel);
        return this;
    }

    public override string ToString() => string.Join(' ', Rows);

    public void AddPair(int winner, int loser, double count) => Add($"{Names[winner]}>{Names[loser]}", count);

    public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) =>
        Add($"{Names[winnerFirst[0]]}>{Join(",", winnerFirst[1..])}", count);

    public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => Add(Join(">", bestFirst), count);

    public void AddTiedRanking(ReadOnlySpan<int> bestFirst, ReadOnlySpan<int> places, double count)
    {
        var text = Names[bestFirst[0]];
        for (var i = 1; i < bestFirst.Length; i++)
            text += (places[i] == places[i - 1] ? "=" : ">") + Names[bestFirst[i]];
        Add(text, count);
    }

    public void AddTie(int first, int second, double count) => Add($"{Names[first]}={Names[second]}", count);

    public void Skip(long count) => Skipped += count;

    public void Flush() => OnFlush?.Invoke();

    private string Join(string separator, ReadOnlySpan<int> ids) =>
        string.Join(separator, ids.ToArray().Select(id => Names[id]));

    private void Add(string row, double count) =>
        Rows.Add(count == 1 ? row : string.Create(CultureInfo.InvariantCulture, $"{row}*{count}"));
}
