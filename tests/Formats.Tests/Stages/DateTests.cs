using System.Globalization;
using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Randomness;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Stages.Dates;
using DistributedSampler.TestSupport;

namespace DistributedSampler.Formats.Tests.Stages;

public sealed class DateTests
{
    private static readonly DateOptions Needed = new() { NeededBy = SliceSetting.HalfLife };

    [Theory]
    [InlineData("2024-03-01", "2024-03-01")]
    [InlineData("2024/3/1", "2024-03-01")]
    [InlineData("2024.03.01", "2024-03-01")]
    [InlineData("20240301", "2024-03-01")]
    [InlineData("2024年3月1日", "2024-03-01")]
    [InlineData("2024-03-01T10:20:30.5Z", "2024-03-01 10:20:30.5")]
    [InlineData("2024-03-01 10:20", "2024-03-01 10:20")]
    [InlineData("2024-02-29T23:30:00-05:00", "2024-03-01 04:30")]
    [InlineData("2024-03-01 10:20:30+02", "2024-03-01 08:20:30")]
    [InlineData("2024-03-01 10:20:30.123456789 UTC", "2024-03-01 10:20:30.123")]
    [InlineData("2024-03-01 10:20:30 +0100 CET", "2024-03-01 09:20:30")]
    [InlineData("2024-03-01T10:00+01:00[Europe/Paris]", "2024-03-01 09:00")]
    [InlineData("20240301T102030Z", "2024-03-01 10:20:30")]
    [InlineData("20240301102030", "2024-03-01 10:20:30")]
    [InlineData("1 March 2024", "2024-03-01")]
    [InlineData("Friday, March 1st, 2024", "2024-03-01")]
    [InlineData("1-Mar-24", "2024-03-01")]
    [InlineData("01MAR2024", "2024-03-01")]
    [InlineData("1. März 2024", "2024-03-01")]
    [InlineData("1 de marzo de 2024", "2024-03-01")]
    [InlineData("Sept. 2, 1999 12:05 a.m. EDT", "1999-09-02 04:05")]
    [InlineData("Mar 1 2024 at 3pm", "2024-03-01 15:00")]
    [InlineData("Fri, 01 Mar 2024 10:20:30 GMT", "2024-03-01 10:20:30")]
    [InlineData("Fri Mar 01 10:20:30 +0100 2024", "2024-03-01 09:20:30")]
    [InlineData("Fri Mar  1 10:20:30 2024", "2024-03-01 10:20:30")]
    [InlineData("31/12/1999", "1999-12-31")]
    [InlineData("12/31/99 1:00 PM", "1999-12-31 13:00")]
    [InlineData("05.05.2024", "2024-05-05")]
    [InlineData("March 2024", "2024-03-01")]
    [InlineData("2024-03", "2024-03-01")]
    [InlineData("2024.03.??", "2024-03-01")]
    [InlineData("1851.??.??", "1851-01-01")]
    [InlineData("2024", "2024-01-01")]
    [InlineData("2024.0", "2024-01-01")]
    [InlineData("45352", "2024-03-01")]
    [InlineData("45352,75", "2024-03-01 18:00")]
    [InlineData("1709288430", "2024-03-01 10:20:30")]
    [InlineData("1709288430.5", "2024-03-01 10:20:30.5")]
    [InlineData("1709288430500", "2024-03-01 10:20:30.5")]
    [InlineData("1709288430500000000", "2024-03-01 10:20:30.5")]
    public void A_date_is_read_as_people_write_it(string text, string utc) => AssertTimes([utc], Times(Dated(text)));

    [Theory]
    [InlineData("2023-02-29")]
    [InlineData("13/13/2024")]
    [InlineData("2024-03-01 25:00")]
    [InlineData("2024-03-01 10:00 XYZ")]
    [InlineData("March 1")]
    [InlineData("10:20")]
    [InlineData("17")]
    [InlineData("1e300")]
    [InlineData("soon")]
    public void What_is_no_date_is_a_bad_row(string text) =>
        Assert.Contains($"line 3: '{text}' in column 'date' is not a date", Refusal(Dated("2024-01-01", text)));

    [Fact]
    public void An_ambiguous_order_is_refused_and_each_remedy_gives_what_it_says()
    {
        var file = Dated("01/02/2024", "03/04/2024");

        var refusal = Refusal(file);

        Assert.Contains("For 2024-02-01, use --date-order dmy. For 2024-01-02, use --date-order mdy.", refusal);
        AssertTimes(["2024-02-01", "2024-04-03"], Times(file, Needed with { Order = DateOrder.Dmy }));
        AssertTimes(["2024-01-02", "2024-03-04"], Times(file, Needed with { Order = DateOrder.Mdy }));
    }

    [Fact]
    public void A_short_year_between_dashes_may_come_first()
    {
        var file = Dated("24-01-15");

        Assert.Contains("For 2024-01-15, use --date-order ymd.", Refusal(file));
        AssertTimes(["2024-01-15"], Times(file, Needed with { Order = DateOrder.Ymd }));
    }

