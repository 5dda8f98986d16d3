namespace DistributedSampler.Node.Application;

/// <summary>A type's name in the API's schema, which generated clients depend on, where it is not its own.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SchemaNameAttribute(string name) : Attribute
{
    public string Name => name;
}
