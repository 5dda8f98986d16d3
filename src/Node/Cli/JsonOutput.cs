using System.Text.Json;

namespace DistributedSampler.Node.Cli;

internal static class JsonOutput
{
    /// <summary>Writes one indented JSON value and a line break.</summary>
    public static void WriteJson(this StreamWriter output, Action<Utf8JsonWriter> write)
    {
        using (var json = new Utf8JsonWriter(output.BaseStream, new JsonWriterOptions { Indented = true }))
            write(json);
        output.WriteLine();
    }
}
