namespace Emax.Data;

/// <summary>The values that stand for "missing" in a user's columns, beyond an empty cell and the usual NA.</summary>
internal sealed class MissingCodes(double[] numbers, string[] words)
{
    /// <summary>What "nls" stands for: the codes of the National Longitudinal Surveys.</summary>
    private static readonly double[] NlsCodes = [-1, -2, -3, -4, -5];

    public bool Any => numbers.Length + words.Length > 0;

    /// <summary>Reads <c>data.missing</c>. A number in quotes counts as that number too.</summary>
    public static MissingCodes From(TomlNode? node)
    {
        var numbers = new List<double>();
        var words = new List<string>();
        foreach (var item in node?.Items ?? [])
        {
            if (item.Value is string)
                words.Add(item.Words);
            else
                numbers.Add(item.Number);
        }
        if (words.Contains("nls", StringComparer.OrdinalIgnoreCase))
            numbers.AddRange(NlsCodes);
        numbers.AddRange(words.Select(word => NumberText.Parse(word, DecimalMark.Point)).OfType<double>());
        return new([.. numbers], [.. words]);
    }

    /// <summary>Whether the current row's cell is missing.</summary>
    public bool Holds(TableReader table, int column)
    {
        if (table.TryNumber(column) is { } number)
            return double.IsNaN(number) || IsCode(number);
        return words.Contains(table.Words(column), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>NaN if the cell is missing or the column absent. Other words than the codes are bad input.</summary>
    public double Number(TableReader table, int column)
    {
        if (column < 0)
            return double.NaN;
        if (table.TryNumber(column) is { } number)
            return IsCode(number) ? double.NaN : number;
        return Holds(table, column) ? double.NaN : table.Number(column);
    }

    private bool IsCode(double number) => numbers.Length > 0 && numbers.Contains(number);
}
