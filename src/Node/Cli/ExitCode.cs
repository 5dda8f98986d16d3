namespace DistributedSampler.Node.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failure = 1;
    public const int Usage = 2;
    public const int TooFewSamples = 3;
}
