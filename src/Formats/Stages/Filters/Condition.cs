using System.Globalization;
using System.Text;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats.Stages.Filters;

/// <summary>A value that a column must have, or must not.</summary>
internal sealed record Condition(string Column, string Value, bool IsNegated)
{
    private readonly decimal? _number = NumberIn(Value);
    private readonly bool _isTruthValue = bool.TryParse(Value, out _);

    /// <summary>Reads COLUMN=VALUE or COLUMN!=VALUE.</summary>
    /// <exception cref="Core.InvalidInputException">It is neither.</exception>
    public static Condition Parse(string text)
    {
        var parts = text.Split('=', 2);
        var column = parts[0].Trim();
        if (parts.Length < 2 || column is "" or "!" or [.., '<' or '>'])
        {
            var fault = Fault.Usage(
                $"{SliceSetting.Where} is {SafeText.Quote(text)}, and must be COLUMN=VALUE or COLUMN!=VALUE.",
                $"For a range of dates, use {SliceSetting.Since} and {SliceSetting.Until}."
            );
            throw fault.ToException();
        }

        var isNegated = column.EndsWith('!');
        return new Condition(isNegated ? column[..^1].Trim() : column, ItemNames.Normalize(parts[1]), isNegated);
    }

    /// <summary>Whether a cell is the value, or is a list that holds it. The negation is not applied.</summary>
    public bool IsIn(ReadOnlySpan<char> cell)
    {
        if (cell is not [Row.ListMark, .. var list])
            return IsValue(cell);
        foreach (var member in list.Split(Row.ListMark))
        {
            if (IsValue(list[member].Trim()))
                return true;
        }

        return false;
    }

    /// <summary>The same condition on another value, as a user would type it.</summary>
    public string SpellWith(string value) => IsNegated ? $"{Column}!={value}" : $"{Column}={value}";

    /// <summary>A decimal keeps long ids apart. Zeros in front make a code, such as 007, and no number.</summary>
    private static decimal? NumberIn(ReadOnlySpan<char> text)
    {
        const NumberStyles plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        var isCode = text is ['0', >= '0' and <= '9', ..];
        return !isCode && decimal.TryParse(text, plain, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private bool IsValue(ReadOnlySpan<char> cell)
    {
        if (cell.Equals(Value, _isTruthValue ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal))
            return true;

        // pandas writes 2 as 2.0 in a column with gaps. Other fractions stay text, since version 1.10 is not 1.1.
        if (_number is { } number)
            return decimal.IsInteger(number) && NumberIn(cell) == number;
        return !Ascii.IsValid(cell) && ItemNames.Normalize(cell.ToString()) == Value;
    }
}
