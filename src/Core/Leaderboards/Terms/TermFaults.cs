using DistributedSampler.Core.Faults;

namespace DistributedSampler.Core.Leaderboards.Terms;

/// <summary>Why the data cannot give a term.</summary>
internal static class TermFaults
{
    public static Fault NeedsPairs(LeaderboardOptions options)
    {
        const string Found = "the input has choices or rankings among more than two";
        if (options.Advantage)
        {
            return new Fault(
                $"An advantage belongs to one of two sides, and {Found} items.",
                $"Leave out {FitSetting.Advantage}."
            );
        }

        if (options.Features.Count > 0)
            return new Fault($"A feature compares two sides, and {Found} items.", $"Leave out {FitSetting.Feature}.");
        return new Fault(
            $"{options.TiesSetting} is a model of ties between two items, and {Found}.",
            $"Use {FitSetting.Ties.To("half")} instead."
        );
    }

    public static Fault NoTies(LeaderboardOptions options) =>
        new(
            $"{options.TiesSetting} estimates how often ties happen, and the comparisons fitted have no ties.",
            $"Leave out {FitSetting.Ties}."
        );

    public static Fault OnlyTies() =>
        new(
            "Every comparison fitted is a tie, so the chance of a tie has no finite best value.",
            $"Use {FitSetting.Ties.To("half")} instead."
        );

    public static Fault NoSides() =>
        new(
            "No comparison fitted has a side with an advantage: "
                + "each was on neutral ground, or names only its winner and its loser.",
            $"Give the home, white or first side a column of its own, or leave out {FitSetting.Advantage}."
        );

    public static Fault StandardNeedsSides() =>
        new(
            $"{FitSetting.FeatureScale.To("standard")} subtracts the first side's average lead. "
                + $"This input has no sides, only winners first, so that would remove the very effect to be measured.",
            $"Use {FitSetting.FeatureScale.To("ratio")} instead."
        );

    public static Fault Missing(string feature, string[] items) =>
        new(
            $"{Subject(feature)} is missing or not finite in {Comparison(items)}.",
            "Give it a value for both sides of every comparison, or remove those that lack one."
        );

    public static Fault Negative(string feature, IReadOnlyList<string> items) =>
        new(
            $"{Subject(feature)} is negative in {Comparison(items)}, and a ratio needs values from 0 up.",
            $"Use {FitSetting.FeatureScale.To("difference")} instead."
        );

    public static Fault Constant(string feature, bool isZero)
    {
        var constant = $"{Subject(feature)} is constant:";
        if (isZero)
            return new Fault(
                $"{constant} both sides always have the same value, so it explains nothing.",
                "Leave it out."
            );
        return new Fault(
            $"{constant} the first side always differs from the second by the same amount, "
                + $"so its effect cannot be told from that of being first.",
            "Leave it out.",
            $"{FitSetting.Advantage} measures the effect of being first."
        );
    }

    /// <param name="term">The term that adds nothing.</param>
    /// <param name="others">The terms that stand in for it, with the strengths.</param>
    public static Fault Collinear(string term, string[] others)
    {
        if (others.Length > 0)
        {
            return new Fault(
                $"{Subject(term)} is collinear with {List(others)}: it follows from what is already in the fit, "
                    + $"so their effects cannot be told apart.",
                "Leave one of them out."
            );
        }

        var example =
            term == Term.Advantage ? "an item always takes the same side" : "each item always has the same value";
        return new Fault(
            $"{Subject(term)} is collinear with the items: it follows from which two are compared, "
                + $"as when {example}. Its effect cannot be told from their strengths.",
            LeaveOut(term)
        );
    }

    /// <param name="term">A covariate whose sign alone tells who won.</param>
    /// <param name="favoursLarger">Whether the side with more of it is the one that wins.</param>
    public static Fault SeparatesAlone(string term, bool favoursLarger)
    {
        var side = term == Term.Advantage ? "that has it" : "with more of it";
        return new Fault(
            $"{Subject(term)} separates the outcomes: the side {side} always {(favoursLarger ? "wins" : "loses")}, "
                + $"so its effect has no finite best value.",
            LeaveOut(term)
        );
    }

    /// <param name="terms">The terms that grow without end.</param>
    public static Fault Separate(string[] terms)
    {
        string[] covariates = [.. terms.Where(term => term != Term.Tie)];
        if (covariates.Length == 0)
        {
            return new Fault(
                "The strengths separate the wins from the ties: they can be spread so that only close items tie "
                    + "and no result is an upset. So the tie term has no finite best value.",
                $"Hold them together with {FitSetting.Prior.To("0.1")}.",
                $"Or use {FitSetting.Ties.To("half")}."
            );
        }

        var partners = covariates.Length > 1 ? $"{List(covariates[..^1])} and the strengths" : "the strengths";
        return new Fault(
            $"{Subject(covariates[^1])} separates the outcomes: with {partners} it predicts some results perfectly, "
                + $"so its effect has no finite best value.",
            LeaveOut(covariates[^1]),
            "More comparisons may also mend it."
        );
    }

    private static Phrase LeaveOut(string term)
    {
        if (term == Term.Advantage)
            return $"Leave out {FitSetting.Advantage}.";
        return "Leave it out.";
    }

    private static string Named(string term) =>
        term == Term.Advantage ? "the advantage" : $"the feature {SafeText.Quote(term)}";

    private static string Subject(string term) => "T" + Named(term)[1..];

    private static string List(string[] terms) => string.Join(" and ", terms.Select(Named));

    private static string Comparison(IReadOnlyList<string> items) =>
        $"a comparison of {SafeText.Quote(items[0])} and {SafeText.Quote(items[1])}";
}
