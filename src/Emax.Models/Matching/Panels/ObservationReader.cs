namespace Emax.Models.Matching;

/// <summary>
/// A person in one period of a panel. The wage is NaN without a job, and where it is missing or unusable.
/// </summary>
internal readonly record struct Observation(int Age, LaborStatus Status, double Wage, double Weight);

/// <summary>Reads the current row of a panel, and counts what it cannot use.</summary>
internal sealed class ObservationReader
{
    /// <summary>Higher ages are held to this, so that they fit an integer.</summary>
    private const int HighestAge = 1000;

    private readonly CodeColumn statuses;
    private readonly Cells ages;
    private readonly MoneyCells wages;
    private readonly Func<double> readPrices;
    private readonly Func<double?> readWeight;
    private readonly long[] unusableRows;
    private readonly long[] unusableWages;

    public ObservationReader(PanelSource source, ProfileSettings settings)
    {
        var drops = source.Drops;
        statuses = source.Codes("status", settings.StatusCodes, required: true);
        ages = source.Cells("age", required: true);
        wages = source.Money("wage", settings.Wage, required: true);
        readPrices = source.Prices();
        readWeight = source.Weights();
        unusableRows = drops.Counter("rows", "age or status is missing, or to be dropped");
        unusableWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
    }

    /// <summary>Null drops the row.</summary>
    public Observation? Read()
    {
        int category = statuses.ReadListed("data.status", hasDrop: true);
        double age = ages.Number();
        double reportedWage = wages.Written();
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
        double wage = wages.Conversion.Convert(reported, readPrices());
        if (wage <= 0 || wages.Conversion.Trims(wage))
        {
            unusableWages[0]++;
            return double.NaN;
        }
        return wages.Keep(reported, wage);
    }
}
