using System.Globalization;
using System.Text;
using DistributedSampler.Core.Faults;
using Parquet;
using Parquet.Schema;

namespace DistributedSampler.Formats.Containers;

/// <summary>
/// A Parquet file, one row group at a time. A column is unpacked only if a layout looks at it, so long prompts beside
/// the votes cost nothing.
/// </summary>
internal sealed class ParquetRows : RowSource
{
    private const long BulkySize = 8 << 20;
    private const int MostSharedTexts = 20_000;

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
        _reader = Call(() => OpenReader(file));
        Width = Call(() => _reader.Schema.Fields.Count);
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
        if (!ReachNextRow())
            return false;
        _rowInGroup++;
        _row++;
        return true;
    }

    public override IReadOnlyList<Row> PeekRows(int most)
    {
        if (!ReachNextRow())
            return [];
        var next = _rowInGroup + 1;
        var count = (int)Math.Min(most, _group!.RowCount - next);
        return [.. Enumerable.Range(next, count).Select(row => new RowView(this, row))];
    }

    public override bool IsBulky(int column)
    {
        if (PlainData(_reader.Schema.Fields[column]) is not { } data)
            return true;
        return _group is not null && Call(() => _group.GetMetadata(data)!.MetaData!.TotalUncompressedSize) > BulkySize;
    }

    public override void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override ReadOnlySpan<char> Cell(int column) => CellAt(_rowInGroup, column);

    private static T Call<T>(Func<T> read) => BinaryLibrary.Call("Parquet", read);

    private static ParquetReader OpenReader(ParquetStream file)
    {
        file.CheckFooter();
        var opening = ParquetReader.CreateAsync(file, new ParquetOptions { TreatByteArrayAsString = true });
        return opening.GetAwaiter().GetResult();
    }

    /// <summary>What a plain column or a list holds. Null for anything nested further.</summary>
    private static DataField? PlainData(Field field)
    {
        var element = field is ListField list ? list.Item : field;
        return element is DataField { MaxRepetitionLevel: <= 1 } data ? data : null;
    }

    private static string Text<T>(T value) =>
        value switch
        {
            DateTime time => time.ToString("O", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    /// <summary>A dictionary-encoded column repeats a few values, which then share their text.</summary>
    private static string SharedText<T>(T value, Dictionary<T, string> texts)
        where T : struct
    {
        if (texts.TryGetValue(value, out var text))
            return text;
        text = Text(value);
        if (texts.Count < MostSharedTexts)
            texts[value] = text;
        return text;
    }

    private static void CheckValues(long count)
    {
        const int limit = InputLimits.ParquetGroupValues;
        if (count is < 0 or > limit)
            throw new BadInputException(
                $"a row group has {count:N0} values in a column, and the limit is {limit:N0}.",
                "Write smaller row groups."
            );
    }

    private string CellAt(int rowInGroup, int column) => (_columns[column] ?? Unpack(column))[rowInGroup];

    /// <summary>Opens the group that holds the next row. False at the end.</summary>
    private bool ReachNextRow()
    {
        while (_group is null || _rowInGroup + 1 >= _group.RowCount)
        {
            if (_groupsRead == _reader.RowGroupCount)
                return false;
            OpenGroup();
        }

        return true;
    }

    private void CountUnpacked(long size)
    {
        _unpacked += size;
        InputLimits.CheckUnpackedSize(_unpacked, _fileLength);
    }

    private void OpenGroup()
    {
        _group = Call(() => _reader.OpenRowGroupReader(_groupsRead));
        _groupsRead++;
        _rowInGroup = -1;
        CheckValues(_group.RowCount);
        CountUnpacked(_group.RowCount);
        Array.Clear(_columns);
    }

    private string[] Unpack(int column)
    {
        var cells = Call(() => Load(_reader.Schema.Fields[column]));
        _columns[column] = cells;
        return cells;
    }

    private string[] Load(Field field)
    {
        if (PlainData(field) is not { } data)
            return Nested();
        if (data.ClrType == typeof(ReadOnlyMemory<char>) || data.ClrType == typeof(string))
            return Load<ReadOnlyMemory<char>>(data);
        if (data.ClrType == typeof(Guid))
            return Load<Guid>(data);
        if (data.ClrType == typeof(DateOnly))
            return Load<DateOnly>(data);
        return Type.GetTypeCode(data.ClrType) switch
        {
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
            _ => Nested(),
        };
    }

    /// <summary>Cells that are harmless in a column that is not used, and an error in one that is.</summary>
    private string[] Nested() => [.. Enumerable.Repeat(ListMark.ToString(), (int)_group!.RowCount)];

    private string[] Load<T>(DataField field)
        where T : struct
    {
        var (values, definitions, repetitions) = ReadLevels<T>(field);
        var cells = new string[_group!.RowCount];
        var list = new StringBuilder();
        var texts = new Dictionary<T, string>();
        var nextValue = 0;
        var row = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var isPresent = definitions is null || definitions[i] == field.MaxDefinitionLevel;
            var text = isPresent ? SharedText(values[nextValue++], texts) : "";
            if (repetitions is null)
            {
                cells[row++] = text;
                continue;
            }

            list.Append(ListMark).Append(text);
            var listGoesOn = i + 1 < values.Length && repetitions[i + 1] > 0;
            if (listGoesOn)
                continue;
            cells[row++] = list.Length > 1 ? list.ToString() : "";
            list.Clear();
        }

        if (row < cells.Length)
            throw new InvalidDataException("A column is shorter than its row group.");
        return cells;
    }

    /// <summary>A column's values that are present, and Parquet's levels, which mark nulls and lists.</summary>
    private (T[] Values, int[]? Definitions, int[]? Repetitions) ReadLevels<T>(DataField field)
        where T : struct
    {
        static Memory<int>? Optional(int[]? levels) => levels is null ? default(Memory<int>?) : levels;

        var chunk = _group!.GetMetadata(field)!.MetaData!;
        CheckValues(chunk.NumValues);
        CountUnpacked(Math.Max(0, chunk.TotalUncompressedSize));

        var values = new T[chunk.NumValues];
        var definitions = field.MaxDefinitionLevel > 0 ? new int[values.Length] : null;
        var repetitions = field.MaxRepetitionLevel > 0 ? new int[values.Length] : null;
        var reading = _group.ReadRawAsync<T>(field, values, Optional(definitions), Optional(repetitions)).AsTask();
        reading.GetAwaiter().GetResult();
        return (values, definitions, repetitions);
    }

    private sealed class RowView : Row
    {
        private readonly ParquetRows _rows;
        private readonly int _rowInGroup;

        public RowView(ParquetRows rows, int rowInGroup)
        {
            _rows = rows;
            _rowInGroup = rowInGroup;
            Width = rows.Width;
        }

        protected override ReadOnlySpan<char> Cell(int column) => _rows.CellAt(_rowInGroup, column);
    }
}
