using System.Text.Encodings.Web;
using System.Text.Json;
using DistributedSampler.Contracts;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Runs;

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

    public void Begin(RunSettings settings)
    {
        if (format == OutputFormat.Csv)
            output.WriteLine(CsvHeader);
        else if (format == OutputFormat.Json)
            output.Write($$"""{"method": "{{Words.Of(settings.Method)}}", "seed": {{settings.Seed}}, "samples": [""");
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

    public void End(RunView run)
    {
        if (format == OutputFormat.Json)
        {
            var accounts = run.Accounts;
            output.Write(
                $"], \"status\": \"{Words.Of(run.Progress.Status)}\", \"attempts\": {run.Progress.Attempts}, "
            );
            output.Write($"\"comparisons\": {{\"read\": {accounts.Read}, \"learning\": {accounts.Learning}, ");
            output.Write($"\"sampling\": {accounts.Sampling}, \"unused\": {accounts.Unused}, ");
            output.WriteLine($"\"skipped\": {accounts.Skipped}}}}}");
        }

        output.Flush();
    }
}
