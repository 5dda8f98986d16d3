using DistributedSampler.TestSupport;

namespace DistributedSampler.Node.Tests.Asking;

public sealed class AskPlanTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_list_of_items_is_recognised_and_its_questions_are_forecast()
    {
        var list = _folder.Write("items.txt", string.Join('\n', Enumerable.Range(1, 16).Select(i => $"logo {i}")));
        var plan = Dsampler.RunLine("plan --output json", list).Expect(0).Json;
        Assert.Equal(("ask", 16, 15), (plan.Text("method"), plan.Whole("items"), plan.Whole("floor")));

        var forecasts = plan.GetProperty("forecasts");
        Assert.InRange(forecasts[0].Real("questions"), 45, 65);
        Assert.True(forecasts[2].Real("questions") > forecasts[0].Real("questions_high"));
    }

    [Fact]
    public void The_forecast_for_a_simulation_is_what_asking_takes()
    {
        const string Draw = "sim:complete,items=12,ratio=100 --count 300 --both-orders --output json";
        var forecast = Dsampler.RunLine($"plan {Draw}").Expect(0).Json.GetProperty("forecasts")[0];
        var asked = Dsampler.RunLine($"ask {Draw} --seed 1").Expect(0).Json.GetProperty("comparisons");
        Assert.InRange(forecast.Real("questions") / asked.Real("read"), 0.75, 1.25);
    }

    [Fact]
    public void A_table_that_cannot_be_read_keeps_its_own_error_unless_items_are_asked_for()
    {
        var table = _folder.Write("places.txt", "Paris, France\nRome, Italy\nOslo, Norway\n");
        Assert.NotEqual(0, Dsampler.RunLine("plan", table).ExitCode);
        Dsampler.RunLine("plan --method ask", table).Expect(0).Prints("from a list of 3");
        Dsampler.RunLine("plan --method ask --rows 5", table).Expect(2).Says("--rows does not apply to a list");
    }

    [Fact]
    public void Sampling_refuses_the_method_and_points_to_the_command() =>
        Dsampler.RunLine("sample sim:complete,items=4 --count 1 --method ask").Expect(2).Says("dsampler ask ITEMS");
}
