using System.Text;

namespace Emax.Reports;

/// <summary>
/// Files are written beside their place and moved there together at the end, so that a failed run changes nothing.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const int BufferSize = 1 << 16;

    /// <summary>Few enough to stay off the heap of large objects, which only a full collection frees.</summary>
    private const int BufferedCharacters = 1 << 14;

    /// <summary>The temporary file of each output, by the output's name.</summary>
    private readonly OrderedDictionary<string, string> staged = [];
    private readonly Func<IEnumerable<string>> inputs;

    /// <summary>No output may replace one of <paramref name="inputs"/>.</summary>
    public OutputFolder(string path, Func<IEnumerable<string>>? inputs = null)
    {
        Location = path;
        this.inputs = inputs ?? (() => []);
        RequireWritable();
    }

    public string Location { get; }

    public IEnumerable<string> Names => staged.Keys;

    public string PathOf(string name) => Path.Combine(Location, name);

    /// <summary>Refuses if one of these outputs would replace an input.</summary>
    public void Reserve(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            string path = PathOf(name);
            if (inputs().Any(input => Resolved(input) == Resolved(path)))
            {
                throw new InputException(
                    $"{path} is an input of this run, and would be overwritten by its output. Choose another --out."
                );
            }
        }
    }

    /// <summary><paramref name="write"/> is given the path of a temporary file.</summary>
    public void WriteFile(string name, Action<string> write)
    {
        Reserve(name);
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        if (!staged.ContainsKey(name))
            staged[name] = EarlyExit.TemporaryFor(PathOf(name));
        write(staged[name]);
    }

    public void Write(string name, Action<TextWriter> write) => WriteFile(name, path => WriteText(path, write));

    public void Write(string name, string text) => Write(name, writer => writer.Write(text));

    /// <summary>Those of some files that are in the folder and are not outputs of this run.</summary>
    public IEnumerable<string> Leftovers(IEnumerable<string> names) =>
        names.Where(name => !staged.ContainsKey(name) && File.Exists(PathOf(name)));

    public void Commit()
    {
        using var allOrNone = EarlyExit.Postpone();
        foreach (var (name, temporary) in staged)
            File.Move(temporary, PathOf(name), overwrite: true);
    }

    public void Dispose()
    {
        foreach (string temporary in staged.Values)
            EarlyExit.Discard(temporary);
    }

    /// <summary>A folder that cannot be written is found out at once, and not after hours of work.</summary>
    private void RequireWritable()
    {
        try
        {
            Directory.CreateDirectory(Location);
            File.Create(PathOf($".probe.{Guid.NewGuid():N}"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The output folder '{Location}' cannot be written: {error.Message}");
        }
    }

    private static void WriteText(string path, Action<TextWriter> write)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var file = File.Create(path, BufferSize);
        using var writer = new StreamWriter(file, utf8, BufferedCharacters) { NewLine = "\n" };
        write(writer);
    }

    /// <summary>The full path with every symbolic link followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        path = Path.Combine(Resolved(parent), Path.GetFileName(path));
        var target = Path.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return target is null ? path : Resolved(target.FullName);
    }
}
