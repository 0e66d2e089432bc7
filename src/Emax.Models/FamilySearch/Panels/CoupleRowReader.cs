namespace Emax.Models.FamilySearch;

/// <summary>Reads the current row of a panel as a couple's month, and counts what it drops.</summary>
internal sealed class CoupleRowReader
{
    /// <summary>The columns that this model reads, beside those of every panel.</summary>
    public static readonly string[] Roles =
    [
        "wealth",
        "wage_husband",
        "wage_wife",
        "employer_husband",
        "employer_wife",
        "layoff_husband",
        "layoff_wife",
    ];

    private readonly TableReader table;
    private readonly MissingCodes missing;
    private readonly Amount wageAmount;
    private readonly Amount wealthAmount;
    private readonly WageGrid wageCells;
    private readonly Identifiers employers = new();
    private readonly Func<double> readDeflator;
    private readonly Func<double?> readWeight;
    private readonly int wealthColumn;
    private readonly BySpouse<SpouseColumns> spouseColumns;
    private readonly long[] rowsWithoutWage;
    private readonly long[] wealthOutOfRange;

    public CoupleRowReader(
        TableReader table,
        PanelMapping mapping,
        Amount wageAmount,
        Amount wealthAmount,
        WageGrid wageCells,
        DropLog drops
    )
    {
        this.table = table;
        this.wageAmount = wageAmount;
        this.wealthAmount = wealthAmount;
        this.wageCells = wageCells;
        missing = mapping.Missing;
        readDeflator = mapping.Prices(table);
        wealthColumn = mapping.Find(table, "wealth");
        readWeight = mapping.Weights(table, drops);
        spouseColumns = Spouses.Each(spouse => new SpouseColumns(
            Wage: mapping.Column(table, $"wage_{spouse.Name()}"),
            Employer: mapping.Find(table, $"employer_{spouse.Name()}"),
            Layoff: mapping.Find(table, $"layoff_{spouse.Name()}")
        ));
        rowsWithoutWage = drops.Counter("rows", "a wage is missing, or is outside its min and max");
        wealthOutOfRange = drops.Counter("values", "wealth is outside its min and max");
    }

    /// <summary>Null for a row that is dropped. The month is left at 0, since the panel reads times itself.</summary>
    public CoupleMonth? Read()
    {
        if (readWeight() is not { } weight)
            return null;
        double wealth = ReadWealth();
        var husband = ReadSpouse(spouseColumns.Husband);
        var wife = ReadSpouse(spouseColumns.Wife);
        if (husband is null || wife is null)
        {
            rowsWithoutWage[0]++;
            return null;
        }
        return new(Month: 0, husband.Value, wife.Value, wealth, weight);
    }

    private double ReadWealth()
    {
        double wealth = wealthAmount.Convert(missing.Number(table, wealthColumn), readDeflator());
        if (!wealthAmount.Trims(wealth))
            return wealth;
        wealthOutOfRange[0]++;
        return double.NaN;
    }

    /// <summary>Null if the wage is missing or out of range.</summary>
    private SpouseMonth? ReadSpouse(SpouseColumns columns)
    {
        double written = missing.Number(table, columns.Wage);
        double wage = written == 0 ? 0 : wageAmount.Convert(written, readDeflator());
        double layoff = missing.Number(table, columns.Layoff);
        if (wage < 0)
            throw Refusal(columns.Wage, "a wage, or 0 for no job. If that is a code, list it in data.missing.");
        if (layoff is not (0 or 1 or double.NaN))
            throw Refusal(columns.Layoff, "1 if last month's job ended in a layoff, and otherwise 0.");

        if (double.IsNaN(wage) || (wage > 0 && wageAmount.Trims(wage)))
            return null;
        bool? laidOff = double.IsNaN(layoff) ? null : layoff == 1;
        return new(wage, ReadJob(columns.Employer, wage), laidOff);
    }

    /// <summary>Without an employer column, each wage cell stands for a job. A missing employer is job 0.</summary>
    private int ReadJob(int employerColumn, double wage)
    {
        if (employerColumn < 0)
            return FamilySettings.JobOf(wageCells, wage);
        if (missing.Holds(table, employerColumn))
            return 0;
        return 1 + employers.Of(table.Identifier(employerColumn));
    }

    private InputException Refusal(int column, string expected) =>
        table.Error(column, $"is {table.Words(column)}, but must be {expected}");

    /// <summary>A column that the panel lacks is negative.</summary>
    private readonly record struct SpouseColumns(int Wage, int Employer, int Layoff);
}