    [Fact]
    public void Other_dates_of_the_column_settle_the_order_and_the_unit()
    {
        AssertTimes(["2024-02-01", "2024-04-13"], Times(Dated("01/02/2024", "13/04/2024")));
        AssertTimes(["2024-01-02", "2024-04-13"], Times(Dated("01/02/2024", "04/13/2024")));
        AssertTimes(["1970-01-13", "1970-01-01", "1872-11-30"], Times(Dated("1036800000", "0", "-3063744000000")));
        Assert.Contains("in different orders", Refusal(Dated("13/04/2024", "04/13/2024")));
    }

    [Theory]
    [InlineData("2024", null, "1 2 3 4")]
    [InlineData(null, "2024-02", "0 1 2")]
    [InlineData("2024-02-29", "2024-02-29", "2")]
    [InlineData("1 Jan 2024", "2024", "1 2 3 4")]
    [InlineData("2024-02-29T23:59:59Z", "2024-03-01 00:00", "2 3")]
    public void A_window_holds_all_of_its_first_and_last_periods(string? since, string? until, string kept)
    {
        var file = Dated("2023-12-31", "2024-01-01", "2024-02-29T23:59:59", "2024-03-01", "2024-12-31 23:00", "");
        var stage = new DateStage(Needed with { Since = since, Until = until });

        var read = Reading.Of(file, new ReadOptions { Stages = [stage] });

        Assert.Equal(kept, read.ToString().Replace("a>b", ""));
        Assert.Contains(read.Report.Warnings, warning => warning.WithFlags().Contains("no date, first line 7"));
    }

    [Theory]
    [InlineData("time,winner,loser,tourney_date\n93.5,a,b,20240301")]
    [InlineData("""{"winner":{"1709251200000":"a"},"loser":{"1709251200000":"b"}}""")]
    [InlineData("birth_date,winner,loser,played_at\n1990-01-01,a,b,2024-03-01")]
    [InlineData("Year,Month,Day,winner,loser\n2024,Mar,1,a,b")]
    [InlineData("[White \"a\"][Black \"b\"][Date \"????.??.??\"][UTCDate \"2024.03.01\"] 1-0")]
    [InlineData("""{"winner":"a","loser":"b","meta":{"date":"2024-03-01"}}""")]
    public void The_column_of_dates_is_found(string file) => AssertTimes(["2024-03-01"], Times(file));

    [Fact]
    public void Two_columns_of_dates_or_none_need_a_name()
    {
        const string two = "start_date,end_date,winner,loser\n2024-01-01,2024-03-01,a,b";

        Assert.Contains("--date-column start_date", Refusal(two));
        AssertTimes(["2024-03-01"], Times(two, Needed with { Column = "end date" }));
        Assert.Contains("--half-life needs dates", Refusal("winner,loser,time\na,b,1850"));
    }

    [Fact]
    public void Dates_that_nothing_needs_cost_no_row() =>
        Assert.All([Dated("01/02/2024", "soon"), Dated("soon", ""), "winner,loser\na,b\nb,a"], file =>
            Assert.Equal(2, Observe(file, new DateOptions()).Count)
        );

    [Fact]
    public void Any_instant_comes_back_from_any_usual_format_and_damage_never_crashes()
    {
        string[] formats = ["O", "R", "u", "d MMMM yyyy HH:mm:ss", "MMM d, yyyy h:mm:ss tt", "yyyy/M/d H:mm:ss zzz"];
        const string insertions = "0123456789 :-+./,?TZapm٣é";
        for (var seed = 0; seed < FuzzTests.Rounds / 4; seed++)
        {
            var random = Xoshiro.For(seed, Purpose.Simulation);
            var time = DateTimeOffset.UnixEpoch.AddSeconds(Math.Round(6e9 * (random.NextUnit() - 0.5)));
            var text = time.ToString(formats[seed % formats.Length], CultureInfo.InvariantCulture);
            Assert.Equal(time.UtcDateTime, new DateReader(null, []).Read(text)?.First);

            for (var edits = 1 + random.Below(6); edits > 0; edits--)
            {
                var at = random.Below(text.Length);
                var removed = random.Below(text.Length - at + 1) * random.Below(2);
                text = text.Remove(at, removed).Insert(at, $"{insertions[random.Below(insertions.Length)]}");
            }

            var damaged = new DateReader(DateOrder.Dmy, [text]).Read(text);
            Assert.True(damaged is null || damaged.Value.First <= damaged.Value.Last, text);
        }
    }

    private static string Dated(params string[] dates) =>
        "winner\tloser\tdate\n" + string.Join('\n', dates.Select((date, row) => $"a\tb{row}\t{date}"));

    private static Observations Observe(string file, DateOptions dates)
    {
        var builder = new ObservationsBuilder();
        var options = new ReadOptions { Stages = [new DateStage(dates)] };
        var input = new MemoryStream(Encoding.UTF8.GetBytes(file));
        ComparisonReader.Read(input, "in", options, new ItemNames(), builder, default);
        return builder.Build();
    }

    private static double[] Times(string file, DateOptions? dates = null) => Observe(file, dates ?? Needed).Times!;

    private static string Refusal(string file) => Assert.Throws<InvalidInputException>(() => Times(file)).WithFlags();

    private static void AssertTimes(string[] expected, double[] days)
    {
        const double millisecond = 1.0 / TimeSpan.MillisecondsPerDay;
        Assert.Equal(expected.Length, days.Length);
        foreach (var (text, read) in expected.Zip(days))
        {
            var time = DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
            Assert.Equal(Days.Of(time), read, millisecond);
        }
    }
}
