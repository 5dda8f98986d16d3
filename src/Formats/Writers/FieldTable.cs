using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using DistributedSampler.Core.Faults;

namespace DistributedSampler.Formats.Writers;

/// <summary>A record whose properties are the fields of a JSON object and the columns of a CSV file.</summary>
internal interface IFields
{
    void WriteJson(Utf8JsonWriter json);
}

/// <summary>An optional field that is written, even as null, whenever another field has a value.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WrittenWithAttribute(string property) : Attribute
{
    public string Property => property;
}

/// <summary>
/// Writes a record from its properties, under the names and in the order that the serializer would, so that the JSON,
/// the CSV and the OpenAPI schema have one definition. The serializer itself would take longer to start than a small
/// fit takes. A property with <see cref="JsonIgnoreAttribute"/> is optional, and is left out while it is null.
/// </summary>
internal static class FieldTable<T>
    where T : class
{
    private const int FlushSize = 1 << 16;

    private static readonly Field[] Fields = Array.ConvertAll(typeof(T).GetProperties(), property => new Field(
        property
    ));

    public static void WriteJson(T record, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var field in Fields)
        {
            if (!field.IsIn(record))
                continue;
            json.WritePropertyName(field.JsonName);
            if (field.Number is null)
                WriteValue(field.Other!(record), json);
            else if (field.Number(record) is { } number)
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }

        json.WriteEndObject();
        if (json.BytesPending > FlushSize)
            json.Flush();
    }

    /// <summary>The fields that a record has and that fit in a cell: all but those that hold other records.</summary>
    public static List<CsvColumn<T>> ColumnsOf(T record) =>
        [.. Fields.Where(field => field.IsCell && field.IsIn(record)).Select(ColumnOf)];

    private static CsvColumn<T> ColumnOf(Field field) =>
        field.Number is null
            ? new CsvColumn<T>(field.Name, (row, csv) => csv.Write(CellOf(field.Other!(row))))
            : CsvColumn<T>.OfNumbers(field.Name, field.Number);

    private static string CellOf(object? value) =>
        value switch
        {
            string text => SafeText.ForCsv(text),
            IEnumerable<string> words => string.Join(' ', words),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static void WriteValue(object? value, Utf8JsonWriter json)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case IFields record:
                record.WriteJson(json);
                break;
            default:
                json.WriteStartArray();
                foreach (var element in (IEnumerable)value)
                    WriteValue(element, json);
                json.WriteEndArray();
                break;
        }
    }

    private sealed class Field
    {
        /// <summary>The field whose value decides whether this one is written; null if it always is.</summary>
        private readonly Field? _decider;

        public Field(PropertyInfo property)
        {
            Name = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
            JsonName = JsonEncodedText.Encode(Name);
            var type = property.PropertyType;
            var getter = property.GetMethod!;
            Number = NumberGetter(getter);
            Other = Number is null ? OtherGetter(getter) : null;
            IsCell = type.IsValueType || type == typeof(string) || type == typeof(IReadOnlyList<string>);

            // Making the attributes themselves would have the runtime load its code generator.
            foreach (var attribute in property.CustomAttributes)
            {
                if (attribute.AttributeType == typeof(WrittenWithAttribute))
                    _decider = new Field(typeof(T).GetProperty((string)attribute.ConstructorArguments[0].Value!)!);
                else if (attribute.AttributeType == typeof(JsonIgnoreAttribute))
                    _decider ??= this;
            }
        }

        public string Name { get; }

        public JsonEncodedText JsonName { get; }

        public bool IsCell { get; }

        public Func<T, double?>? Number { get; }

        public Func<T, object?>? Other { get; }

        public bool IsIn(T record) => _decider?.HasValue(record) ?? true;

        private static Func<T, double?>? NumberGetter(MethodInfo getter)
        {
            if (getter.ReturnType == typeof(double?))
                return getter.CreateDelegate<Func<T, double?>>();
            if (getter.ReturnType == typeof(double))
            {
                var real = getter.CreateDelegate<Func<T, double>>();
                return record => real(record);
            }

            if (getter.ReturnType != typeof(int))
                return null;
            var whole = getter.CreateDelegate<Func<T, int>>();
            return record => whole(record);
        }

        /// <summary>Only a getter of a reference can be a delegate that returns an object.</summary>
        private static Func<T, object?> OtherGetter(MethodInfo getter) =>
            getter.ReturnType.IsValueType
                ? record => getter.Invoke(record, null)
                : getter.CreateDelegate<Func<T, object?>>();

        private bool HasValue(T record) => Number is null ? Other!(record) is not null : Number(record).HasValue;
    }
}
