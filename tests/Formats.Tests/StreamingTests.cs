using System.IO.Pipes;
using DistributedSampler.Core;

namespace DistributedSampler.Formats.Tests;

public sealed class StreamingTests
{
    [Theory]
    [InlineData("winner,loser\na,b\n", "c,d\n")]
    [InlineData("winner,loser\r\n\"a\",b\r\nc", ",d\r\n")]
    [InlineData("{\"winner\":\"a\",\"loser\":\"b\"}\n", "{\"winner\":\"c\",\"loser\":\"d\"}\n")]
    [InlineData("[{\"winner\":\"a\",\"loser\":\"b\"}", ",{\"winner\":\"c\",\"loser\":\"d\"}]")]
    [InlineData("{\"comparisons\":[{\"winner\":\"a\",\"loser\":\"b\"},", "{\"winner\":\"c\",\"loser\":\"d\"}]}")]
    [InlineData("[White \"a\"]\n[Black \"b\"]\n\n1. e4 1-0\n", "[White \"c\"]\n[Black \"d\"]\n\n1. e4 1-0\n")]
    [InlineData("""{"winner":{"name":"a"},"loser":{"name":"b"}}""", """{"winner":"c","loser":"d"}""")]
    [InlineData("""{"winner":"a","loser":"b","x":NaN}""", """{"winner":"c","loser":"d"}""")]
    [InlineData("id,alt,choice\n1,a,1\n1,b,0\n2,c,1\n", "2,d,0\n")]
    public void A_row_is_flushed_before_the_reader_waits_for_the_next(string first, string rest)
    {
        var read = new Reading();
        var flushed = "";
        read.OnFlush = () => flushed = read.ToString();
        IEnumerable<string> Chunks()
        {
            yield return first;
            Assert.Equal("a>b", flushed);
            yield return rest;
        }

        read.From(Trickle.Of(Chunks()));

        Assert.Equal("a>b c>d", flushed);
    }

    [Fact]
    public void In_a_stream_the_rows_of_a_set_must_come_together()
    {
        var stream = Trickle.Of(["id,item,rank\n1,a,1\n2,a,1\n1,b,2\n"]);

        var error = Assert.Throws<InvalidInputException>(() => new Reading().From(stream));

        Assert.Contains("come together", error.Message);
    }

    [Fact]
    public void Cancelling_ends_a_wait_on_a_silent_pipe()
    {
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, writer.ClientSafePipeHandle);
        using var cancel = new CancellationTokenSource();
        var read = new Reading();
        read.OnFlush = () => cancel.CancelAfter(read.Rows.Count > 0 ? 20 : 60_000);
        writer.Write("winner,loser\na,b\n"u8);

        Assert.ThrowsAny<OperationCanceledException>(() => read.From(reader, cancel: cancel.Token));
        Assert.Equal("a>b", read.ToString());
    }
}
