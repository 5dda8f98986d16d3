using DistributedSampler.Core.Methods.Asking;
using DistributedSampler.Core.Methods.Coupling;
using DistributedSampler.Core.Methods.Forest;

namespace DistributedSampler.Core.Methods;

/// <summary>The one place where methods are registered.</summary>
internal static class MethodCatalog
{
    /// <summary>In the order in which tables list them.</summary>
    public static IReadOnlyList<IMethod> All { get; } =
    [new ForestMethod(), new CftpMethod(), new PaperMethod(), new DirectMethod(), new AskMethod()];

    /// <summary>The methods that sample from a file, a simulation or a feed.</summary>
    public static IReadOnlyList<Method> Listening { get; } =
    [.. All.OfType<ListeningMethod>().Select(method => method.Id)];

    private static Dictionary<Method, IMethod> ById { get; } = All.ToDictionary(method => method.Id);

    public static IMethod Of(Method method) => ById[method];

    public static MethodTraits Traits(this Method method) => Of(method).Traits;

    /// <summary>For settings that have passed their check, which refuses a method that does not listen.</summary>
    public static ListeningMethod AsListening(this Method method) => (ListeningMethod)Of(method);

    /// <summary>The cheapest listening method that is exact for the input.</summary>
    public static Method DefaultFor(bool pairingsMayFollowResults) =>
        Listening.First(method => method.Traits().PairingsMayFollowResults || !pairingsMayFollowResults);
}
