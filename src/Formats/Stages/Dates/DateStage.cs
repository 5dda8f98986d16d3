using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts;

namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>
/// Reads each row's date into <see cref="Core.Data.RowValues.Time"/>, and keeps the rows of a window.
/// </summary>
internal sealed class DateStage(DateOptions options) : IRowStage
{
    private readonly Period _window = options.Window();
    private readonly PerInput<Progress> _progress = new();

    public DateOptions Options => options;

    public bool NeedsColumns => options.NeededBy is not null;

    public RowStep? Bind(Table table)
    {
        var context = table.Context;
        var progress = _progress.Of(context);
        context.Values.Time = double.NaN;

        // Records may bring more columns later, and the dates stay where they were found.
        progress.Column ??= FindColumn(table, progress);
        if (progress.Column is not { } column)
            return null;

        table.Asked.UnionWith(column.All);
        progress.Columns ??= string.Join(", ", column.All.Select(table.Header.Quote));
        var firstDates = table.Sample.Select(row => column.TextIn(row).ToString());
        progress.Reader ??= new DateReader(options.Order, [.. firstDates]);
        return row => Step(row, column, progress, context);
    }

    public void Finish(ReadContext context)
    {
        var progress = _progress.Of(context);
        if (progress is not { KeptAny: false, Earliest: { } earliest, Latest: { } latest })
            return;
        context.Warn("dates", $"no row is within the dates asked for. Its dates run from {earliest} to {latest}.");
    }

    private DateColumn? FindColumn(Table table, Progress progress)
    {
        if (options.Column is { } name)
            return new DateColumn(table.Require(name, SliceSetting.DateColumn));

        DateColumn? found;
        try
        {
            found = DateColumn.Find(table);
        }
        catch (BadInputException error) when (options.NeededBy is null)
        {
            GiveUp(error.Fault, progress, table.Context);
            return null;
        }

        if (found is null && options.NeededBy is { } setting)
            throw new BadInputException(
                $"{setting} needs dates, and none of the columns {SafeText.QuoteSome(table.Header.Names, 12)} is "
                    + $"known to hold them.",
                $"Name the one that does with {SliceSetting.DateColumn}."
            );
        return found;
    }

    private bool Step(Row row, DateColumn column, Progress progress, ReadContext context)
    {
        context.Values.Time = double.NaN;
        var text = column.TextIn(row);
        if (progress.HasGivenUp || DateReader.IsMissing(text))
            return KeepUndated(context);
        if (Read(text, progress, context) is not { } date)
            return true;

        if (progress.Earliest is null)
            TellHowRead(text, date, progress, context);
        if (progress.Earliest is not { } earliest || date.First < earliest.First)
            progress.Earliest = date;
        if (progress.Latest is not { } latest || date.First > latest.First)
            progress.Latest = date;

        if (Straddles(date))
            context.WarnOnce(
                "vague date",
                $"the date {SafeText.Quote(text)} is only partly within the dates asked for. Such dates are taken at "
                    + $"their start."
            );
        context.Values.Time = Days.Of(date.First);
        var isKept = date.First >= _window.First && date.First <= _window.Last;
        progress.KeptAny |= isKept;
        return isKept;
    }

    /// <summary>Null if the date cannot be read, and nothing needs it.</summary>
    private Period? Read(ReadOnlySpan<char> text, Progress progress, ReadContext context)
    {
        Period? date;
        try
        {
            date = progress.Reader!.Read(text);
        }
        catch (BadInputException error) when (options.NeededBy is null)
        {
            GiveUp(error.Fault, progress, context);
            return null;
        }

        if (date is not null || options.NeededBy is null)
            return date;
        var convention = progress.Reader.Convention is { } settled ? $" ({settled})" : "";
        throw new BadRowException(
            $"{SafeText.Quote(text)} in column {progress.Columns} is not a date{convention}.",
            "Write it as 2024-12-31.",
            $"If the dates are in another column, name it with {SliceSetting.DateColumn}."
        );
    }

    private bool Straddles(Period date)
    {
        var holdsStart = date.First < _window.First && date.Last >= _window.First;
        var holdsEnd = date.First <= _window.Last && date.Last > _window.Last;
        return holdsStart || holdsEnd;
    }

    private bool KeepUndated(ReadContext context)
    {
        if (options.NeededBy is not { } setting)
            return true;
        context.WarnOnce(
            "no date",
            $"{setting} leaves out the rows that have no date, first {context.Place?.Invoke()}."
        );
        return false;
    }

    private void TellHowRead(ReadOnlySpan<char> text, Period date, Progress progress, ReadContext context)
    {
        if (options.NeededBy is null)
            return;
        var convention = progress.Reader!.Convention is { } settled ? $", {settled}" : "";
        var example = text.SequenceEqual(date.ToString()) ? "" : $": {SafeText.Quote(text)} is {date}";
        context.Note($"dates are in {progress.Columns}{convention}{example}");
    }

    private static void GiveUp(Fault why, Progress progress, ReadContext context)
    {
        if (!progress.HasGivenUp)
            context.Note($"dates are not used, since {why.Cause}", why.Remedies);
        progress.HasGivenUp = true;
    }

    /// <summary>What is known of one input's dates so far.</summary>
    private sealed class Progress
    {
        public DateColumn? Column { get; set; }

        public DateReader? Reader { get; set; }

        public string? Columns { get; set; }

        public Period? Earliest { get; set; }

        public Period? Latest { get; set; }

        public bool KeptAny { get; set; }

        public bool HasGivenUp { get; set; }
    }
}
