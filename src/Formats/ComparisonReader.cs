using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Slices;
using DistributedSampler.Formats.Containers;
using DistributedSampler.Formats.Layouts.Checks;

namespace DistributedSampler.Formats;

/// <summary>Reads comparisons from any supported format and layout, finding both from the content.</summary>
internal static class ComparisonReader
{
    /// <summary>
    /// Passes rows to <paramref name="sink"/> as they arrive, and flushes it before any read that may wait and at the
    /// end.
    /// The stream may be endless, and is left open.
    /// </summary>
    /// <exception cref="Core.InvalidInputException">
    /// The input cannot be used. Rows before the fault have reached the sink.
    /// </exception>
    public static ReadReport Read(
        Stream input,
        string inputName,
        ReadOptions options,
        ItemNames names,
        IComparisonSink sink,
        CancellationToken cancel
    )
    {
        var readsToEnd = options.ReadsToEnd || input.CanSeek;
        var context = new ReadContext(inputName, options with { ReadsToEnd = readsToEnd }, names, sink);
        context.Values.Weight = 1;
        void CheckName(string name) => SuspectNames.Check(context, name);
        void WarnOfLookalike(string earlier, string later) =>
            context.Warn(
                "lookalike",
                $"{SafeText.Quote(earlier)} and {SafeText.Quote(later)} differ only in case or spacing, "
                    + $"and are read as two items.",
                $"To merge them, give {SliceSetting.Aliases} a file with the line {AliasReader.LineFor(later, earlier)}"
            );

        names.Aliases = options.Aliases;
        names.Added += CheckName;
        names.LookalikeAdded += WarnOfLookalike;
        try
        {
            Container.Read(input, context, cancel);
            context.Finish();
            return context.Report;
        }
        catch (BadInputException error)
        {
            throw context.Located(error.Fault, error);
        }
        catch (BadRowException error)
        {
            throw context.Located(error.Fault, error);
        }
        finally
        {
            names.Added -= CheckName;
            names.LookalikeAdded -= WarnOfLookalike;
            context.Notices.Release();
        }
    }
}
