using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace Emax.Data;

/// <summary>A file to be read: on disk, or bundled with Emax under the name <c>example:FILE</c>.</summary>
internal sealed record Source(string Name)
{
    private const string BundledPrefix = "example:";
    private const string ModelExtension = ".toml";
    private const int BufferSize = 1 << 16;

    /// <summary>The names of the bundled models.</summary>
    public static IEnumerable<string> Examples =>
        Bundle
            .GetManifestResourceNames()
            .Where(name => name.EndsWith(ModelExtension, StringComparison.Ordinal))
            .Select(name => name[..^ModelExtension.Length])
            .Order();

    public bool IsBundled => Name.StartsWith(BundledPrefix, StringComparison.Ordinal);

    public bool Exists => IsBundled ? Bundle.GetManifestResourceInfo(FileName) is not null : File.Exists(Name);

    public bool IsFolder => !IsBundled && Directory.Exists(Name);

    public string FileName =>
        IsBundled ? Name[BundledPrefix.Length..] : Path.GetFileName(Path.TrimEndingDirectorySeparator(Name));

    /// <summary>The file within this archive that is being read, for messages.</summary>
    public string? Entry { get; private init; }

    /// <summary>How many archives are around that file.</summary>
    public int Depth { get; private init; }

    private static Assembly Bundle => typeof(Source).Assembly;

    public static Source Example(string file) => new(BundledPrefix + file);

    /// <summary>
    /// A file that this one names. Relative paths start in this one's folder, with either kind of slash.
    /// </summary>
    public Source Beside(string path)
    {
        var asWritten = new Source(path);
        if (asWritten.IsBundled || Path.IsPathRooted(path))
            return asWritten;
        if (IsBundled)
            return Example(path);
        string folder = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Name)) ?? "";
        return new Source(Path.Combine(folder, path.Replace('\\', '/')));
    }

    public Source Within(string entry) =>
        this with
        {
            Entry = Entry is null ? entry : $"{Entry}/{entry}",
            Depth = Depth + 1,
        };

    /// <summary>How a model file in <paramref name="folder"/> would name this one.</summary>
    public string From(string folder) => IsBundled ? Name : Path.GetRelativePath(folder, Name).Replace('\\', '/');

    /// <summary>The stream can always seek.</summary>
    public Stream Open() => IsBundled ? OpenBundled() : OpenOnDisk();

    /// <summary>That of a folder is the hash of what <c>sha256sum</c> prints for its Parquet files.</summary>
    public string Sha256()
    {
        if (IsFolder)
        {
            var lines = ParquetFolder
                .Parts(this)
                .Select(path => $"{ParquetFolder.Part(this, path).Sha256()}  {path}\n");
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(lines))));
        }
        using var stream = Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public override string ToString() => Entry is null ? Name : $"{Name} ({Entry})";

    private Stream OpenBundled()
    {
        if (Bundle.GetManifestResourceStream(FileName) is { } stream)
            return stream;
        string suggestion = Text.Suggest(FileName, Bundle.GetManifestResourceNames());
        throw new InputException($"No file '{FileName}' is bundled. {suggestion}");
    }

    private FileStream OpenOnDisk()
    {
        if (Directory.Exists(Name))
            throw new InputException($"{Name} is a folder, but a file is needed.");
        if (!File.Exists(Name))
            throw new InputException($"There is no file '{Name}'.");
        try
        {
            var stream = new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferSize);
            if (stream.CanSeek)
                return stream;
            stream.Dispose();
            throw new InputException($"{Name} is a pipe, but inputs are read more than once. Save it to a file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{Name} cannot be read: {error.Message}");
        }
    }
}
