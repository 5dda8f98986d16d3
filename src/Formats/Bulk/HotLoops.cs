using System.Reflection;
using System.Runtime.CompilerServices;

namespace DistributedSampler.Formats.Bulk;

/// <summary>
/// The bulk reader's loops are compiled for the processor at hand, which takes as long as reading a million rows.
/// Another core can do that while the reading is being chosen.
/// </summary>
internal static class HotLoops
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static bool _hasBegun;

    public static void BeginCompiling()
    {
        if (!Interlocked.Exchange(ref _hasBegun, true))
            new Thread(Compile) { IsBackground = true }.Start();
    }

    private static void Compile()
    {
        foreach (var type in new[] { typeof(CsvChunk), typeof(BulkReader), typeof(RowKeys) })
        {
            foreach (var method in type.GetMethods(Own))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization))
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
