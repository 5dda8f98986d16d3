namespace DistributedSampler.Node.Tests.Inputs;

public sealed class VariationTests
{
    public static TheoryData<string> Names => [.. Variation.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_input_is_read_or_refused_as_expected_and_each_remedy_gives_the_right_result(string name)
    {
        var variation = Variation.All[name];
        var expected = variation.Expected;
        var flags = Attempt.Parse(variation.Flags);

        var attempt = new Attempt(variation.Open(), flags);

        void Check(bool holds, string what) =>
            Assert.True(holds, $"{name}: {what}\nRead: {attempt.Reading}\n{attempt.Said}");
        Check(attempt.Refusal is not null == expected.Contains("refused"), "refused or not");
        Check(attempt.Refusal is not null || expected["reads"].Single() == attempt.Reading.ToString(), "comparisons");
        foreach (var text in expected["refused"].Concat(expected["says"]))
            Check(attempt.Said.Contains(text, StringComparison.Ordinal), text);
        foreach (var text in expected["warns"])
            Check(attempt.Warnings.Exists(warning => warning.Contains(text, StringComparison.Ordinal)), text);
        Check(expected.Contains("warns") || attempt.Warnings.Count == 0, "no warning");

        var followed = attempt.Remedies.Select(remedy =>
        {
            // Item columns stand instead of a loser's.
            var replaced = remedy.Select(setting => setting.Name == "item-columns" ? "loser-column" : setting.Name);
            var kept = flags.ExceptBy(replaced, flag => flag.Name);
            var again = new Attempt(variation.Open(), [.. kept, .. remedy]);
            var result = again.Refusal is null ? again.Reading.ToString() : again.Said;
            return $"{Attempt.Spell(remedy)} -> {result}".TrimEnd();
        });
        Check(followed.Order().SequenceEqual(expected["remedy"].Order()), "remedies\n" + string.Join('\n', followed));
    }
}
