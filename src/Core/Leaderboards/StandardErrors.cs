using DistributedSampler.Core.Data;
using DistributedSampler.Core.Models;
using DistributedSampler.Core.Numerics;

namespace DistributedSampler.Core.Leaderboards;

/// <summary>The uncertainty of a fit. Items that nothing links have an infinite one.</summary>
internal sealed class StandardErrors
{
    /// <summary>The most items for which the whole Hessian is inverted, in a few seconds and 150 MB.</summary>
    public const int ExactLimit = 3_000;

    private readonly Func<int, int, double>? _contrast;
    private readonly double[][] _terms;

    /// <param name="variances">Of each centred log-strength.</param>
    /// <param name="contrast">The variance of the difference of two; null if their correlation is not known.</param>
    /// <param name="terms">For each term, its covariance with each item and then with each term.</param>
    public StandardErrors(double[] variances, Func<int, int, double>? contrast, double[][] terms)
    {
        Values = Array.ConvertAll(variances, Math.Sqrt);
        _contrast = contrast;
        _terms = terms;
    }

    /// <summary>For each item, the standard error of its log-strength centred on the mean of all.</summary>
    public double[] Values { get; }

    /// <summary>False with too many items, when the values are estimated and contrasts ignore correlation.</summary>
    public bool IsExact => _contrast is not null;

    /// <summary>The errors of a plain fit, from the curvature at its maximum.</summary>
    /// <param name="counts">What was fitted.</param>
    /// <param name="logStrengths">The fit.</param>
    /// <param name="prior">The <see cref="FitterOptions.Prior"/> that it used.</param>
    public static StandardErrors Of(WinCounts counts, double[] logStrengths, double prior = 0) =>
        Of(new Information(new ChoiceLikelihood(counts), logStrengths, prior), counts);

    /// <summary>The errors that hold if the model does: the inverse of the information.</summary>
    public static StandardErrors Of(Information information, WinCounts wins)
    {
        var hessian = information.Items;
        var centre = Vectors.Filled(hessian.Count, 1.0 / hessian.Count);
        if (hessian.Count <= ExactLimit)
        {
            var covariances = new DenseFactor(hessian).Invert();
            return WithTerms(covariances.Variances(centre), covariances.Contrast, information);
        }

        var isLinked = hessian.Ground > 0 || Components.IsOne(Components.Connected(wins));
        var variances = isLinked ? hessian.Variances(centre) : Vectors.Filled(centre.Length, double.PositiveInfinity);
        return WithTerms(variances, contrast: null, information);
    }

    /// <summary>The variance of the difference between two log-strengths, in a time that no item adds to.</summary>
    public double ContrastVariance(int first, int second)
    {
        if (first == second)
            return 0;
        return _contrast?.Invoke(first, second) ?? (Values[first] * Values[first]) + (Values[second] * Values[second]);
    }

    public double TermVariance(int term) => Math.Max(0, _terms[term][Values.Length + term]);

    /// <summary>The covariance of a term with the difference between two log-strengths.</summary>
    public double ContrastCovariance(int first, int second, int term) => _terms[term][first] - _terms[term][second];

    /// <summary>Adds to the items' errors at known terms what comes of not knowing the terms.</summary>
    private static StandardErrors WithTerms(
        double[] variances,
        Func<int, int, double>? contrast,
        Information information
    )
    {
        if (information.TermCount == 0)
            return new StandardErrors(variances, contrast, []);

        var terms = new double[information.TermCount][];
        if (information.Solver.FlatTerm is not null)
        {
            Array.Fill(terms, Vectors.Filled(information.Size, double.PositiveInfinity));
            Array.Fill(variances, double.PositiveInfinity);
            return new StandardErrors(variances, (_, _) => double.PositiveInfinity, terms);
        }

        var responses = information.CentredResponses();
        for (var term = 0; term < terms.Length; term++)
        {
            terms[term] = information.CovariancesOf(term);
            for (var item = 0; item < variances.Length; item++)
                variances[item] -= responses[term][item] * terms[term][item];
        }

        return new StandardErrors(variances, contrast is null ? null : WiderContrast, terms);

        double WiderContrast(int first, int second)
        {
            var variance = contrast(first, second);
            for (var term = 0; term < terms.Length; term++)
            {
                var response = responses[term][first] - responses[term][second];
                variance -= response * (terms[term][first] - terms[term][second]);
            }

            return variance;
        }
    }
}
