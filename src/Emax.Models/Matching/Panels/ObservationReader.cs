namespace Emax.Models.Matching;

/// <summary>A person in one period of a panel. The wage is NaN without a job, and where it is missing or unusable.</summary>
internal readonly record struct Observation(int Age, LaborStatus Status, double Wage, double Weight);

/// <summary>Reads the current row of a panel, and counts what it cannot use.</summary>
internal sealed class ObservationReader
{
    /// <summary>Higher ages are held to this, so that they fit an integer.</summary>
    private const int HighestAge = 1000;

    private readonly TableReader table;
    private readonly MissingCodes missing;
    private readonly Amount wages;
    private readonly CodeColumn statuses;
    private readonly int ageColumn;
    private readonly int wageColumn;
    private readonly Func<double> readPrices;
    private readonly Func<double?> readWeight;
    private readonly long[] unusableRows;
    private readonly long[] unusableWages;

    public ObservationReader(TableReader table, PanelMapping mapping, ProfileSettings settings, DropLog drops)
    {
        this.table = table;
        missing = mapping.Missing;
        wages = settings.Wage;
        statuses = new(table, mapping.Column(table, "status"), settings.StatusCodes, missing);
        ageColumn = mapping.Column(table, "age");
        wageColumn = mapping.Column(table, "wage");
        readPrices = mapping.Prices(table);
        readWeight = mapping.Weights(table, drops);
        unusableRows = drops.Counter("rows", "age or status is missing, or to be dropped");
        unusableWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
    }

    /// <summary>Null drops the row.</summary>
    public Observation? Read()
    {
        int category = statuses.ReadListed("data.status");
        double age = missing.Number(table, ageColumn);
        double reportedWage = missing.Number(table, wageColumn);
        bool isUsable = category is >= 0 and < LaborStatuses.Count && age >= 0;
        if (!isUsable)
        {
            unusableRows[0]++;
            return null;
        }
        if (readWeight() is not { } weight)
            return null;
        var status = (LaborStatus)category;
        return new((int)Math.Min(age, HighestAge), status, RealWage(status, reportedWage), weight);
    }

    private double RealWage(LaborStatus status, double reported)
    {
        if (status != LaborStatus.Employed || double.IsNaN(reported))
            return double.NaN;
        double wage = wages.Convert(reported, readPrices());
        if (wage <= 0 || wages.Trims(wage))
        {
            unusableWages[0]++;
            return double.NaN;
        }
        return wage;
    }
}
