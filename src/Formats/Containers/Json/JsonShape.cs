using System.Text.Json;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Containers.Json;

/// <summary>
/// Finds where the rows of a JSON text are. An object at its start may be the first record, may hold a list of records,
/// or may be a whole table in one of pandas' orientations. Only what could be a table waits for the end of the input.
/// </summary>
internal sealed class JsonShape(JsonInput input, ReadContext context)
{
    private const string ByColumn = "by column";
    private const string ByIndex = "by index";

    /// <summary>Within a record these keys describe a side, as in home.name. No table calls a row so.</summary>
    private static readonly HashSet<string> NamingKeys = new(
        ["name", "id", "team", "player", "model", "item", "title", "text", "username"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly ReadOptions _options = context.Options;

    /// <summary>Looks past the bracket, since a CSV's title or first column may start with one too.</summary>
    public static bool Recognizes(TextInput text)
    {
        var offset = LeadingComments.Length(text, ["#", "//", "```"], "/*", "*/");
        var first = text.PeekPastSpace(ref offset);
        if (first != '[')
            return first == '{';
        offset++;
        return text.PeekPastSpace(ref offset) is '{' or '[' or ']' or '"' or '/' or -1;
    }

    public RowSource Open()
    {
        if (ReadOutline() is not { } outline)
            return Records();
        if (outline.StreamedList is { } list)
            return Records(list);
        if (outline.End is not { } end)
            return Records(outline.Members is [.., { Kind: JsonKind.ListOfObjects } last] ? last : null);
        if (FindTable(outline, end) is { } table)
            return table;
        return Records(FindListOfRecords(outline, end));
    }

    private JsonRows Records(JsonMember? list = null) => new(input, list?.Start, context);

    /// <summary>Null if the text does not start with a valid object. The reader of records then says why.</summary>
    private JsonOutline? ReadOutline()
    {
        while (true)
        {
            try
            {
                var reader = input.NewReader(new JsonReaderState(JsonInput.Syntax));
                var hasToken = reader.Read();
                if (hasToken && reader.TokenType != JsonTokenType.StartObject)
                    return null;

                var outline = hasToken ? JsonOutline.Read(reader) : new JsonOutline();
                if (outline.End is not null || outline.StreamedList is not null || input.Ended)
                    return outline;
                if (input.Bytes.Length <= InputLimits.RowLength)
                    input.Fill();
                else if (MayBeLongTable(outline))
                    input.FillToEnd();
                else
                    return outline;
            }
            catch (JsonException)
            {
                if (!input.TryMend())
                    return null;
            }
        }
    }

    private bool MayBeLongTable(JsonOutline outline)
    {
        var members = outline.Members;
        if (_options.PlainTextOnly || members is [] or [.., { Kind: JsonKind.ListOfObjects }])
            return false;
        return outline.Names is not null || members.All(member => member.Kind != JsonKind.Scalar);
    }

    private JsonGridRows? FindTable(JsonOutline outline, int end)
    {
        var members = outline.Members;
        if (outline is { Names: { } names, Rows: { } rows } && IsAlone(end))
        {
            var index = members.FirstOrDefault(member => member is { Key: "index", IsList: true });
            return Rows(JsonGrid.OfSplit(input, names, rows, index), "split");
        }

        if (members.Count > 0 && members.All(member => member.Kind == JsonKind.Object))
            return FindTableOfObjects(members, end);
        if (members.All(member => member.IsList) && MayBeColumns(members))
            return JsonGrid.OfLists(input, members) is { } grid && IsAlone(end) ? Rows(grid, ByColumn) : null;
        return null;
    }

    /// <summary>
    /// A list of plain names under "ranking" is one ranking. A column of rankings is a list of lists.
    /// </summary>
    private static bool MayBeColumns(IReadOnlyList<JsonMember> members)
    {
        var hasPlainList = members.Any(member => member.Kind is JsonKind.List or JsonKind.ListOfLists);
        var isOneRanking = members.Any(member => member.Kind == JsonKind.List && Header.Key(member.Key) == "ranking");
        var isBesideRecords = members.Count == 1 && members[0].Kind != JsonKind.ListOfLists;
        return hasPlainList && !isOneRanking && !isBesideRecords;
    }

    private JsonGridRows? FindTableOfObjects(IReadOnlyList<JsonMember> members, int end)
    {
        var byIndex = JsonGrid.OfObjects(input, members);
        var describesSides = !JsonGridRows.AreWholeNumbers(byIndex.RowLabels) && byIndex.Names.Any(NamingKeys.Contains);
        if ((describesSides && IsComparison(input.Bytes[..end])) || !IsAlone(end))
            return null;
        if (_options.Orient is { } orient)
            return orient == "index" ? Rows(byIndex, ByIndex) : Rows(byIndex.Transposed(), ByColumn);
        return ChooseOrientation(byIndex);
    }

    private JsonGridRows ChooseOrientation(JsonGrid byIndex)
    {
        // Rows are mostly numbered, and otherwise mostly outnumber the columns.
        var outerAreNumbers = JsonGridRows.AreWholeNumbers(byIndex.RowLabels);
        var numbersTell = outerAreNumbers != JsonGridRows.AreWholeNumbers(byIndex.Names);
        var outerAreRows = numbersTell ? outerAreNumbers : byIndex.RowLabels.Count > byIndex.Names.Count;
        var likely = outerAreRows ? byIndex : byIndex.Transposed();
        var likelyRows = Rows(likely, outerAreRows ? ByIndex : ByColumn);
        var likelyFits = HasLayout(likely);
        if (!likelyFits && likely.RowLabels is [['(', .., ')'] label, ..] && label.Contains(','))
            throw NamelessLevels(label);

        // Numbers alone pass for ranks or wins under any names, so that they fit is little evidence.
        var holdsOnlyNumbers = byIndex.Cells.TrueForAll(cell => input.Bytes[cell.Start] != '"');
        if (numbersTell && (likelyFits || holdsOnlyNumbers))
            return likelyRows;

        var other = outerAreRows ? byIndex.Transposed() : byIndex;
        if (!HasLayout(other))
            return likelyRows;
        if (likelyFits || holdsOnlyNumbers)
            throw TwoOrientations(byIndex);
        return Rows(other, outerAreRows ? ByColumn : ByIndex);
    }

    private static BadInputException NamelessLevels(string label) =>
        new(
            $"the rows have labels of several levels, such as {SafeText.Quote(label)}, whose names pandas left out.",
            "Write the frame after reset_index(), or with orient='table'."
        );

    private static BadInputException TwoOrientations(JsonGrid byIndex) =>
        new(
            $"the outer keys, such as {SafeText.Quote(byIndex.RowLabels[0])}, may be the rows of this table or its "
                + $"columns. In a table of wins the rows are the winners, so the choice reverses every result.",
            $"If they are the columns, as pandas writes by default, use {ReadSetting.Orient.To("columns")}.",
            $"If they are the rows, use {ReadSetting.Orient.To("index")}.",
            "Or save the table as CSV."
        );

    /// <summary>The one list of comparisons in an object that is none itself, whatever its key.</summary>
    private JsonMember? FindListOfRecords(JsonOutline outline, int end)
    {
        var lists = outline.Members.Where(member => member.Kind == JsonKind.ListOfObjects).ToList();
        if (lists.Count == 0 || IsComparison(input.Bytes[..end]))
            return null;

        var fitting = lists.FindAll(StartsWithComparison);
        if (fitting.Count > 1)
            throw new BadInputException(
                $"the lists {SafeText.QuoteSome(fitting.ConvertAll(list => list.Key))} all hold comparisons.",
                "Join them into one, or keep only one."
            );
        return fitting.Count == 1 && IsAlone(end) ? fitting[0] : null;
    }

    private bool StartsWithComparison(JsonMember list)
    {
        var reader = list.Open(input);
        reader.Read();
        var start = list.Start + (int)reader.TokenStartIndex;
        reader.Skip();
        return IsComparison(input.Bytes[start..(list.Start + (int)reader.BytesConsumed)]);
    }

    /// <summary>Whether one object, read as a record, shows a known layout.</summary>
    private bool IsComparison(ReadOnlySpan<byte> json)
    {
        using var record = new SingleJsonRecord(json.ToArray());
        return TableReader.HasLayout(record, _options);
    }

    private bool HasLayout(JsonGrid grid)
    {
        if (grid.Names.Count >= InputLimits.Columns)
            return false;
        using var rows = Rows(grid, "");
        return TableReader.HasLayout(rows, _options);
    }

    private JsonGridRows Rows(JsonGrid grid, string orientation) => new(input, grid, orientation, _options);

    /// <summary>Whether nothing but space and comments follows an offset. It waits to see.</summary>
    private bool IsAlone(int end)
    {
        while (true)
        {
            try
            {
                var rest = new Utf8JsonReader(input.Bytes[end..], input.Ended, new JsonReaderState(JsonInput.Syntax));
                if (rest.Read())
                    return false;
                if (input.Ended)
                    return true;
                if (input.Bytes.Length > InputLimits.RowLength)
                    input.FillToEnd();
                else
                    input.Fill();
            }
            catch (JsonException)
            {
                if (!input.TryMend())
                    return false;
            }
        }
    }
}
