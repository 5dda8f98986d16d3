using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards.Terms;

/// <summary>Refuses a model whose terms the data do not fix, and finds the cause.</summary>
internal static class TermChecks
{
    /// <summary>A term whose part in a flat direction is less than this has no part in it.</summary>
    private const double LeastPart = 1e-4;

    /// <summary>With this variance, in scaled units, the results no longer hold a term at all.</summary>
    private const double UnheldVariance = 1e6;

    public static string[] NamesOf(ResultTable table)
    {
        var names = Array.ConvertAll(table.Covariates, covariate => covariate.Name);
        return table.Model.HasTieTerm ? [.. names, Term.Tie] : names;
    }

    /// <summary>The faults that show without a fit.</summary>
    public static void BeforeFit(ResultTable table, LeaderboardOptions options)
    {
        if (table.Model.HasTieTerm && table.TieShare == 0)
            throw TermFaults.NoTies(options).ToException();
        if (table.Model.HasTieTerm && table.TieShare == 1)
            throw TermFaults.OnlyTies().ToException();
        foreach (var covariate in table.Covariates)
        {
            if (SignOfEveryWinner(table, covariate.Values) is { } sign)
                throw TermFaults.SeparatesAlone(covariate.Name, favoursLarger: sign > 0).ToException();
        }
    }

    /// <summary>Looks at the design alone: at equal strengths, and with no prior to hide a flat direction.</summary>
    public static void RefuseCollinear(ResultTable table)
    {
        if (table.Covariates.Length == 0)
            return;
        var likelihood = table.ToLikelihood();
        double[] start = [.. new double[table.ItemCount], .. likelihood.StartingTerms];
        var flat = FlatTerms(table, new Information(likelihood, start, prior: 0).Solver);
        if (flat.Length > 0)
            throw TermFaults.Collinear(flat[^1], flat[..^1]).ToException();
    }

    /// <summary>After a fit that failed on a sound design: a term that ran off has lost all its curvature.</summary>
    public static void RefuseSeparated(ResultTable table, BorderedSolver solver)
    {
        var loose = FlatTerms(table, solver);
        if (loose.Length == 0)
            loose = [.. NamesOf(table).Where((_, term) => solver.TermInverse[term][term] > UnheldVariance)];
        if (loose.Length > 0)
            throw TermFaults.Separate(loose).ToException();
    }

    /// <summary>The first flat term, after the earlier ones that stand in for it.</summary>
    private static string[] FlatTerms(ResultTable table, BorderedSolver solver)
    {
        if (solver.FlatTerm is not { } flat)
            return [];
        var names = NamesOf(table);
        var partners = names[..flat].Where((_, term) => Math.Abs(solver.TermInverse[term][flat]) > LeastPart);
        return [.. partners, names[flat]];
    }

    /// <summary>The sign of the values that are not zero, if they all have the same one and none is a tie's.</summary>
    private static int? SignOfEveryWinner(ResultTable table, double[] values)
    {
        int? common = null;
        for (var result = 0; result < values.Length; result++)
        {
            var sign = Math.Sign(values[result]);
            if (sign == 0)
                continue;
            if (table.IsTie?[result] == true || sign == -common)
                return null;
            common = sign;
        }

        return common;
    }
}
