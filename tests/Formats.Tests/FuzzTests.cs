using System.Text;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Leaderboards;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Randomness;

namespace DistributedSampler.Formats.Tests;

public sealed class FuzzTests
{
    internal static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("FUZZ_ROUNDS"),
        out var rounds
    )
        ? rounds
        : 20_000;

    private static readonly string[] Samples =
    [
        "winner,loser,count\na,b,2\n\"b, c\",a,1\n",
        "Title\r\nleft;right;winner;weight\r\na;b;left;1,5\r\n1;2;2;1\r\nb;a;tie;1\r\n",
        "home\taway\thome_score\taway_score\na\tb\t1\t0\nb\ta\tNA\tNA\n",
        "model_a,model_b,wins_a,wins_b,ties\na,b,3,2,1\n",
        "winner,losers\na,b|c\nb,a;c\n",
        "id,alt,choice\n1,a,1\n1,b,0\n2,b,1\n2,c,0\n",
        "id,item,rank\n1,a,1\n1,b,2\n1,c,2\n1,d,\n",
        "Choice,a,b,c\n1,1,1,0\n3,1,1,1\n",
        "ranking\na>b=c>d\n",
        ",a,b\na,0,2\nb,1,0\n",
        "# NUMBER VOTERS: 3\n# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n"
            + "# ALTERNATIVE NAME 3: c\n2: 1,{2,3}\n1: 3,1\n",
        "3\n1,a\n2,b\n3,c\n3,3,2\n2,1,{2,3}\n1,3,1\n",
        "{\"winner\":\"a\",\"losers\":[\"b\",\"c\"],\"x\":{\"y\":[1]}}\n"
            + "{\"left\":\"a\",\"right\":\"b\",\"outcome\":0.5}\n",
        "{\"data\":[{\"winner\":\"é\",\"loser\":\"\\u00e9b\"},{\"ranking\":[1,2,3]}]}",
        "[[\"winner\",\"loser\"],[\"a\",\"b\"],{\"winner\":\"b\",\"loser\":\"a\"}]",
        """{"winner":{"0":"a","1":"b"},"loser":{"0":"b","1":"c"},"x":{"0":NaN,"1":{"y":1}}}""",
        """{"g1":{"winner":"a","loser":"b"},"g2":{"winner":"b","loser":"c"}}""",
        """{"columns":["winner","loser"],"index":[0,1],"data":[["a","b"],["b","c"]]}""",
        """{"winner":["a","b"],"loser":["b","c"]}""",
        """/* x */ {"n":1,"duels":[{"a":"a","b":"b","score":{"a":1,"b":0}},{"winner":"b","loser":"a"}]}""",
        "# x\n{\"winner\":\"a\",\"loser\":\"b\",\"x\":-Infinity}\n# y\n{\"winner\":\"b\",\"loser\":\"a\",\"x\":NaN}\n",
        "[Event \"x\"]\n[White \"a\"]\n[Black \"b\"]\n[Result \"1-0\"]\n\n1. e4 {x} (1. d4) 1-0\n\n"
            + "[Event \"x\"]\r\n[White \"b\"]\r\n[Black \"c\"]\r\n\r\n1. e4 ; x\r\n1/2-1/2\r\n",
    ];

    private static readonly string[] Insertions =
    [
        .. ",;\t|\"\n\r {}[]():#>=\\/*%01\0\u001b\u001f\uFEFF\uFFFFé".Select(c => c.ToString()),
        .. "\"\" \\ud800 -1 1e308 99999999999999999999 0.5 NaN -Infinity null 1-0 😀".Split(' '),
    ];

    private static readonly string[] NameParts = [.. "aBé日,;\"'\n\t |#\\{1".Select(c => c.ToString()), "😀", "\r\n"];

    private static readonly string[] LineEnds = ["\n", "\r\n", "\r"];

    [Fact]
    public void Damaged_text_is_read_or_refused_and_however_it_arrives_the_same()
    {
        var read = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            var bytes = Damage(Encoding.UTF8.GetBytes(Samples[seed % Samples.Length]), ref random);
            var options = new ReadOptions
            {
                SkipBadRows = random.Below(2) == 0,
                AllowFractions = random.Below(2) == 0,
                UnrankedComeLast = random.Below(2) == 0,
                ReadsToEnd = true,
            };

            var whole = Attempt(new MemoryStream(bytes), options, bytes);
            var trickled = Attempt(new Trickle(bytes.Chunk(1 + random.Below(7))), options, bytes);

            if (whole != trickled)
                Assert.Fail($"{Show(bytes)} gives {whole ?? "an error"} whole and {trickled ?? "an error"} in pieces.");
            read += string.IsNullOrEmpty(whole) ? 0 : 1;
        }

        Assert.InRange(read, Rounds / 5, Rounds * 4 / 5);
    }

    [Fact]
    public void Whatever_is_read_can_be_fitted_and_packed()
    {
        var fitted = 0;
        for (var seed = 0; seed < Rounds / 4; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            var bytes = Damage(Encoding.UTF8.GetBytes(Samples[seed % Samples.Length]), ref random);
            var names = new ItemNames();
            var options = new ReadOptions { SkipBadRows = true };
            var counts = new CountsBuilder(Ties.Drop);
            var dataset = new DatasetBuilder(names);
            try
            {
                foreach (var sink in (IComparisonSink[])[counts, dataset])
                    ComparisonReader.Read(new MemoryStream(bytes), "in", options, names, sink, default);
            }
            catch (InvalidInputException)
            {
                continue;
            }

            var board = Leaderboard.Of(names.All, counts.Build(names.Count));
            Assert.True(board.Converged, Encoding.UTF8.GetString(bytes));
            Assert.Subset(board.Items.Select(line => line.Item).ToHashSet(), dataset.Build().Items.ToHashSet());
            fitted++;
        }

        Assert.InRange(fitted, Rounds / 20, Rounds);
    }

    [Fact]
    public void Damaged_aliases_are_refused_or_lead_to_final_names()
    {
        string[] files = ["alias,name\na,b\nb,\"c, d\"\ne,a\n", """{"a":"b","c":["b","d"]}"""];
        var read = 0;
        for (var seed = 0; seed < Rounds / 10; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            var bytes = Damage(Encoding.UTF8.GetBytes(files[seed % files.Length]), ref random);
            try
            {
                var aliases = AliasReader.Read(new MemoryStream(bytes), "in", null);
                Assert.DoesNotContain(aliases.Values, aliases.ContainsKey);
                read++;
            }
            catch (InvalidInputException error)
            {
                Assert.False(error.Message.Any(char.IsControl), error.Message);
            }
        }

        Assert.InRange(read, Rounds / 100, Rounds * 9 / 100);
    }

    [Fact]
    public void Damaged_binary_files_are_read_or_refused()
    {
        byte[][] files =
        [
            Files.Gzip(Samples[0]),
            Files.Workbook(("Votes", "winner,loser\na,b")),
            Files.Parquet(
                new
                {
                    Winner = "a",
                    Losers = new List<string> { "b", "c" },
                    Count = 2,
                }
            ),
        ];
        var refused = 0;
        for (var seed = 0; seed < Rounds / 10; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            byte[] bytes = [.. files[seed % files.Length]];
            bytes[random.Below(bytes.Length)] = (byte)random.Next();
            refused += Attempt(new MemoryStream(bytes), ReadOptions.Default, bytes) is null ? 1 : 0;
        }

        Assert.InRange(refused, Rounds / 50, Rounds / 10);
    }

    [Fact]
    public void Any_names_come_back_from_csv_and_json_as_they_went_in()
    {
        for (var seed = 0; seed < Rounds / 10; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            string Name(char end)
            {
                var parts = Enumerable.Range(0, random.Below(5)).Select(_ => NameParts[random.Below(NameParts.Length)]);
                return $"x{string.Concat(parts)}{end}";
            }

            var count = 1 + random.Below(6);
            var rows = Enumerable.Range(0, count).Select(_ => new { winner = Name('w'), loser = Name('l') }).ToArray();
            var separator = ",;\t"[random.Below(3)];
            var lines = rows.Select(row => $"{SafeText.ForCsv(row.winner)}{separator}{SafeText.ForCsv(row.loser)}");
            var csv = string.Join(LineEnds[random.Below(3)], lines.Prepend($"winner{separator}loser"));

            foreach (var text in (string[])[csv, JsonSerializer.Serialize(rows)])
            {
                var pieces = new Trickle(Encoding.UTF8.GetBytes(text).Chunk(1 + random.Below(40)));
                Assert.Equal(rows.Select(row => $"{row.winner}>{row.loser}"), new Reading().From(pieces).Rows);
            }
        }
    }

    private static string Show(byte[] bytes) => JsonSerializer.Serialize(Encoding.UTF8.GetString(bytes));

    private static byte[] Damage(byte[] bytes, ref Xoshiro random)
    {
        for (var edits = 1 + random.Below(3); edits > 0 && bytes.Length > 0; edits--)
        {
            var at = random.Below(bytes.Length);
            var from = random.Below(bytes.Length);
            var insertion = Encoding.UTF8.GetBytes(Insertions[random.Below(Insertions.Length)]);
            bytes = random.Below(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], (byte)random.Next(), .. bytes[(at + 1)..]],
                2 => [.. bytes[..at], .. bytes[Math.Min(bytes.Length, at + 1 + random.Below(4))..]],
                3 => [.. bytes[..at], .. bytes[from..]],
                _ => [.. bytes[..at], .. insertion, .. bytes[at..]],
            };
        }

        return bytes;
    }

    /// <summary>What was read, or null if it was refused with a message fit for a terminal.</summary>
    private static string? Attempt(Stream input, ReadOptions options, byte[] bytes)
    {
        try
        {
            return new Reading().From(input, options).ToString();
        }
        catch (InvalidInputException error)
        {
            Assert.False(error.Message.Any(char.IsControl), error.Message);
            return null;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"The reader failed on {Show(bytes)}.", error);
        }
    }
}
