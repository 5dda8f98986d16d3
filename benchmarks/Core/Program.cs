using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DistributedSampler.Benchmarks;
using DistributedSampler.Benchmarks.Experiments;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["kernels"]:
        BenchmarkRunner.Run<Kernels>(
            DefaultConfig
                .Instance.AddJob(
                    Job.Default.WithWarmupCount(4).WithIterationCount(12).WithToolchain(InProcessEmitToolchain.Instance)
                )
                .WithArtifactsPath(Path.Combine("artifacts", "benchmarks"))
        );
        return 0;
    case ["yields", .. var inputs] when inputs.Length > 0:
        Yields.Print(inputs);
        return 0;
    case ["experiments", var docs]:
        Page.Write(docs);
        return 0;
    default:
        Console.Error.WriteLine("Usage: kernels | yields INPUT[@MIN_COMPARISONS]... | experiments DOCS_FOLDER");
        return 2;
}
