using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Cli;

/// <summary>Options whose errors name the bad value and what is allowed, in place of a .NET type.</summary>
internal static class Choices
{
    /// <summary>An option that takes one of an enum's names in lower case. Left out, it gives the first.</summary>
    public static Option<T> Option<T>(string name, string description)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        return new Option<T>(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            CustomParser = result =>
                words.Contains(result.Tokens[0].Value, StringComparer.OrdinalIgnoreCase)
                    ? Enum.Parse<T>(result.Tokens[0].Value, ignoreCase: true)
                    : Refuse<T>(result, name, "one of " + string.Join(", ", words)),
        };
    }

    /// <summary>An option that takes a whole number, which may be written as 1e6 or 1_000_000.</summary>
    public static Option<long?> Whole(string name, string description, long least, long most = long.MaxValue) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
                long.TryParse(
                    result.Tokens[0].Value.Replace("_", "", StringComparison.Ordinal),
                    NumberStyles.AllowLeadingSign | NumberStyles.AllowExponent | NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var value
                )
                && value >= least
                && value <= most
                    ? value
                    : Refuse<long?>(
                        result,
                        name,
                        least == long.MinValue ? "a whole number"
                            : most == long.MaxValue ? $"a whole number, {least:N0} or more"
                            : $"a whole number from {least:N0} to {most:N0}"
                    ),
        };

    /// <summary>An option that takes a number for which <paramref name="isAllowed"/> holds, as <paramref name="allowed"/> says in words.</summary>
    public static Option<double?> Number(
        string name,
        string description,
        Func<double, bool> isAllowed,
        string allowed
    ) =>
        new(name)
        {
            Description = description,
            HelpName = "X",
            CustomParser = result =>
                double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && double.IsFinite(value)
                && isAllowed(value)
                    ? value
                    : Refuse<double?>(result, name, allowed),
        };

    private static T? Refuse<T>(ArgumentResult result, string name, string allowed)
    {
        result.AddError($"{name} is {SafeText.Quote(result.Tokens[0].Value)}, and must be {allowed}.");
        return default;
    }
}
