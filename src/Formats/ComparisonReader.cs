using DistributedSampler.Core.Data;
using DistributedSampler.Core.Faults;
using DistributedSampler.Formats.Containers;

namespace DistributedSampler.Formats;

/// <summary>Reads comparisons from any supported format and layout, finding both from the content.</summary>
internal static class ComparisonReader
{
    /// <summary>
    /// Passes rows to <paramref name="sink"/> as they arrive, and flushes it before any read that may wait and at the end.
    /// The stream may be endless, and is left open.
    /// </summary>
    /// <exception cref="Core.InvalidInputException">The input cannot be used. Rows before the fault have reached the sink.</exception>
    public static ReadReport Read(
        Stream input,
        string inputName,
        ReadOptions options,
        ItemNames names,
        IComparisonSink sink,
        CancellationToken cancel
    )
    {
        var context = new ReadContext(
            inputName,
            options with
            {
                ReadsToEnd = options.ReadsToEnd || input.CanSeek,
            },
            names,
            sink
        );
        void WarnOfLookalike(string earlier, string later) =>
            context.Warn(
                "lookalike",
                $"{SafeText.Quote(earlier)} and {SafeText.Quote(later)} differ only in case or spacing, and are read as two items."
            );

        names.LookalikeAdded += WarnOfLookalike;
        try
        {
            Container.Read(input, context, cancel);
            foreach (var stage in options.Stages)
                stage.Finish(context);
            sink.Flush();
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
            names.LookalikeAdded -= WarnOfLookalike;
        }
    }
}
