using System.Text.Encodings.Web;
using System.Text.Json;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;
using DistributedSampler.Node.Application.Runs;

namespace DistributedSampler.Node.Application.Sampling;

/// <summary>Writes samples as they are released. None is held back, not even for JSON.</summary>
internal sealed class SampleWriter(TextWriter output, OutputFormat format)
{
    public const string CsvHeader = "number,item,epoch";

    private readonly List<string> _spellings = [];

    public long Written { get; private set; }

    public static string Spell(string item, OutputFormat format) =>
        format switch
        {
            OutputFormat.Text => SafeText.ForTerminal(item),
            OutputFormat.Csv => SafeText.ForCsv(item),
            _ => $"\"{JsonEncodedText.Encode(item, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        };

    public void Begin(Method method, long seed)
    {
        if (format == OutputFormat.Csv)
            output.WriteLine(CsvHeader);
        else if (format == OutputFormat.Json)
            output.Write($$"""{"method": "{{Words.Of(method)}}", "seed": {{seed}}, "samples": [""");
    }

    public void Write(SampleBatch batch, IReadOnlyList<string> names)
    {
        while (_spellings.Count < names.Count)
            _spellings.Add(Spell(names[_spellings.Count], format));

        foreach (var item in batch.Items)
        {
            Written++;
            if (format == OutputFormat.Text)
            {
                output.WriteLine(_spellings[item]);
            }
            else if (format == OutputFormat.Csv)
            {
                output.WriteLine($"{Written},{_spellings[item]},{batch.Epoch}");
            }
            else
            {
                output.Write(Written > 1 ? ", " : "");
                output.Write(_spellings[item]);
            }
        }
    }

    public void Flush() => output.Flush();

    /// <param name="status">Why the run ended.</param>
    /// <param name="attempts">How many it made.</param>
    /// <param name="accounts">Where its comparisons went.</param>
    /// <param name="guarantee">What its samples carry.</param>
    /// <param name="moreFields">Further fields of the JSON.</param>
    public void End(
        RunStatus status,
        long attempts,
        Accounts accounts,
        Guarantee guarantee,
        params (string Name, object? Value)[] moreFields
    )
    {
        if (format == OutputFormat.Json)
        {
            output.Write(']');
            WriteField("status", status);
            WriteField("attempts", attempts);
            WriteField("comparisons", ComparisonsBody.Of(accounts));
            WriteField("guarantee", GuaranteeBody.Of(guarantee));
            foreach (var (name, value) in moreFields)
                WriteField(name, value);
            output.WriteLine('}');
        }

        output.Flush();
    }

    private void WriteField(string name, object? value) =>
        output.Write($", \"{name}\": {JsonSerializer.Serialize(value, Json.Options)}");
}
