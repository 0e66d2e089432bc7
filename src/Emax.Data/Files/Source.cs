using System.Security.Cryptography;

namespace Emax.Data;

/// <summary>A file to be read: on disk, or bundled with Emax under the name <c>example:FILE</c>.</summary>
internal sealed record Source(string Name)
{
    private const string BundledPrefix = "example:";

    /// <summary>The names of the bundled models.</summary>
    public static IEnumerable<string> Examples =>
        typeof(Source)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(".toml", StringComparison.Ordinal))
            .Select(name => name[..^5])
            .Order();

    public bool IsBundled => Name.StartsWith(BundledPrefix, StringComparison.Ordinal);

    public bool Exists =>
        IsBundled ? typeof(Source).Assembly.GetManifestResourceInfo(FileName) is not null : File.Exists(Name);

    public string FileName => IsBundled ? Name[BundledPrefix.Length..] : Path.GetFileName(Name);

    public static Source Example(string file) => new(BundledPrefix + file);

    /// <summary>A file that this one names. Relative paths start in this one's folder, with either kind of slash.</summary>
    public Source Beside(string path) =>
        new Source(path).IsBundled || Path.IsPathRooted(path) ? new(path)
        : IsBundled ? Example(path)
        : new(Path.Combine(Path.GetDirectoryName(Name) ?? "", path.Replace('\\', '/')));

    /// <summary>How a model file in <paramref name="folder"/> would name this one.</summary>
    public string From(string folder) => IsBundled ? Name : Path.GetRelativePath(folder, Name).Replace('\\', '/');

    public Stream Open()
    {
        if (IsBundled)
        {
            return typeof(Source).Assembly.GetManifestResourceStream(FileName)
                ?? throw new InputException(
                    $"No file '{FileName}' is bundled. {Text.Suggest(FileName, typeof(Source).Assembly.GetManifestResourceNames())}"
                );
        }
        if (!File.Exists(Name))
            throw new InputException(
                Directory.Exists(Name) ? $"{Name} is a folder, but a file is needed." : $"There is no file '{Name}'."
            );
        try
        {
            var stream = new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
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

    public string Sha256()
    {
        using var stream = Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public override string ToString() => Name;
}
