namespace DistributedSampler.Node.Application.Inputs;

/// <summary>Opens inputs for a command that reads them twice. What a pipe gave is kept in a temporary file.</summary>
/// <param name="open">Opens an input the first time.</param>
internal sealed class PipeCopies(Func<string, Stream> open) : IDisposable
{
    private readonly Dictionary<string, FileStream> _copies = [];

    public Stream Open(string path)
    {
        if (!_copies.TryGetValue(path, out var copy))
        {
            var input = open(path);
            if (input.CanSeek && path != InputFiles.StandardInput)
                return input;
            using (input)
                copy = Copy(path, input);
        }

        return new FileStream(copy.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    public void Dispose()
    {
        foreach (var copy in _copies.Values)
            copy.Dispose();
    }

    private FileStream Copy(string path, Stream input)
    {
        var options = new FileStreamOptions { Access = FileAccess.Write, Options = FileOptions.DeleteOnClose };
        var copy = new FileStream(Path.GetTempFileName(), options);
        _copies.Add(path, copy);
        input.CopyTo(copy);
        copy.Flush();
        return copy;
    }
}
