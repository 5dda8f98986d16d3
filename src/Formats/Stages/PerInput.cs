using System.Runtime.CompilerServices;

namespace DistributedSampler.Formats.Stages;

/// <summary>
/// A stage's state for each input. One stage serves all the inputs of a command, and pipes are read at once.
/// </summary>
internal sealed class PerInput<T>
    where T : class, new()
{
    private readonly ConditionalWeakTable<ReadContext, T> _states = [];

    public T Of(ReadContext context) => _states.GetValue(context, _ => new T());
}
