using DistributedSampler.Core;
using DistributedSampler.Core.Data;

namespace DistributedSampler.Formats.Tests;

public sealed class LimitTests
{
    [Theory]
    [InlineData("", "x", "a row is longer")]
    [InlineData("", " ", "a row is longer")]
    [InlineData("winner,loser\na,", "x", "line 2: a row is longer")]
    [InlineData("winner,loser\na,\"", "x\n", "never closed")]
    [InlineData("{\"winner\":\"", "x", "a record is longer")]
    [InlineData("{\"winner\":", "[", "depth")]
    [InlineData("[White \"a\"]\n", "x", "a row is longer")]
    [InlineData("", "no,header\n", "cannot tell who won")]
    public void An_endless_fault_is_refused_after_a_bounded_read(string start, string repeated, string cause)
    {
        var chunk = string.Concat(Enumerable.Repeat(repeated, 60_000 / repeated.Length));
        IEnumerable<string> Chunks()
        {
            yield return start;
            for (var given = 0; given < 2 * InputLimits.RowLength; given += chunk.Length)
                yield return chunk;
            Assert.Fail("The reader went on past twice the limit.");
        }

        var error = Assert.Throws<InvalidInputException>(() => new Reading().From(Trickle.Of(Chunks())));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Sizes_at_a_limit_are_read_and_those_past_it_refused()
    {
        static string Names(int count, char separator) =>
            string.Join(separator, Enumerable.Range(0, count).Select(item => $"i{item}"));
        static void Check(Func<int, string> text, int limit)
        {
            Assert.Single(Reading.Of(text(limit)).Rows);
            Assert.Contains($"{limit:N0}", Reading.Refusal(text(limit + 1)));
        }

        Check(length => "winner,loser\na," + new string('b', length), Limits.ItemNameLength);
        Check(size => "winner,losers\na," + Names(size - 1, '|'), Limits.SetSize);
        Check(width => $"winner,loser,{Names(width - 2, ',')}\na,b", InputLimits.Columns);
        Assert.Contains("out of range", Reading.Refusal("winner,loser,count\na,b,1e16"));
    }

    [Fact]
    public void Too_many_items_are_refused_even_when_bad_rows_are_skipped()
    {
        var names = new ItemNames();
        var lines = Enumerable.Range(0, Limits.Items).Select(row => $"a{row},b{row}\n").Prepend("winner,loser\n");
        var rows = Trickle.Of(lines.Chunk(1_000).Select(chunk => string.Concat(chunk)));
        var options = new ReadOptions { SkipBadRows = true };

        var error = Assert.Throws<InvalidInputException>(() =>
            ComparisonReader.Read(rows, "in", options, names, new DatasetBuilder(names), default)
        );

        Assert.Contains("more than 1,000,000 items", error.Message);
    }

    [Fact]
    public void A_workbook_that_would_unpack_too_far_is_refused_unread()
    {
        var book = Files.Workbook(("Votes", "winner,loser\na,b"));
        var sizeInDirectory = book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24;
        BitConverter.TryWriteBytes(book.AsSpan(sizeInDirectory), 2_000_000_000);

        Assert.Contains("unpacks to over", Reading.Refusal(book));
    }

    [Fact]
    public void Gzip_that_unpacks_too_far_is_refused()
    {
        var row = Files.Gzip($"a,b,{new string('x', 1_000_000)}\n");
        byte[] file = [.. Files.Gzip("winner,loser,note\n"), .. Enumerable.Repeat(row, 600).SelectMany(bytes => bytes)];

        Assert.Contains("unpacks to over", Reading.Refusal(file));
    }
}
