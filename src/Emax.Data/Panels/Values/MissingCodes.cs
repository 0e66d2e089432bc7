namespace Emax.Data;

/// <summary>The values that stand for "missing" in a column, beyond an empty cell and the usual NA.</summary>
internal sealed class MissingCodes(IEnumerable<Code> codes)
{
    /// <summary>What <see cref="CauseIn"/> gives for a cell that holds a value.</summary>
    public const int NotMissing = -2;

    /// <summary>What it gives for one that is empty, or says NA or the like.</summary>
    public const int Blank = -1;

    /// <summary>What "nls" stands for: the codes of the National Longitudinal Surveys.</summary>
    private static readonly Code[] NlsCodes = [new("-1"), new("-2"), new("-3"), new("-4"), new("-5")];

    private readonly Code[] codes = [.. codes.DistinctBy(code => code.Meaning)];

    public static MissingCodes None { get; } = new([]);

    public IReadOnlyList<Code> Codes => codes;

    /// <summary>Reads a list of codes. A number in quotes counts as that number too.</summary>
    public static MissingCodes From(TomlNode? list)
    {
        static Code[] CodesAt(TomlNode item) =>
            "nls".Equals(item.Value as string, StringComparison.OrdinalIgnoreCase) ? NlsCodes : [Code.At(item)];
        return new((list?.Items ?? []).SelectMany(CodesAt));
    }

    /// <summary>Whether the current row's cell is missing.</summary>
    public bool Holds(TableReader table, int column) => CauseIn(table, column, table.TryNumber(column)) != NotMissing;

    /// <summary>NaN if the cell is missing. Other words than the codes are bad input.</summary>
    public double Number(TableReader table, int column) => Holds(table, column) ? double.NaN : table.Number(column);

    /// <summary>The position of the cell's code, or else <see cref="Blank"/> or <see cref="NotMissing"/>.</summary>
    public int CauseIn(TableReader table, int column, double? number)
    {
        if (number is double.NaN)
            return Blank;
        if (codes.Length == 0)
            return NotMissing;

        // A plain number can match only by its value, which spares making its text.
        bool isPlainNumber = number is not null && !table.IsLabelled(column);
        for (int k = 0; k < codes.Length; k++)
        {
            if (isPlainNumber ? codes[k].Number == number : codes[k].Matches(table, column, number))
                return k;
        }
        return NotMissing;
    }
}
