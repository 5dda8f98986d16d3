using DistributedSampler.Core.Randomness;
using static System.FormattableString;

namespace DistributedSampler.Node.Tests;

/// <summary>A vote with all the optional columns. Only <see cref="Often"/> needs naming to be read.</summary>
internal sealed record DatedVote(string A, string B, string Winner, string Topic, DateOnly Date)
{
    private static readonly string[] Items = ["ash", "birch", "cedar", "elm", "fir"];
    private static readonly string[] Topics = ["chat", "code", "math"];

    public int LengthA { get; init; }

    public int LengthB { get; init; }

    public int Voter { get; init; }

    public double Often { get; init; }

    /// <summary>
    /// Over 2024, in which elm rises. Being first and being longer both help, and fir is never asked about math.
    /// </summary>
    public static DatedVote[] Simulate(int count)
    {
        var random = Xoshiro.For(1, Purpose.Simulation);
        var votes = new DatedVote[count];
        for (var row = 0; row < count; row++)
        {
            var day = random.Below(366);
            var topic = Topics[random.Below(Topics.Length)];
            var offered = topic == "math" ? 4 : 5;
            var a = random.Below(offered);
            var b = (a + 1 + random.Below(offered - 1)) % offered;
            var lengthA = 100 + (100 * a) + random.Below(3_000);
            var lengthB = 100 + (100 * b) + random.Below(3_000);

            double Strength(int item) => (-0.25 * item) + (Items[item] == "elm" ? 3.0 * ((day / 366.0) - 0.5) : 0);
            var lead = Strength(a) - Strength(b) + 0.2 + ((lengthA - lengthB) / 3_000.0);
            var decided = random.NextUnit() * (1 + Math.Exp(-lead)) < 1 ? "model_a" : "model_b";
            var winner = random.NextUnit() < 0.15 ? "tie" : decided;
            votes[row] = new DatedVote(Items[a], Items[b], winner, topic, new DateOnly(2024, 1, 1).AddDays(day))
            {
                LengthA = lengthA,
                LengthB = lengthB,
                Voter = random.Below(40),
                Often = 1 + random.Below(3),
            };
        }

        return votes;
    }

    public static string Csv(IEnumerable<DatedVote> votes) =>
        "model_a,model_b,winner,topic,date,length_a,length_b,voter,often\n" + string.Concat(votes.Select(Line));

    private static string Line(DatedVote vote) =>
        Invariant($"{vote.A},{vote.B},{vote.Winner},{vote.Topic},{vote.Date:yyyy-MM-dd},")
        + Invariant($"{vote.LengthA},{vote.LengthB},v{vote.Voter},{vote.Often}\n");
}
