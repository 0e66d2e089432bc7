using Emax.Data;

namespace Emax.Workflow;

/// <summary>The tallies of a table's columns. Unless one of them cannot be read, that takes one pass.</summary>
internal sealed class FileSurvey
{
    /// <summary>The different values that are counted in all columns together, which bounds the memory.</summary>
    private const int MostValuesInAll = 2_000_000;

    private const int FewestValuesInColumn = 20;
    private const int MostValuesInColumn = 100_000;
    private const int CellsBetweenReports = 1 << 16;

    private readonly Func<TableReader> open;
    private readonly RunOptions run;
    private readonly SortedDictionary<int, ColumnTally> tallies = [];
    private readonly int mostValues;

    private FileSurvey(Func<TableReader> open, RunOptions run)
    {
        this.open = open;
        this.run = run;
        using var table = open();
        Header = table.Header;
        int share = MostValuesInAll / Math.Max(1, Header.Count);
        mostValues = Math.Clamp(share, FewestValuesInColumn, MostValuesInColumn);
    }

    public IReadOnlyList<string> Header { get; }

    public long Rows { get; private set; }

    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <summary>Without those that have neither a name nor a value, such as a sheet's margin.</summary>
    public IEnumerable<ColumnTally> Columns =>
        tallies.Values.Where(column => column.Name.Length > 0 || column.Type != ColumnType.Empty);

    /// <param name="open">Opens the table before its first row.</param>
    /// <param name="run">For progress and cancellation.</param>
    /// <param name="isWanted">Chooses columns by their names; by default all.</param>
    public static FileSurvey Of(Func<TableReader> open, RunOptions run, Func<string, bool>? isWanted = null)
    {
        var survey = new FileSurvey(open, run);
        var wanted = survey.Header.Index().Where(column => isWanted?.Invoke(column.Item) ?? true);
        survey.TallyOrSplit([.. wanted.Select(column => column.Index)]);
        return survey;
    }

    /// <summary>A reader does not say which column it failed on, so they are halved until that one is alone.</summary>
    private void TallyOrSplit(int[] columns)
    {
        try
        {
            Tally(columns);
        }
        catch (InputException) when (columns.Length > 1)
        {
            TallyOrSplit(columns[..(columns.Length / 2)]);
            TallyOrSplit(columns[(columns.Length / 2)..]);
        }
        catch (InputException error) when (columns is [int only] && !IsFaultOfFile(error))
        {
            tallies[only] = ColumnTally.Unreadable(Header[only], error.Message);
        }
    }

    /// <summary>A broken row fails in the same words whichever column is read.</summary>
    private bool IsFaultOfFile(InputException error) =>
        Header.Count == 1 || tallies.Values.Any(other => other.Problem == error.Message);

    private void Tally(int[] columns)
    {
        using var table = open();
        Array.ForEach(columns, table.Want);
        var made = Array.ConvertAll(columns, column => new ColumnTally(table, column, mostValues));
        int rowsBetweenReports = Math.Max(1, CellsBetweenReports / Math.Max(1, columns.Length));
        long rows = 0;
        while (table.Read())
        {
            foreach (var tally in made)
                tally.AddCell();
            rows++;
            if (rows % rowsBetweenReports == 0)
                Report(table.Source, rows);
        }

        Rows = rows;
        Notes = [.. Notes.Union(table.Notes)];
        foreach (var (column, tally) in columns.Zip(made))
            tallies[column] = tally;
    }

    private void Report(Source source, long rows)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        run.OnProgress?.Invoke(new($"Reading {source.FileName}", Done: 0, Total: 0, Text.Count(rows, "row")));
    }
}
