using System.Globalization;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>One open Parquet file.</summary>
internal sealed class ParquetPart : IDisposable
{
    /// <summary>What Hive calls the partition of the rows whose key is missing.</summary>
    private const string MissingKey = "__HIVE_DEFAULT_PARTITION__";

    private readonly Source source;
    private readonly Stream stream;
    private readonly ParquetReader reader;
    private readonly FileMetaData footer;

    private ParquetPart(Source source, Stream stream, string path)
    {
        this.source = source;
        this.stream = stream;
        var options = new ParquetOptions { TreatByteArrayAsString = true };
        reader = ParquetReader.CreateAsync(stream, options).GetAwaiter().GetResult();
        footer = reader.Metadata!;
        var hints = new ParquetHints(footer);
        var own = TopLevel(footer.Schema).Select(hints.Describe).ToList();
        var keys = PartitionKeys(path).Where(key => !own.Exists(column => column.Name == key.Name));
        Columns = [.. own, .. keys];
    }

    public IReadOnlyList<ParquetColumn> Columns { get; }

    public int GroupCount => reader.RowGroupCount;

    /// <summary><paramref name="path"/> is the file's within the folder of its table.</summary>
    public static ParquetPart Open(FileContents file, string path)
    {
        var stream = file.OpenSeekable();
        try
        {
            return new ParquetPart(file.Source, stream, path);
        }
        catch (Exception error)
        {
            stream.Dispose();
            if (TableReader.IsDamage(error))
                throw TableReader.Damaged(file.Source, error);
            throw;
        }
    }

    public long RowsIn(int group) => reader.RowGroups[group].RowCount;

    /// <summary>The cells, as doubles or as strings, of this file's column that is named like another's.</summary>
    public Array Load(ParquetColumn like, int group)
    {
        var column = Columns.FirstOrDefault(column => column.Name == like.Name);
        if (column is null)
            throw new InputException($"{source} has no column '{like.Name}', though other files of its table do.");
        if (column.Period != like.Period)
            throw new InputException($"{source}: the column {like.Name} counts other periods than in the first file.");
        if (column.Element is not { } element)
            return Repeated(column.Key, (int)RowsIn(group));
        try
        {
            return new ParquetCells(reader.RowGroups[group], column, FieldOf).Load(element);
        }
        catch (Exception error) when (TableReader.IsDamage(error))
        {
            throw new InputException($"{source}: the column {column.Name} cannot be read. {error.Message}");
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>The schema lists a tree, root first and each group before its children.</summary>
    private static IEnumerable<SchemaElement> TopLevel(List<SchemaElement> schema)
    {
        int descendantsLeft = 0;
        foreach (var element in schema.Skip(1))
        {
            if (descendantsLeft == 0)
                yield return element;
            else
                descendantsLeft--;
            descendantsLeft += element.NumChildren ?? 0;
        }
    }

    /// <summary>The folders of a path that are named like year=2010.</summary>
    private static IEnumerable<ParquetColumn> PartitionKeys(string path)
    {
        foreach (string folder in path.Split('/', '\\').SkipLast(1))
        {
            if (folder.Split('=', count: 2) is not [var name, var value])
                continue;
            string key = value == MissingKey ? "" : Uri.UnescapeDataString(value);
            yield return new ParquetColumn(Uri.UnescapeDataString(name), Element: null) { Key = key };
        }
    }

    private static Array Repeated(string key, int rows)
    {
        bool isNumber =
            double.TryParse(key, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            && Text.Exact(number) == key;
        return isNumber ? Enumerable.Repeat(number, rows).ToArray() : Enumerable.Repeat(key, rows).ToArray();
    }

    /// <summary>The library refuses a whole schema over one type that it lacks, so it is shown one column.</summary>
    private DataField FieldOf(SchemaElement element)
    {
        footer.Schema = [new SchemaElement { Name = "root", NumChildren = 1 }, element];
        return reader.Schema.DataFields[0];
    }
}
