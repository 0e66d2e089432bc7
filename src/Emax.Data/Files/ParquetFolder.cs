namespace Emax.Data;

/// <summary>Finds the files that make up a table which was saved as a folder, as Spark and Arrow save it.</summary>
internal static class ParquetFolder
{
    private const int DeepestFolder = 16;

    private static readonly string[] Extensions = [".parquet", ".parq", ".pq"];

    /// <summary>Their paths within the folder, with forward slashes and in a fixed order.</summary>
    public static string[] Parts(Source folder)
    {
        if (Directory.Exists(Path.Combine(folder.Name, "_delta_log")))
        {
            throw new InputException(
                $"{folder} is a Delta table, whose folder also holds rows that were deleted. Export it as Parquet."
            );
        }
        string[] parts = [.. FilesIn(folder).Where(path => IsPart(folder, path)).Order(StringComparer.Ordinal)];
        if (parts.Length == 0)
            throw new InputException($"{folder} is a folder, but a file is needed, or a folder of Parquet files.");
        return parts;
    }

    public static Source Part(Source folder, string path) => new(Path.Combine(folder.Name, path));

    public static bool HasParquetExtension(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>Writers keep their checksums and unfinished work under names that start with . or _.</summary>
    public static bool IsHidden(string path) =>
        path.Split('/').Any(name => name is ['.' or '_', ..] && !name.Contains('=', StringComparison.Ordinal));

    private static List<string> FilesIn(Source folder)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = DeepestFolder,
            IgnoreInaccessible = false,
        };
        try
        {
            var paths = Directory.EnumerateFiles(folder.Name, "*", options);
            return [.. paths.Select(path => Path.GetRelativePath(folder.Name, path).Replace('\\', '/'))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder} cannot be read: {error.Message}");
        }
    }

    private static bool IsPart(Source folder, string path)
    {
        if (IsHidden(path))
            return false;
        if (HasParquetExtension(path))
            return true;
        // Hive gives its files no extension. An empty file may be a pipe, which would never open.
        var part = Part(folder, path);
        bool mayBeParquet = !Path.HasExtension(path) || path.Contains(".parquet.", StringComparison.OrdinalIgnoreCase);
        return mayBeParquet
            && new FileInfo(part.Name).Length > 0
            && FileContents.Of(part).Head.AsSpan().StartsWith("PAR1"u8);
    }
}
