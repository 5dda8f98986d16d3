using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace DistributedSampler.Actors.Clustering;

/// <summary>
/// Takes the place of Akka's JSON serializer, which would build any type that a peer or a stored row names.
/// </summary>
internal sealed class RefusingSerializer : Serializer
{
    /// <summary>Akka passes the JSON serializer's settings to whatever replaces it.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : base(system) { }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} has no protobuf encoding.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("Messages in JSON are refused.");
}
