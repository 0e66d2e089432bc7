using System.IO.Compression;

namespace Emax.Data;

/// <summary>Finds the table in a zip archive, among the codebooks and scripts that come with a download.</summary>
internal sealed class ZippedTables
{
    private const int MostListed = 20;
    private const int MostArchivesDeep = 3;

    private static readonly string[] TableExtensions =
    [
        .. ".csv .tsv .xlsx .xlsm .xlsb .xls .parquet .parq .pq .dta .sav .zsav .por .sas7bdat .xpt".Split(' '),
    ];

    /// <summary>Those of files that are a table only if their header says so, or if there is no other.</summary>
    private static readonly string[] DoubtfulExtensions = [".txt", ".dat", ".tab", ".psv", ".zip", ""];

    private readonly FileContents zip;
    private readonly string[] entries;

    public ZippedTables(FileContents zip)
    {
        this.zip = zip;
        using var stream = zip.OpenSeekable();
        using var archive = new ZipArchive(stream);
        entries = [.. archive.Entries.Select(entry => entry.FullName).Where(IsFile).Order(StringComparer.Ordinal)];
    }

    public bool IsWorkbook => entries.Any(name => Slashed(name).StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    private Source Source => zip.Source;

    public TableReader Open(TableOptions options, IReadOnlyList<string> expected)
    {
        RefuseIfUnread();
        var inner = options with { Entry = null };
        if (options.Entry is { } written)
            return TableFormats.Open(Contents(Named(written)), inner, expected);

        string[] candidates = Candidates();
        string[] tables = Array.FindAll(candidates, IsSurelyTable);
        if (tables.Length > 0 && tables.All(IsPartOfParquetFolder))
            return new ParquetTableReader(Source, tables, name => Contents(name), inner);
        string chosen = candidates.Length == 1 ? candidates[0] : BestFitting(candidates, inner, expected);
        string[] notes = tables.Any(name => name != chosen) ? [OthersNote(chosen, tables)] : [];
        return TableFormats.Open(Contents(chosen, notes), inner, expected);
    }

    private static string Slashed(string name) => name.Replace('\\', '/');

    /// <summary>A Mac adds a hidden twin of each file, and Excel a lock file beside an open workbook.</summary>
    private static bool IsFile(string name) =>
        Path.GetFileName(Slashed(name)) is not ("" or ['.', ..] or ['~', '$', ..]);

    private static string ExtensionOf(string name)
    {
        string lower = name.ToLowerInvariant();
        return Path.GetExtension(lower.EndsWith(".gz", StringComparison.Ordinal) ? lower[..^".gz".Length] : lower);
    }

    private static bool IsSurelyTable(string name) => TableExtensions.Contains(ExtensionOf(name));

    /// <summary>In a Hive partition, in a folder that is named like a Parquet file, or named as a part.</summary>
    private static bool IsPartOfParquetFolder(string name)
    {
        string[] steps = Slashed(name).Split('/');
        bool IsOfTable(string folder) =>
            folder.Contains('=', StringComparison.Ordinal) || ParquetFolder.HasParquetExtension(folder);
        bool isNamedAsPart = steps[^1].StartsWith("part-", StringComparison.Ordinal);
        return ParquetFolder.HasParquetExtension(name) && (isNamedAsPart || steps[..^1].Any(IsOfTable));
    }

    private void RefuseIfUnread()
    {
        if (entries.Length == 0)
            throw new InputException($"{Source} is a zip archive with no file in it.");
        if (Source.Depth >= MostArchivesDeep)
            throw new InputException($"{Source} is an archive within too many others. Unpack it first.");
        if (entries.Contains("mimetype") && entries.Contains("content.xml"))
            throw new InputException($"{Source} is an OpenDocument file, which Emax does not read. Save it as .xlsx.");
    }

    private string[] Candidates()
    {
        string[] likely = Array.FindAll(entries, name =>
            IsSurelyTable(name) || DoubtfulExtensions.Contains(ExtensionOf(name))
        );
        return likely.Length > 0 ? likely : entries;
    }

    /// <summary>The folders may be left out of the name, if that leaves no doubt.</summary>
    private string Named(string written)
    {
        bool EndsAsWritten(string name) =>
            $"/{Slashed(name)}".EndsWith($"/{Slashed(written)}", StringComparison.OrdinalIgnoreCase);
        if (entries.Contains(written))
            return written;
        return Array.FindAll(entries, EndsAsWritten) is [var only]
            ? only
            : Text.OneOf(written, entries, $"file in {Source} named");
    }

    private string BestFitting(string[] candidates, TableOptions options, IReadOnlyList<string> expected)
    {
        var byMerit = candidates.ToLookup(name => (Matches(name, options, expected), IsSurelyTable(name)));
        string[] best = [.. byMerit.MaxBy(equals => equals.Key)!];
        if (best.Length == 1)
            return best[0];
        throw new InputException(
            $"{Source} holds {Text.List(best, MostListed)}, and their headers do not show which is the table. "
                + $"Choose one with data.entry, as in entry = \"{best[0]}\"."
        );
    }

    private int Matches(string name, TableOptions options, IReadOnlyList<string> expected)
    {
        if (expected.Count == 0)
            return 0;
        try
        {
            using var table = TableFormats.Open(Contents(name), options, expected);
            return Headers.Matches([.. table.Header], expected);
        }
        catch (Exception error) when (error is InputException || TableReader.IsDamage(error))
        {
            // A codebook need not be a table. Should this file be chosen after all, opening it says what is wrong.
            return 0;
        }
    }

    private string OthersNote(string chosen, string[] tables) =>
        $"{chosen} was read from {Source}, which also holds {Text.List(tables.Where(name => name != chosen))}. "
        + "data.entry chooses another.";

    private FileContents Contents(string name, params string[] notes) =>
        new(Source.Within(name), () => ZipEntryStream.Open(zip, name))
        {
            Notes = [.. zip.Notes, .. notes],
            Beside = neighbour => Neighbour(name, neighbour),
        };

    private FileContents? Neighbour(string name, string neighbour)
    {
        string path = name[..(Slashed(name).LastIndexOf('/') + 1)] + neighbour;
        string? found = Array.Find(entries, entry => entry.Equals(path, StringComparison.OrdinalIgnoreCase));
        return found is null ? null : Contents(found);
    }
}
