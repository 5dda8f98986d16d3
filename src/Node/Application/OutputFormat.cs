namespace DistributedSampler.Node.Application;

internal enum OutputFormat
{
    Text,
    Csv,
    Json,
}
