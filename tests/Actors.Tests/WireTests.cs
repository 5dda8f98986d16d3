using System.Collections;
using System.Collections.Immutable;
using System.Reflection;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;
using DistributedSampler.Core.Data;
using DistributedSampler.Core.Runs;

namespace DistributedSampler.Actors.Tests;

/// <summary>
/// Messages are found and filled by reflection, so a type or field that lacks its codec fails here without being
/// listed.
/// </summary>
public sealed class WireTests
{
    private static readonly Type[] Types =
    [
        .. typeof(IWireMessage)
            .Assembly.GetTypes()
            .Concat(typeof(RunEvent).Assembly.GetTypes())
            .Where(type => !type.IsAbstract),
    ];

    public static TheoryData<string> Messages { get; } =
    [.. Types.Where(typeof(IWireMessage).IsAssignableFrom).Select(type => type.FullName!)];

    [Theory]
    [MemberData(nameof(Messages))]
    public void Every_field_survives_the_round_trip(string typeName)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var message = (IWireMessage)Make(Types.Single(type => type.FullName == typeName), new Random(seed));

            var copy = Wire.Decode(Wire.ManifestOf(message), Wire.Encode(message));

            Assert.Equal(Show(message), Show(copy));
        }
    }

    [Fact]
    public void A_message_of_a_later_release_is_refused_by_name() =>
        Assert.Contains(
            "commit.2",
            Assert.Throws<InvalidDataException>(() => Wire.Decode("commit.2", [])).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_NATS_mark_is_read_and_written_as_format_1_has_it()
    {
        var format1 = new Contracts.Proto.StreamMark
        {
            Stream = "VOTES",
            Position = 7,
            TimeTicks = 638_000,
        };

        var mark = format1.FromProto();
        var written = mark.ToProto();

        Assert.Equal(new FeedMark("nats:VOTES") { Position = 7, Checkpoint = "638000" }, mark);
        Assert.Equal(("VOTES", 7, 638_000), (written.Stream, written.Position, written.TimeTicks));
    }

    private static IEnumerable<PropertyInfo> Fields(Type type) =>
        type.GetProperties().Where(property => property.CanWrite);

    private static object Make(Type type, Random random)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (MakeSimple(type, random) is { } simple)
            return simple;
        if ((type.GetElementType() ?? type.GenericTypeArguments.FirstOrDefault()) is { } element)
        {
            var array = Array.CreateInstance(element, random.Next(1, 4));
            for (var i = 0; i < array.Length; i++)
                array.SetValue(Make(element, random), i);
            return type.IsArray ? array : ToImmutable(array, type, element);
        }

        if (type.IsAbstract)
            type = random.GetItems(Types.Where(type.IsAssignableFrom).ToArray(), 1)[0];
        var made = System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(type);
        foreach (var field in Fields(made.GetType()))
        {
            var isNullable = new NullabilityInfoContext().Create(field).ReadState == NullabilityState.Nullable;
            var leftOut = isNullable && random.Next(3) == 0;
            field.SetValue(made, leftOut ? null : Make(field.PropertyType, random));
        }

        return made;
    }

    private static WinCounts MakeCounts(Random random)
    {
        var counts = WinCounts.Of((Block)Make(typeof(Block), random), 4);
        return random.Next(2) == 0 ? counts : PairShares.Of(counts);
    }

    private static object ToImmutable(Array array, Type type, Type element)
    {
        var factory = type.IsValueType ? typeof(ImmutableArray) : typeof(ImmutableList);
        var createRange = factory
            .GetMethods()
            .First(method => method.Name == "CreateRange" && method.GetParameters().Length == 1);
        return createRange.MakeGenericMethod(element).Invoke(null, [array])!;
    }

    private static string ShowFields(object value)
    {
        var fields = Fields(value.GetType()).Select(field => $"{field.Name}: {Show(field.GetValue(value))}");
        return $"{value.GetType().Name}({string.Join(", ", fields)})";
    }

    private static object? MakeSimple(Type type, Random random) =>
        type.Name switch
        {
            nameof(Int32) => random.Next(-5, int.MaxValue),
            nameof(Int64) => random.NextInt64(),
            nameof(Double) => random.NextDouble(),
            nameof(Boolean) => random.Next(2) == 0,
            nameof(String) => $"é\0😀{random.Next()}",
            nameof(DateTimeOffset) => DateTimeOffset.UnixEpoch.AddTicks(random.NextInt64(1L << 55)),
            nameof(TimeSpan) => TimeSpan.FromTicks(random.NextInt64()),
            "ReadOnlyMemory`1" => new ReadOnlyMemory<byte>(BitConverter.GetBytes(random.Next())),
            nameof(Block) => random.Next(2) == 0
                ? Block.OfPairs(new[] { 1, 0, 2, 1, 1, 0 })
                : Block.OfSets(new[] { 9, 0, 1, 2, 2, 1 }, new[] { 1, 4, 6 }),
            nameof(WinCounts) => MakeCounts(random),
            _ => type.IsEnum ? Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length)) : null,
        };

    private static string Show(object? value) =>
        value switch
        {
            null => "null",
            DateTimeOffset time => $"{time.UtcTicks}",
            string or IFormattable or bool => $"{value}",
            ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
            Block block => Show(Enumerable.Range(0, block.Count).Select(row => block[row].ToArray())),
            WinCounts counts => Show(new object[] { counts.ItemCount, counts.Rows, counts.Counts.ToArray() }),
            IEnumerable many => $"[{string.Join(", ", many.Cast<object>().Select(Show))}]",
            _ => ShowFields(value),
        };
}
