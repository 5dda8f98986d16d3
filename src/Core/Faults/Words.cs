using System.Text.Json;

namespace DistributedSampler.Core.Faults;

internal static class Words
{
    /// <summary>An enum's name as commands and JSON spell it: InputExhausted is input_exhausted.</summary>
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
