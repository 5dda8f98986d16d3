namespace DistributedSampler.Formats.Bulk;

/// <summary>One thing about a row that its reading depends on, other than which its two items are.</summary>
internal sealed record KeyPart(KeyKind Kind, int Column, int First = KeyPart.NoColumn, int Second = KeyPart.NoColumn)
{
    public const int NoColumn = -1;

    /// <summary>All that a cell says.</summary>
    public static KeyPart Text(int column) => new(KeyKind.Text, column);

    /// <summary>Which of two other cells it repeats; and what it says, unless it is only the name in one.</summary>
    public static KeyPart Naming(int column, int first, int second) => new(KeyKind.Naming, column, first, second);

    /// <summary>Whether its number is below, at or above another cell's, or zero.</summary>
    public static KeyPart Order(int column, int other = NoColumn) => new(KeyKind.Order, column, other);
}

internal enum KeyKind
{
    Text,
    Naming,
    Order,
}
