using System.Text;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Formats.Tests;

namespace DistributedSampler.Node.Tests.Inputs;

public sealed class DamagedVariationTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_ROUNDS"), out var rounds)
        ? rounds
        : 5_000;

    private static readonly Variation[] Variations =
    [
        .. Variation.All.Values.OrderBy(v => v.Name, StringComparer.Ordinal),
    ];

    private static readonly string[] Cells =
    [
        "",
        "0",
        "1",
        "2",
        "-1",
        "1.5",
        "1e308",
        "NA",
        "DNF",
        "All",
        "2-1",
        "[",
        "\u001b",
    ];

    [Fact]
    public void With_cells_changed_an_input_is_read_or_refused_in_words_fit_for_a_terminal()
    {
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            var variation = Variations[seed % Variations.Length];
            var text = Damage(variation.Text, ref random);
            var flagsFrom = random.Below(2) == 0 ? variation : Variations[random.Below(Variations.Length)];
            var flags = Attempt.Parse(flagsFrom.Flags);
            var bytes = Encoding.UTF8.GetBytes(text);
            Stream input =
                random.Below(3) == 0 ? new Trickle(bytes.Chunk(1 + random.Below(30))) : new MemoryStream(bytes);
            Attempt? attempt = null;

            var crash = Record.Exception(() => attempt = new Attempt(input, flags));

            Assert.True(crash is null, $"{Attempt.Spell(flags)}\n{text}\n{crash}");
            Assert.False(attempt!.Faults.Any(fault => fault.ToString().Any(char.IsControl)), attempt.Said);
            refused += attempt.Refusal is null ? 0 : 1;
        }

        Assert.InRange(refused, Rounds / 10, Rounds * 9 / 10);
    }

    /// <summary>Replaces, drops, repeats or moves a few cells, those of the header among them.</summary>
    private static string Damage(string text, ref Xoshiro random)
    {
        var rows = text.Split('\n').Select(line => line.Split(',').ToList()).ToList();
        for (var edits = 1 + random.Below(3); edits > 0; edits--)
        {
            var row = rows[random.Below(rows.Count)];
            var other = rows[random.Below(rows.Count)];
            var column = random.Below(row.Count);
            var edit = random.Below(5);
            if (edit == 0 && row.Count > 1)
                row.RemoveAt(column);
            else if (edit == 1)
                rows.Insert(random.Below(rows.Count + 1), [.. other]);
            else if (edit == 2)
                row[column] = other[random.Below(other.Count)];
            else
                row[column] = Cells[random.Below(Cells.Length)];
        }

        return string.Join('\n', rows.Select(row => string.Join(',', row)));
    }
}
