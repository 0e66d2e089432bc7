namespace Emax;

/// <summary>A batch of rows of a panel, by column.</summary>
public sealed record Frame(int Rows, IReadOnlyList<Column> Columns)
{
    /// <summary>The column with that name.</summary>
    public Column this[string name] => Columns.First(column => column.Name == name);
}

/// <summary>Numbers, with NaN for missing. Where there are labels, each number is the position of one.</summary>
public sealed record Column(string Name, IReadOnlyList<double> Values, IReadOnlyList<string>? Labels = null)
{
    internal Cell this[int row]
    {
        get
        {
            double value = Values[row];
            if (double.IsNaN(value))
                return default;
            return Labels is null ? new Cell(value) : Labels[(int)value];
        }
    }
}
