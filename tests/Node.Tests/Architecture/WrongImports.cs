// Code that breaks the rules of Layers on purpose. It takes the product's namespaces, but is only in the tests'
// assembly.
#pragma warning disable IDE0161 // One file holds several namespaces.

namespace DistributedSampler.Core.WrongOnPurpose
{
    internal sealed record HoldsAnActor(Akka.Actor.IActorRef Actor);

    internal static class ReadsAFile
    {
        public static string Read() => File.ReadAllText("votes.csv");
    }
}

namespace DistributedSampler.Formats.WrongOnPurpose
{
    internal static class ComputesAChance
    {
        public static double Chance() => MathNet.Numerics.SpecialFunctions.Logistic(1);
    }
}

namespace DistributedSampler.Node.Cli.WrongOnPurpose
{
    internal sealed record Command(Api.WrongOnPurpose.Route Route);
}

namespace DistributedSampler.Node.Api.WrongOnPurpose
{
    internal sealed record Route(Dashboard.WrongOnPurpose.Page Page);
}

namespace DistributedSampler.Node.Dashboard.WrongOnPurpose
{
    internal sealed record Page(Hosting.ServeSettings Metrics);
}

namespace DistributedSampler.Node.Application.WrongOnPurpose
{
    internal static class InAMethod
    {
        public static object Use() => Cli.FlagVocabulary.Instance;
    }

    internal static class InALambda
    {
        public static Func<object> Use() => () => Cli.FlagVocabulary.Instance;
    }

    internal static class InAnAsyncMethod
    {
        public static async Task<object> Use()
        {
            await Task.Yield();
            return Cli.FlagVocabulary.Instance;
        }
    }

    internal static class InAnAsyncLambda
    {
        public static Func<Task<object>> Use() =>
            async () =>
            {
                await Task.Yield();
                return Cli.FlagVocabulary.Instance;
            };
    }

    internal static class AsATypeArgument
    {
        public static async Task<object> Use()
        {
            await Task.Yield();
            return new List<Cli.FlagVocabulary>();
        }
    }

    internal static class NamesAFlag
    {
        public static Func<int, string> Advise() => count => $"Try --count {count}.";
    }
}
