using DistributedSampler.Core.Leaderboards.Terms;
using DistributedSampler.Core.Models;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The maximum of a table's likelihood and the curvature there, from which errors and moves follow.</summary>
internal sealed record WholeFit(
    FittedItems Items,
    ResultTable Table,
    FitterOptions Options,
    Estimate Estimate,
    Information Information
)
{
    /// <exception cref="InvalidInputException">The data do not fix some term.</exception>
    public static WholeFit Of(FittedItems items, ResultTable table, LeaderboardOptions options)
    {
        TermChecks.BeforeFit(table, options);
        var fitter = items.FitterOptionsFor(options);
        var likelihood = table.ToLikelihood();
        var estimate = Fitter.Fit(likelihood, items.Wins, fitter, options.WarmStart?.LogStrengthsOf(items.Names));
        var information = new Information(likelihood, estimate.ToPoint(), fitter.Prior);

        // The solver is made here in any case, since threads will share it.
        var hasFailed = information.Solver.FlatTerm is not null || !estimate.Converged;
        if (hasFailed || fitter.Prior > 0 || fitter.Phi is not null)
            TermChecks.RefuseCollinear(table);
        if (hasFailed && (fitter.Prior > 0 || items.HasFiniteMaximum(fitter.Phi)))
            TermChecks.RefuseSeparated(table, information.Solver);
        return new WholeFit(items, table, fitter, estimate, information);
    }
}
