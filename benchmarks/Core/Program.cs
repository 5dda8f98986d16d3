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
        var job = Job.Default.WithWarmupCount(4).WithIterationCount(12).WithToolchain(InProcessEmitToolchain.Instance);
        var artifacts = Path.Combine("artifacts", "benchmarks");
        BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(job).WithArtifactsPath(artifacts));
        return 0;
    case ["yields", .. var inputs] when inputs.Length > 0:
        Yields.Print(inputs);
        return 0;
    case ["asking"]:
        Asking.Print();
        return 0;
    case ["polls"]:
        Polls.Print();
        return 0;
    case ["experiments", var docs]:
        Page.Write(docs);
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: kernels | yields INPUT[@MIN_COMPARISONS]... | asking | polls | experiments DOCS_FOLDER"
        );
        return 2;
}
