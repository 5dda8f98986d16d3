using Akka.Actor;
using Akka.Serialization;
using DistributedSampler.Contracts;
using DistributedSampler.Contracts.Encoding;

namespace DistributedSampler.Actors;

/// <summary>Gives Akka the project's protobuf encoding.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Stored beside every journal entry, so it never changes.</summary>
    public override int Identifier => 7420;

    public override string Manifest(object o) => Wire.ManifestOf((IWireMessage)o);

    public override byte[] ToBinary(object obj) => Wire.Encode((IWireMessage)obj);

    public override object FromBinary(byte[] bytes, string manifest) => Wire.Decode(manifest, bytes);
}
