using System.Text.Json;

namespace DistributedSampler.Node.Tests;

/// <summary>Reads the fields of a JSON object. A field that is missing, or of another type, fails the test.</summary>
internal static class JsonFields
{
    public static string? Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static long Number(this JsonElement json, string name) => json.GetProperty(name).GetInt64();

    public static int Whole(this JsonElement json, string name) => json.GetProperty(name).GetInt32();

    public static double Real(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static bool Flag(this JsonElement json, string name) => json.GetProperty(name).GetBoolean();

    public static int LengthOf(this JsonElement json, string name) => json.GetProperty(name).GetArrayLength();

    public static IEnumerable<JsonElement> Each(this JsonElement json, string name) =>
        json.GetProperty(name).EnumerateArray();

    public static string[] Texts(this JsonElement json, string name) =>
        [.. json.Each(name).Select(text => text.GetString()!)];

    public static JsonElement At(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (parent, name) => parent.GetProperty(name));
}
