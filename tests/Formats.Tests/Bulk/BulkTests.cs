using System.IO.Compression;
using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Formats.Bulk;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests.Bulk;

/// <summary>The bulk reader must be told from the plain one by nothing but its speed.</summary>
public sealed class BulkTests
{
    private const int Rows = 2_500;

    private static readonly BulkSettings AtOnce = new(LeastBytes: 0, ChunkBytes: 2_000, Threads: 2);

    /// <summary>Set FUZZ_ROUNDS for a longer hunt.</summary>
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds)
        ? rounds
        : 12;

    public static TheoryData<int> Layouts => [.. Enumerable.Range(0, RandomVotes.Layouts)];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Random_files_give_the_same_games_notices_and_errors_as_by_the_plain_reader(int layout)
    {
        var repeated = 0L;
        for (var round = 0; round < Rounds; round++)
        {
            var seed = layout + (round * RandomVotes.Layouts);
            var votes = new RandomVotes(seed);
            var bulk = new BulkSettings(0, ChunkBytes: 1 << (4 + (round % 11)), Threads: 1 + (round % 3));
            var account = AssertAlike(
                votes.Write(Rows),
                votes.Options,
                bulk,
                $"seed {seed}",
                wantsSides: round % 2 == 0
            );
            repeated += account.RepeatedRows;
        }

        Assert.True(repeated > Rounds * Rows / 10, $"Only {repeated} rows were read in bulk.");
    }

    [Theory]
    [InlineData("winner,loser", "a,b", "b,", "line 3002: column 'loser' has an empty name")]
    [InlineData("winner,loser,prompt", "a,b,\"x\ny\"", "b,,z", "line 6002: column 'loser' has an empty name")]
    [InlineData("winner,loser", "a,b", "b,\"a", "line 3002: a quote is never closed")]
    [InlineData("home,away,home_score,away_score,winner", "a,b,2,1,a", "a,b,2,1,b", "line 3002")]
    [InlineData("winner,loser,result", "a,b,won", "a,b,loss", "at line 3002, 'a' is read as the winner")]
    [InlineData("left,right,winner", "a,b,left", "right,b,right\np,q,p", "names both items and sides")]
    [InlineData("winner,loser", "a,b", "a,bye", "'bye', first at line 3002")]
    [InlineData("home,away,home_score,away_score,status", "a,b,2,1,over", "a,b,2,1,void", "'status' is 'void'")]
    public void A_late_fault_is_told_with_its_line(string header, string usual, string late, string told)
    {
        var file = Encoding.UTF8.GetBytes($"{header}\n{Repeated(usual)}{late}\n{Repeated(usual)}");

        var account = AssertAlike(file, ReadOptions.Default, AtOnce, late);

        Assert.Contains(account.Lines, line => line.Contains(told, StringComparison.Ordinal));
    }

    [Fact]
    public void Rows_that_mirror_each_other_to_the_end_draw_the_warning()
    {
        var games = Enumerable.Range(0, 2_000).Select(game => (Home: $"a{game % 7}", Away: $"b{game % 5}")).ToList();
        var rows = games
            .Select(game => $"{game.Home},{game.Away},2,1\n")
            .Concat(games.Select(game => $"{game.Away},{game.Home},1,2\n"));
        var file = Encoding.UTF8.GetBytes("home,away,home_score,away_score\n" + string.Concat(rows));

        var account = AssertAlike(file, ReadOptions.Default, AtOnce, "mirrored rows");

        Assert.Contains(account.Lines, line => line.Contains("two sides swapped", StringComparison.Ordinal));
    }

    [Fact]
    public void Many_items_get_the_same_ids()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 60_000)
            .Select(_ => $"a{random.Next(10_000)},the-name-of-b{random.Next(10_000)}\n");
        var file = Encoding.UTF8.GetBytes("winner,loser\n" + string.Concat(rows));

        var account = AssertAlike(file, ReadOptions.Default, AtOnce with { ChunkBytes = 50_000 }, "many items");

        Assert.True(account.RepeatedRows > 30_000);
    }

    [Fact]
    public void Gzip_that_is_cut_short_fails_at_the_same_line()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(
                Encoding.UTF8.GetBytes("winner,loser\n" + string.Concat(Enumerable.Range(0, 30_000).Select(Row)))
            );
        static string Row(int number) => $"a{number % 101},b{number % 103}\n";

        var account = AssertAlike(packed.ToArray()[..^500], ReadOptions.Default, AtOnce, "gzip");

        Assert.Contains("cut short", account.Lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_file_is_read_in_bulk_unless_someone_waits_for_its_rows()
    {
        var rows = Enumerable.Repeat(Repeated($"{new string('a', 20)},{new string('b', 20)}"), 20);
        string[] pieces = ["winner,loser\n", .. rows];

        var ofFile = Reading.Of(string.Concat(pieces)).Report;
        var ofFeed = new Reading().From(Trickle.Of(pieces)).Report;

        Assert.InRange(ofFile.RepeatedRows, 0.9 * ofFile.Rows, ofFile.Rows);
        Assert.Equal((ofFile.Rows, 0), (ofFeed.Rows, ofFeed.RepeatedRows));
    }

    private static string Repeated(string row) => string.Concat(Enumerable.Repeat(row + "\n", 3_000));

    private static Account AssertAlike(
        byte[] file,
        ReadOptions options,
        BulkSettings bulk,
        string label,
        bool wantsSides = false
    )
    {
        Account Read(BulkSettings? settings) =>
            (wantsSides ? new AccountOfGames() : new Account()).Read(file, options with { Bulk = settings });
        var plain = Read(null);
        var inBulk = Read(bulk);

        foreach (var (expected, actual) in plain.Lines.Zip(inBulk.Lines))
        {
            if (expected != actual)
                Assert.Fail($"With {label}, the plain reader has\n{expected}\nwhere the bulk reader has\n{actual}");
        }

        Assert.Equal(plain.Lines.Count, inBulk.Lines.Count);
        Assert.Equal(0, plain.RepeatedRows);
        return inBulk;
    }

    /// <summary>All that a reader passed on and said, in order.</summary>
    private class Account : IComparisonSink, IWinsSink
    {
        public List<string> Lines { get; } = [];

        public long RepeatedRows { get; private set; }

        public Account Read(byte[] file, ReadOptions options)
        {
            var names = new ItemNames();
            names.Added += name => Lines.Add($"item {name}");
            options = options with { ReadsToEnd = true, Notify = notice => Lines.Add(notice.WithFlags()) };
            try
            {
                // Small pieces let the bulk reader begin soon after the rows by which the reading is chosen.
                var report = ComparisonReader.Read(new Trickle(file.Chunk(700)), "in", options, names, this, default);
                Lines.Add(report.Summary);
                RepeatedRows = report.RepeatedRows;
            }
            catch (InvalidInputException error)
            {
                Lines.Add(error.WithFlags());
            }

            return this;
        }

        public virtual void AddPair(int winner, int loser, double count) => Lines.Add($"{winner}>{loser} {count}");

        public void AddWins(ReadOnlySpan<Pair> wins)
        {
            foreach (var (winner, loser) in wins)
                AddPair(winner, loser, 1);
        }

        public void AddTie(int first, int second, double count) => Lines.Add($"{first}={second} {count}");

        public void AddChoice(ReadOnlySpan<int> winnerFirst, double count) => Assert.Fail("A set was read.");

        public void AddRanking(ReadOnlySpan<int> bestFirst, double count) => Assert.Fail("A ranking was read.");

        public void Skip(long count) => Lines.Add($"skip {count}");

        public void Flush() { }
    }

    private sealed class AccountOfGames : Account, IObservationSink
    {
        public RowValues Values { get; } = new(featureCount: 1);

        public override void AddPair(int winner, int loser, double count) =>
            AddGame(new Game(winner, loser, 1, count, GameTraits.None));

        public void AddGame(in Game game) =>
            Lines.Add(
                $"{game.First} {game.Second} {game.Share} {game.Count} {game.Traits} {Values.Weight} {Values.Voter} "
                    + $"{Values.Features[0]:R}"
            );
    }
}
