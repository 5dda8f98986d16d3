namespace DistributedSampler.Contracts;

/// <summary>Anything that crosses nodes or is stored. <see cref="Encoding.Wire"/> has a codec for each.</summary>
internal interface IWireMessage;

/// <summary>A command or query that a run answers with a reply or a <see cref="Refusal"/>.</summary>
internal interface IRunRequest : IWireMessage;

/// <summary>Addresses a request to a run, on whichever node it lives.</summary>
internal sealed record ToRun(string RunId, IRunRequest Request) : IWireMessage;
