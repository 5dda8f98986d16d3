using DistributedSampler.Node.Cli;
using DistributedSampler.Node.Hosting;

return Entry.Run(Commands.For, args);

/// <summary>Without this, ASP.NET Core's generator would make the class public.</summary>
internal static partial class Program;
