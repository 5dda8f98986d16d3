using System.Globalization;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Core.Faults;

/// <summary>
/// Text that may mention settings, which stay typed until a front words them. Write it as an interpolated string, and
/// join the pieces of a long one as <c>$"..." + $"..."</c>: a plain string among them makes the whole a string.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase
{
    private readonly List<object> _parts;

    public Phrase(int literalLength, int formattedCount) =>
        _parts = new List<object>(Math.Min(literalLength, formattedCount + 1) + formattedCount);

    /// <summary>Texts and settings, in their order.</summary>
    public IReadOnlyList<object> Parts => _parts;

    public IEnumerable<Setting> Settings => _parts.OfType<Setting>();

    public static implicit operator Phrase(string text) => new(text.Length, 0) { _parts = { text } };

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted(Setting setting) => _parts.Add(setting);

    public void AppendFormatted(Phrase? phrase) => _parts.AddRange(phrase?._parts ?? []);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        var text = (value as IFormattable)?.ToString(format, CultureInfo.InvariantCulture) ?? value?.ToString();
        _parts.Add(text ?? "");
    }

    public string In(Vocabulary vocabulary) =>
        string.Concat(_parts.Select(part => part is Setting setting ? vocabulary.Spell(setting) : (string)part));

    public override string ToString() => In(Vocabulary.Library);
}
