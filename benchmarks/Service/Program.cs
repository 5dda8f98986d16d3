using System.Globalization;
using DistributedSampler.ServiceBenchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["feeds", var program]:
        await Feeds.Measure(program);
        return 0;
    case ["flood", var program]:
        await Feeds.Flood(program);
        return 0;
    case ["growth", var program, .. var cases] when cases.All(Growth.Cases.ContainsKey):
        foreach (var name in cases.Length > 0 ? cases : [.. Growth.Cases.Keys])
            await Growth.Measure(program, name);
        return 0;
    case ["restart", var program, .. var state]:
        await Restart.Measure(program, state.FirstOrDefault());
        return 0;
    case ["scaling", var program, .. var methods]:
        foreach (var method in methods.DefaultIfEmpty("cftp"))
            await Scaling.Measure(program, method);
        return 0;
    case ["ask", var program]:
        await Asking.Measure(program);
        return 0;
    case ["judges", var program]:
        await Judges.Measure(program);
        return 0;
    case ["voters", var program]:
        await Voters.Measure(program);
        return 0;
    case [Asking.JudgeArgument]:
        Asking.Judge();
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: ask|feeds|flood|growth|judges|restart|scaling|voters PUBLISHED/dsampler [CASE...]"
        );
        return 2;
}
