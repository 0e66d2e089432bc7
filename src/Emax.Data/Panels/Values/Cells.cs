namespace Emax.Data;

/// <summary>
/// One column of a panel as its rows go by. It tells missing cells from values, and counts both. A column that the
/// panel lacks is missing in every row.
/// </summary>
internal sealed class Cells(TableReader table, int column, MissingCodes codes)
{
    private readonly long[] countByCode = new long[codes.Codes.Count];
    private long blanks;
    private long values;

    public int Column => column;

    public bool IsPresent => column >= 0;

    public MissingCodes Codes => codes;

    /// <summary>Its header.</summary>
    public string Name => table.Header[column];

    /// <summary>The values that were used, looked over for codes that nobody listed.</summary>
    public ColumnAudit Audit { get; } = new();

    /// <summary>Whether cells were read, and all of them were missing.</summary>
    public bool IsEmpty => values == 0 && blanks + countByCode.Sum() > 0;

    /// <summary>The codes that made some value missing, and how many.</summary>
    public IEnumerable<(Code Code, long Count)> SetToMissing =>
        codes.Codes.Zip(countByCode).Where(met => met.Second > 0);

    /// <summary>The current cell, audited; NaN if it is missing. Other words than the codes are bad input.</summary>
    public double Number()
    {
        double number = Unaudited();
        if (!double.IsNaN(number))
            Audit.Add(number);
        return number;
    }

    /// <summary>The same, for an amount that may still be trimmed, and is audited only if it is not.</summary>
    public double Unaudited()
    {
        if (column < 0)
            return double.NaN;
        double? number = table.TryNumber(column);
        if (Count(codes.CauseIn(table, column, number)))
            return double.NaN;
        return number ?? table.Number(column);
    }

    /// <summary>For a cell that may hold any text.</summary>
    public bool IsMissing()
    {
        if (codes.Codes.Count > 0)
            return Count(codes.CauseIn(table, column, table.TryNumber(column)));
        return Count(NumberText.IsMissing(table.Identifier(column)) ? MissingCodes.Blank : MissingCodes.NotMissing);
    }

    /// <summary>Counts a cell under its <see cref="MissingCodes.CauseIn"/>, and says whether it is missing.</summary>
    public bool Count(int cause)
    {
        if (cause == MissingCodes.NotMissing)
            values++;
        else if (cause == MissingCodes.Blank)
            blanks++;
        else
            countByCode[cause]++;
        return cause != MissingCodes.NotMissing;
    }

    /// <summary>The error for a cell that is not what it must be, and may be a code that nobody listed.</summary>
    public InputException Refusal(string expected) =>
        table.Error(
            column,
            $"is {table.Words(column)}, but must {expected}. If that is a code, list it in data.missing."
        );
}
