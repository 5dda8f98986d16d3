using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Node.Application.Runs;

/// <summary>An item in a request: a name, or an object with a name and what a judge or voter is shown.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record ItemEntry(string Name, string? Text = null, string? Picture = null)
{
    private sealed class Converter : JsonConverter<ItemEntry>
    {
        public override ItemEntry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartObject)
                return new ItemEntry(reader.GetString()!);

            try
            {
                var fields = JsonSerializer.Deserialize<Fields>(ref reader, options)!;
                return new ItemEntry(fields.Name ?? throw new JsonException(), fields.Text, fields.Picture);
            }
            catch (JsonException error)
            {
                const string Example = """{"name": "a", "text": "..."}""";
                var fault = new Fault($"Each of {SelectionSetting.Items} must be a name, or be like {Example}.");
                throw fault.ToException(error);
            }
        }

        public override void Write(Utf8JsonWriter writer, ItemEntry value, JsonSerializerOptions options)
        {
            if (value is { Text: null, Picture: null })
                writer.WriteStringValue(value.Name);
            else
                JsonSerializer.Serialize(writer, new Fields(value.Name, value.Text, value.Picture), options);
        }
    }

    private sealed record Fields(
        string? Name,
        string? Text,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Picture
    );
}
