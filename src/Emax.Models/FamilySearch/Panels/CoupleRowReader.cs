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

    /// <summary>Null where wages are continuous.</summary>
    private readonly WageGrid? wageCells;

    private readonly Dictionary<double, int> jobsByWrittenWage = [];
    private readonly Func<double> readDeflator;
    private readonly Func<double?> readWeight;
    private readonly MoneyCells wealthColumn;
    private readonly BySpouse<SpouseColumns> spouseColumns;
    private readonly long[] rowsWithoutWage;
    private readonly long[] wealthOutOfRange;
    private readonly long[] unknownEmployers;

    public CoupleRowReader(PanelSource source, Amount wageAmount, Amount wealthAmount, FamilySettings settings)
    {
        wageCells = settings.IsContinuous ? null : settings.Wages();
        var drops = source.Drops;
        readDeflator = source.Prices();
        wealthColumn = source.Money("wealth", wealthAmount);
        readWeight = source.Weights();
        spouseColumns = Spouses.Each(spouse => new SpouseColumns(
            Wage: source.Money($"wage_{spouse.Name()}", wageAmount, required: true),
            Employer: source.Ids($"employer_{spouse.Name()}"),
            Layoff: source.Cells($"layoff_{spouse.Name()}")
        ));
        rowsWithoutWage = drops.Counter("rows", "a wage is missing, or is outside its min and max");
        wealthOutOfRange = drops.Counter("values", "wealth is outside its min and max");
        unknownEmployers = drops.Counter("values", "a job lacks its employer");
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
        double written = wealthColumn.Written();
        double wealth = wealthColumn.Conversion.Convert(written, readDeflator());
        if (!wealthColumn.Conversion.Trims(wealth))
            return wealthColumn.Keep(written, wealth);
        wealthOutOfRange[0]++;
        return double.NaN;
    }

    /// <summary>Null if the wage is missing or out of range.</summary>
    private SpouseMonth? ReadSpouse(SpouseColumns columns)
    {
        var conversion = columns.Wage.Conversion;
        double written = columns.Wage.Written();
        double wage = written == 0 ? 0 : conversion.Convert(written, readDeflator());
        double layoff = columns.Layoff.Number();
        if (wage < 0)
            throw columns.Wage.Cells.Refusal("be a wage, or 0 for no job");
        if (layoff is not (0 or 1 or double.NaN))
            throw columns.Layoff.Refusal("be 1 if last month's job ended in a layoff, and otherwise 0");

        if (double.IsNaN(wage) || (wage > 0 && conversion.Trims(wage)))
            return null;
        bool? laidOff = double.IsNaN(layoff) ? null : layoff == 1;
        return new(columns.Wage.Keep(written, wage), ReadJob(columns.Employer, written, wage), laidOff);
    }

    /// <summary>A missing employer is job 0.</summary>
    private int ReadJob(IdColumns employers, double written, double wage)
    {
        if (!employers.IsPresent)
            return JobWithoutEmployer(written, wage);
        if (employers.Read() is { } position)
            return 1 + position;
        if (wage > 0)
            unknownEmployers[0]++;
        return 0;
    }

    /// <summary>On the grid each wage cell stands for a job, and otherwise each wage does, before deflating.</summary>
    private int JobWithoutEmployer(double written, double wage)
    {
        if (wageCells is not null)
            return FamilySettings.JobOf(wageCells, wage);
        jobsByWrittenWage.TryAdd(written, jobsByWrittenWage.Count + 1);
        return jobsByWrittenWage[written];
    }

    private readonly record struct SpouseColumns(MoneyCells Wage, IdColumns Employer, Cells Layoff);
}
