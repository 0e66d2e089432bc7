namespace Emax.Models.Matching;

/// <summary>A person in one period of a panel.</summary>
/// <param name="Age">In whole years.</param>
/// <param name="Status">In this period.</param>
/// <param name="Wage">NaN without a job, and where it is missing or unusable.</param>
/// <param name="Weight">Of the status.</param>
/// <param name="LinkWeight">Of the move to the next period; zero if that is not to count.</param>
/// <param name="WageWeight">Of the wage.</param>
/// <param name="Groups">
/// A bit for each of the <see cref="GroupConditions"/> that the row meets. Without any, the lowest bit stands for the
/// person's own group.
/// </param>
internal readonly record struct Observation(
    int Age,
    LaborStatus Status,
    double Wage,
    double Weight,
    double LinkWeight,
    double WageWeight,
    ulong Groups
);

/// <summary>Reads the current row of a panel, and counts what it cannot use.</summary>
internal sealed class ObservationReader
{
    /// <summary>The columns that it reads, beyond those of every panel.</summary>
    public static readonly string[] Roles = ["age", "status", "wage", "link_weight", "wage_weight"];

    /// <summary>Higher ages are held to this, so that they fit an integer.</summary>
    private const int HighestAge = 1000;

    /// <summary>If more of the wages than this are trimmed, their unit is in doubt.</summary>
    private const double MostShareTrimmed = 0.25;

    private readonly CodeColumn statuses;
    private readonly Cells ages;
    private readonly MoneyCells wages;
    private readonly Cells linkWeights;
    private readonly Cells wageWeights;
    private readonly Func<double> readPrices;
    private readonly Func<double?> readWeight;
    private readonly Func<ulong> readGroups;
    private readonly long[] unusableRows;
    private readonly long[] unusableWages;
    private readonly long[] weightlessWages;
    private long usedWages;

    public ObservationReader(PanelSource source, ProfileSettings settings)
    {
        var drops = source.Drops;
        readGroups = settings.Groups?.Reader(source) ?? (() => 1);
        statuses = source.Codes("status", settings.StatusCodes, required: true);
        ages = source.Cells("age", required: true);
        wages = source.Money("wage", settings.Wage, required: true);
        readPrices = source.Prices();
        readWeight = source.Weights();
        linkWeights = source.Cells("link_weight");
        wageWeights = source.Cells("wage_weight");
        unusableRows = drops.Counter("rows", "age or status is missing, or to be dropped");
        unusableWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
        weightlessWages = drops.Counter("values", "wage weight is missing or zero");
    }

    /// <summary>Known once all rows are read.</summary>
    public IEnumerable<string> Warnings()
    {
        long trimmed = unusableWages[0];
        long all = trimmed + usedWages;
        if (trimmed > MostShareTrimmed * all)
        {
            yield return $"{Text.Number(trimmed, "N0")} of {Text.Count(all, "wage")} are not positive, or are outside "
                + "the min and max of data.wage, and are left out. Check their unit, and any implied decimals.";
        }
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
        bool hasWage = status == LaborStatus.Employed && !double.IsNaN(reportedWage);
        double wageWeight = hasWage ? WeightIn(wageWeights, otherwise: weight) : 0;
        return new(
            (int)Math.Min(age, HighestAge),
            status,
            Wage: hasWage ? RealWage(reportedWage, wageWeight) : double.NaN,
            weight,
            LinkWeight: WeightIn(linkWeights, otherwise: weight),
            wageWeight,
            readGroups()
        );
    }

    /// <summary>The weight in a column that the panel may lack. A missing one is zero.</summary>
    private static double WeightIn(Cells column, double otherwise)
    {
        if (!column.IsPresent)
            return otherwise;
        double weight = column.Number();
        if (weight < 0)
            throw column.Refusal("not be negative");
        return double.IsNaN(weight) ? 0 : weight;
    }

    private double RealWage(double reported, double weight)
    {
        if (weight == 0)
        {
            weightlessWages[0]++;
            return double.NaN;
        }
        double wage = wages.Conversion.Convert(reported, readPrices());
        if (wage <= 0 || wages.Conversion.Trims(wage))
        {
            unusableWages[0]++;
            return double.NaN;
        }
        usedWages++;
        return wages.Keep(reported, wage);
    }
}
