namespace Emax.Data;

/// <summary>One person of a panel, who has passed the model file's filters.</summary>
public sealed class PanelPerson
{
    internal PanelPerson(string id, string group, IReadOnlyList<PanelRow> rows)
    {
        Id = id;
        Group = group;
        Rows = rows;
    }

    /// <summary>As the panel writes it, but a whole number without zeros before it or after a point.</summary>
    public string Id { get; }

    /// <summary>As the model spells it.</summary>
    public string Group { get; }

    /// <summary>The rows that are kept, at least one, in order of time. There may be gaps between them.</summary>
    public IReadOnlyList<PanelRow> Rows { get; }
}

/// <summary>
/// What is seen of a person at one time. A value that is missing, or whose column is absent, is null.
/// </summary>
public readonly struct PanelRow
{
    private readonly PanelColumn[] columns;
    private readonly double[] cells;

    internal PanelRow(PanelColumn[] columns, double[] cells, int time, double weight)
    {
        this.columns = columns;
        this.cells = cells;
        Time = time;
        Weight = weight;
    }

    /// <summary>
    /// The period, as the panel counts it. For a date it is the year, or else the year times the periods in a year,
    /// plus the period.
    /// </summary>
    public int Time { get; }

    /// <summary>The survey weight, which is positive; 1 if the panel has none.</summary>
    public double Weight { get; }

    /// <summary>A number.</summary>
    public double? Number(NumberColumn column) => Cell(column);

    /// <summary>An amount, in the model's units.</summary>
    public double? Money(MoneyColumn column) => Cell(column);

    /// <summary>One of the column's <see cref="CategoryColumn.Categories"/>.</summary>
    public string? Category(CategoryColumn column) =>
        Cell(column) is { } position ? column.Categories[(int)position] : null;

    private double? Cell(PanelColumn column)
    {
        int at = Array.IndexOf(columns, column);
        if (at < 0)
            throw new InputException($"The column {column.Name} is not one of those given to the panel's reader.");
        return double.IsNaN(cells[at]) ? null : cells[at];
    }
}
