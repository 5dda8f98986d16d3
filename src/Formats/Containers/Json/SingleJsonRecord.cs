using System.Text.Json;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>One valid JSON object as a table of one row, to try whether it is a comparison.</summary>
internal sealed class SingleJsonRecord(byte[] json) : RowSource
{
    private readonly JsonRecord _record = new();
    private bool _isRead;

    public override string Format => "JSON";

    public override string Place => "record 1";

    public override bool HasNamedCells => true;

    public override IEnumerable<string[]> HeaderCandidates()
    {
        var reader = new Utf8JsonReader(json, JsonInput.Syntax);
        reader.Read();
        _record.Read(ref reader);
        Width = _record.Width;
        return [_record.ChangedKeys()!];
    }

    public override bool Read()
    {
        var isFirst = !_isRead;
        _isRead = true;
        return isFirst;
    }

    public override void Dispose() => _record.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => _record[column];
}
