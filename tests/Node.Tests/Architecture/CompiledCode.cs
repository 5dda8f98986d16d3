using System.Text.RegularExpressions;
using ArchUnitNET.Fluent;
using ArchUnitNET.Loader;
using Mono.Cecil;

namespace DistributedSampler.Node.Tests.Architecture;

/// <summary>
/// Built assemblies, as ArchUnitNET sees them and as their instructions stand. ArchUnitNET misses what an async lambda
/// uses, and in a Release build what any async method uses, so the rules are also held against the instructions.
/// </summary>
internal sealed class CompiledCode
{
    private readonly List<(string User, string Used)> _uses = [];
    private readonly List<(string User, string Text)> _strings = [];

    public CompiledCode(params System.Reflection.Assembly[] assemblies)
    {
        Architecture = new ArchLoader().LoadAssemblies(assemblies).Build();
        foreach (var assembly in assemblies)
        {
            using var module = ModuleDefinition.ReadModule(assembly.Location);
            foreach (var type in module.GetTypes())
                Read(type);
        }
    }

    public ArchUnitNET.Domain.Architecture Architecture { get; }

    public static IArchRule RuleFor(Layers.Rule rule) =>
        ArchRuleDefinition
            .Types()
            .That()
            .HaveFullNameMatching(rule.Users)
            .Should()
            .NotDependOnAnyTypesThat()
            .HaveFullNameMatching(rule.Forbidden);

    public string[] InstructionsAgainst(Layers.Rule rule)
    {
        var users = new Regex(rule.Users);
        var forbidden = new Regex(rule.Forbidden);
        var breaches = _uses.Where(use => forbidden.IsMatch(use.Used) && users.IsMatch(use.User));
        return [.. breaches.Select(use => $"{use.User} uses {use.Used}").Distinct()];
    }

    public string[] FlagsBelowTheCommandLine()
    {
        var flags = _strings.Where(text => Regex.IsMatch(text.Text, @"(?<![\w-])--[a-z]"));
        var breaches = flags.Where(text => Layers.WithoutFlags.IsMatch(text.User));
        return [.. breaches.Select(text => $"{text.User} says: {text.Text}")];
    }

    /// <summary>The types that an instruction's operand names, with their type arguments.</summary>
    private static IEnumerable<TypeReference> TypesIn(object? operand) =>
        operand switch
        {
            GenericInstanceType type => type.GenericArguments.SelectMany(TypesIn).Append(type.ElementType),
            TypeSpecification type => TypesIn(type.ElementType),
            TypeReference type => [type],
            GenericInstanceMethod method => method
                .GenericArguments.SelectMany(TypesIn)
                .Concat(TypesIn(method.DeclaringType)),
            MemberReference member => TypesIn(member.DeclaringType),
            _ => [],
        };

    private void Read(TypeDefinition type)
    {
        var operands = type
            .Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .Select(instruction => instruction.Operand)
            .ToList();

        // The variables that a lambda captures, or that outlive an await, are fields of a generated type.
        var fieldTypes = type.Fields.Select(field => field.FieldType);
        var used = operands.Concat(fieldTypes).SelectMany(TypesIn).Select(other => other.FullName);
        _uses.AddRange(used.Distinct().Select(name => (type.FullName, name)));

        var constants = type.Fields.Select(field => field.Constant);
        var attributes = type.Properties.SelectMany(property => property.CustomAttributes);
        var descriptions = attributes
            .Where(attribute => attribute.AttributeType.Name == "DescriptionAttribute")
            .Select(attribute => attribute.ConstructorArguments[0].Value);
        var texts = operands.Concat(constants).Concat(descriptions).OfType<string>();
        _strings.AddRange(texts.Select(text => (type.FullName, text)));
    }
}
