using DistributedSampler.Contracts;

namespace DistributedSampler.Actors.Sources;

internal sealed record NatsSettings(string Url, string? CredentialsFile, Func<byte[], FeedBatch> Parse);
