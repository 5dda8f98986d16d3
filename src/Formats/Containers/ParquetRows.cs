using System.Globalization;
using System.Text;
using DistributedSampler.Core.Faults;
using Parquet;
using Parquet.Schema;

namespace DistributedSampler.Formats.Containers;

/// <summary>A Parquet file, one row group at a time. A column is unpacked only if a layout looks at it, so long prompts beside the votes cost nothing.</summary>
internal sealed class ParquetRows : RowSource
{
    private readonly ParquetReader _reader;
    private readonly long _fileLength;
    private readonly string[]?[] _columns;
    private ParquetRowGroupReader? _group;
    private int _groupsRead;
    private int _rowInGroup;
    private long _row;
    private long _unpacked;

    private ParquetRows(ParquetStream file)
    {
        _fileLength = file.Length;
        _reader = Library.Call("Parquet", () =>
        {
            file.CheckFooter();
            return ParquetReader
                .CreateAsync(file, new ParquetOptions { TreatByteArrayAsString = true })
                .GetAwaiter()
                .GetResult();
        });
        Width = Library.Call("Parquet", () => _reader.Schema.Fields.Count);
        _columns = new string[Width][];
    }

    public override string Format => "Parquet";

    public override string Place => _row == 0 ? "the schema" : $"row {_row}";

    public override bool HasNamedCells => true;

    public static RowSource Open(Stream file) => new ParquetRows(new ParquetStream(file));

    public override IEnumerable<string[]> HeaderCandidates()
    {
        yield return [.. _reader.Schema.Fields.Select(field => field.Name.Trim())];
        if (Read())
            yield return ToArray();
    }

    public override bool Read()
    {
        for (_rowInGroup++; _group is null || _rowInGroup >= _group.RowCount; _rowInGroup = 0)
        {
            if (_groupsRead == _reader.RowGroupCount)
                return false;
            OpenGroup();
        }

        _row++;
        return true;
    }

    public override void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override ReadOnlySpan<char> Cell(int column) => (_columns[column] ?? Load(column))[_rowInGroup];

    private static string Text<T>(T value) =>
        value switch
        {
            DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static void CheckValues(long count)
    {
        if (count is < 0 or > InputLimits.ParquetGroupValues)
            throw new BadInputException(
                $"a row group has {count:N0} values in a column, and the limit is {InputLimits.ParquetGroupValues:N0}. Write smaller row groups."
            );
    }

    private void OpenGroup()
    {
        _group = Library.Call("Parquet", () => _reader.OpenRowGroupReader(_groupsRead++));
        CheckValues(_group.RowCount);
        InputLimits.CheckUnpackedSize(_unpacked += _group.RowCount, _fileLength);
        Array.Clear(_columns);
    }

    private string[] Load(int column) => _columns[column] = Library.Call("Parquet", () =>
        {
            var field = _reader.Schema.Fields[column];
            if (((field as ListField)?.Item ?? field) is not DataField { MaxRepetitionLevel: <= 1 } data)
                return Nested();
            return Type.GetTypeCode(data.ClrType) switch
            {
                _ when data.ClrType == typeof(ReadOnlyMemory<char>) || data.ClrType == typeof(string) => Load<
                    ReadOnlyMemory<char>
                >(data),
                TypeCode.Boolean => Load<bool>(data),
                TypeCode.SByte => Load<sbyte>(data),
                TypeCode.Byte => Load<byte>(data),
                TypeCode.Int16 => Load<short>(data),
                TypeCode.UInt16 => Load<ushort>(data),
                TypeCode.Int32 => Load<int>(data),
                TypeCode.UInt32 => Load<uint>(data),
                TypeCode.Int64 => Load<long>(data),
                TypeCode.UInt64 => Load<ulong>(data),
                TypeCode.Single => Load<float>(data),
                TypeCode.Double => Load<double>(data),
                TypeCode.Decimal => Load<decimal>(data),
                TypeCode.DateTime => Load<DateTime>(data),
                _ => data.ClrType == typeof(Guid) ? Load<Guid>(data) : Nested(),
            };
        });

    /// <summary>Cells like those of a JSON object: harmless in a column that is not used, and an error in one that is.</summary>
    private string[] Nested() => [.. Enumerable.Repeat(ListMark.ToString(), (int)_group!.RowCount)];

    private string[] Load<T>(DataField field)
        where T : struct
    {
        var chunk = _group!.GetMetadata(field)!.MetaData!;
        CheckValues(chunk.NumValues);
        InputLimits.CheckUnpackedSize(_unpacked += Math.Max(0, chunk.TotalUncompressedSize), _fileLength);
        var values = new T[chunk.NumValues];
        var definitions = field.MaxDefinitionLevel > 0 ? new int[values.Length] : null;
        var repetitions = field.MaxRepetitionLevel > 0 ? new int[values.Length] : null;
        _group
            .ReadRawAsync<T>(
                field,
                values,
                definitions is null ? default(Memory<int>?) : definitions,
                repetitions is null ? default(Memory<int>?) : repetitions
            )
            .AsTask()
            .GetAwaiter()
            .GetResult();

        var cells = new string[_group.RowCount];
        var list = new StringBuilder();
        var texts = new Dictionary<T, string>();
        for (int i = 0, next = 0, row = 0; i < values.Length; i++)
        {
            var text = "";
            if (definitions is null || definitions[i] == field.MaxDefinitionLevel)
            {
                // A dictionary-encoded column repeats a few values, which then share their text.
                var value = values[next++];
                if (!texts.TryGetValue(value, out text))
                    text = texts.Count < InputLimits.Columns ? texts[value] = Text(value) : Text(value);
            }

            if (repetitions is null)
            {
                cells[row++] = text;
                continue;
            }

            list.Append(ListMark).Append(text);
            if (i + 1 < values.Length && repetitions[i + 1] > 0)
                continue;
            cells[row++] = list.Length > 1 ? list.ToString() : "";
            list.Clear();
        }

        return Array.IndexOf(cells, null) < 0
            ? cells
            : throw new InvalidDataException("A column is shorter than its row group.");
    }
}
