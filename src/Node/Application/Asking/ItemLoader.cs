using System.Text;
using DistributedSampler.Core;
using DistributedSampler.Core.Faults;
using DistributedSampler.Core.Simulation;
using DistributedSampler.Formats.Asking;
using DistributedSampler.Node.Application.Inputs;

namespace DistributedSampler.Node.Application.Asking;

/// <summary>Finds the items that a user names by a file, a folder or a simulation.</summary>
internal static class ItemLoader
{
    private static readonly UTF8Encoding StrictUtf8 = new(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    /// <exception cref="InvalidInputException">They cannot be read, or are fewer than two.</exception>
    public static ItemList Load(string source, Action<Fault>? notify, CancellationToken cancel)
    {
        ItemList items;
        if (SimulationSpec.IsSpec(source))
            items = OfSimulation(source);
        else if (Directory.Exists(source))
            items = OfFolder(source, cancel);
        else
            items = OfFile(source, notify, cancel);

        if (items.Count >= 2)
            return items;
        var fault = new Fault(
            $"this holds {SafeText.Counted(items.Count, "item")}, and a draw needs at least 2.",
            "List a name a line, or give a folder with a file for each item."
        );
        throw (fault with { Place = InputFiles.NameOf(source) }).ToException();
    }

    private static ItemList OfFile(string path, Action<Fault>? notify, CancellationToken cancel)
    {
        using var input = InputFiles.Open(path);
        return ItemListReader.Read(input, InputFiles.NameOf(path), notify, cancel);
    }

    private static ItemList OfSimulation(string source)
    {
        var spec = SimulationSpec.Parse(source);
        if (spec.SetSize > 2)
            throw Fault
                .Usage("A judge compares two items at a time.", "Leave 'set' out of the simulation.")
                .ToException();

        var items = new ItemList();
        for (var item = 0; item < spec.ItemCount; item++)
            At(source, () => items.Add($"item{item}"));
        return items;
    }

    /// <summary>The order is that of the names, so that a seed gives the same draw on every file system.</summary>
    private static ItemList OfFolder(string folder, CancellationToken cancel)
    {
        var visible = Directory.EnumerateFiles(folder).Where(path => !Path.GetFileName(path).StartsWith('.'));
        var paths = visible.Take(Limits.AskItems + 1).Order(StringComparer.Ordinal).ToList();
        var items = new ItemList();
        foreach (var path in paths)
        {
            cancel.ThrowIfCancellationRequested();
            At(path, () => items.Add(Path.GetFileName(path), ReadText(path)));
        }

        return items;
    }

    /// <summary>Reads one character past the limit at most, which the list then refuses.</summary>
    private static string ReadText(string path)
    {
        // A named pipe has no length either, and opening it could wait for ever.
        var file = new FileInfo(path);
        var target = file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        if (target is { Exists: true, Length: 0 })
            return "";

        using var reader = new StreamReader(InputFiles.Open(path), StrictUtf8);
        var text = new char[Math.Min(target.Length, ItemList.LongestText + 1)];
        try
        {
            var length = reader.ReadBlock(text);
            return text.AsSpan(0, length).Contains('\0') ? throw NotText() : new string(text, 0, length);
        }
        catch (DecoderFallbackException)
        {
            throw NotText();
        }
    }

    private static BadInputException NotText() =>
        new(
            "this is not UTF-8 text, so it cannot be given to a judge.",
            "Move it out of the folder.",
            "For images and the like, list their paths in a file, and let the judge open them."
        );

    private static void At(string place, Action add)
    {
        try
        {
            add();
        }
        catch (BadInputException error)
        {
            throw (error.Fault with { Place = SafeText.ForTerminal(place) }).ToException(error);
        }
    }
}
