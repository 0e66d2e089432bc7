namespace Emax.Data;

/// <summary>
/// A Parquet file or a folder of them, a row group at a time and only in the columns that were asked for.
/// </summary>
internal sealed class ParquetTableReader : TableReader
{
    /// <summary>The memory allowed for a cell while its column is loaded and converted.</summary>
    private const double BytesPerCell = 32;

    private readonly string[] paths;
    private readonly Func<string, FileContents> contentsOf;

    /// <summary>Each column, as the first file that has it describes it.</summary>
    private readonly List<ParquetColumn> columns = [];

    /// <summary>
    /// Each wanted column of the current row group: an array of doubles or of strings, or the exception that says why
    /// it cannot be read.
    /// </summary>
    private readonly object[] cells;

    private ParquetPart part;
    private int nextPart = 1;
    private int nextGroup;
    private long rowsBeforeGroup;
    private int rowsInGroup;
    private int row;

    public ParquetTableReader(FileContents file, TableOptions options)
        : this(file.Source, [""], _ => file, options) => Notes = file.Notes;

    /// <summary>A table in parts, whose paths within its folder may name Hive partitions.</summary>
    public ParquetTableReader(
        Source source,
        string[] paths,
        Func<string, FileContents> contentsOf,
        TableOptions options
    )
        : base(source)
    {
        this.paths = paths;
        this.contentsOf = contentsOf;
        Mark = options.Decimal ?? DecimalMark.Point;
        Notes = paths.Length > 1 ? [$"The {paths.Length} Parquet files in {source} were read as one table."] : [];
        part = OpenPart(0);
        try
        {
            columns.AddRange(part.Columns);
            AddColumnsOfLaterParts();
        }
        catch
        {
            part.Dispose();
            throw;
        }
        Header = [.. columns.Select(column => column.Name)];
        cells = new object[columns.Count];
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => rowsBeforeGroup + row + 1;

    public override IEnumerable<string> Notes { get; }

    public override ReadOnlySpan<char> Chars(int column)
    {
        if (Stored(column) is { } number)
            return double.IsNaN(number) ? "" : Text.Exact(number);
        if (cells[column] is InputException whyUnreadable)
            throw whyUnreadable;
        var texts = (string?[])cells[column];
        return texts[row].AsSpan().TrimEnd('\0').Trim();
    }

    public override DateCount? DatesOf(int column)
    {
        if (columns[column].Period is not { } frequency)
            return null;
        return PandasPeriods.CountOf(frequency)
            ?? throw new InputException(
                $"{Source}: the column {Header[column]} holds pandas periods of the frequency {frequency}, which are "
                    + "not the calendar's years, quarters, months, weeks or days. "
                    + "Turn them into dates with .dt.to_timestamp(), or into the periods that you mean with .dt.asfreq."
            );
    }

    public override void Dispose() => part.Dispose();

    protected override bool Advance()
    {
        row++;
        while (row >= rowsInGroup)
        {
            if (nextGroup < part.GroupCount)
                LoadNextGroup();
            else if (nextPart < paths.Length)
                MoveToNextPart();
            else
                return false;
        }
        return true;
    }

    protected override double? Stored(int column) => cells[column] is double[] numbers ? numbers[row] : null;

    private ParquetPart OpenPart(int index) => ParquetPart.Open(contentsOf(paths[index]), paths[index]);

    private void AddColumnsOfLaterParts()
    {
        var names = columns.Select(column => column.Name).ToHashSet();
        for (int index = 1; index < paths.Length; index++)
        {
            using var later = OpenPart(index);
            columns.AddRange(later.Columns.Where(column => names.Add(column.Name)));
        }
    }

    private void MoveToNextPart()
    {
        part.Dispose();
        part = OpenPart(nextPart);
        nextPart++;
        nextGroup = 0;
    }

    private void LoadNextGroup()
    {
        long rows = part.RowsIn(nextGroup);
        MemoryLimit.Require(
            BytesPerCell * rows * Wanted.Count,
            rows,
            $"A row group of {Source}",
            "Write it with smaller row groups."
        );
        rowsBeforeGroup += rowsInGroup;
        rowsInGroup = (int)rows;
        row = 0;
        foreach (int column in rows > 0 ? Wanted : [])
            cells[column] = Load(columns[column]);
        nextGroup++;
    }

    /// <summary>A column that cannot be read is refused only when one of its cells is.</summary>
    private object Load(ParquetColumn column)
    {
        try
        {
            return part.Load(column, nextGroup);
        }
        catch (InputException whyUnreadable)
        {
            return whyUnreadable;
        }
    }
}
