using static Emax.Models.JobSearch.CareerMapping;

namespace Emax.Models.JobSearch;

/// <summary>
/// Reads each row of a user's panel as an observation in the model's units, and counts what it drops.
/// </summary>
internal sealed class CareerRows
{
    private readonly CareerMapping mapping;

    private readonly CodeColumn statuses;
    private readonly CodeColumn reasons;
    private readonly IdColumns employers;
    private readonly Cells weeklyHours;
    private readonly Func<double> readDeflator;
    private readonly Func<double?> readWeight;
    private readonly Func<int?> readQuarter;
    private readonly double paymentsPerQuarter;

    private readonly long[] withoutStatus;
    private readonly long[] withDroppedStatus;
    private readonly long[] trimmedWages;
    private readonly long[] trimmedWealth;
    private readonly long[] shortHours;
    private readonly long[] wagesWithoutJob;
    private readonly long[] wagesWithoutHours;
    private readonly long[] unknownEmployers;

    public CareerRows(CareerMapping mapping, PanelSource source)
    {
        mapping.RequireMeaningOfTime();
        this.mapping = mapping;
        var drops = source.Drops;

        statuses = source.Codes("status", mapping.StatusCodes, required: true);
        reasons = source.Codes("reason", mapping.ReasonCodes);
        Wages = source.Money("wage", mapping.Wage);
        Wealth = source.Money("wealth", mapping.Wealth);
        employers = source.Ids("employer");
        weeklyHours = source.Cells("hours", required: mapping.WagePer == TimeUnit.Hour);
        paymentsPerQuarter = PaymentsPerQuarter(mapping.WagePer);
        readDeflator = source.Prices();

        // The table of what was dropped lists its reasons in this order.
        withoutStatus = drops.Counter("rows", "status is missing");
        withDroppedStatus = drops.Counter("rows", "status is to be dropped");
        readWeight = source.Weights();
        trimmedWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
        trimmedWealth = drops.Counter("values", "wealth is outside its min and max");
        shortHours = drops.Counter("values", "a job counts as none, for hours below min_hours");
        wagesWithoutJob = drops.Counter("values", "a wage is given without a job");
        wagesWithoutHours = drops.Counter("values", "an hourly wage lacks its hours");
        unknownEmployers = drops.Counter("values", "a job lacks its employer");

        int quarterColumn = mapping.InterviewColumn(source.Table);
        readQuarter = quarterColumn < 0 ? () => 1 : InterviewQuarter.Reader(source.CellsAt(quarterColumn), drops);
        QuartersAreKnown = mapping.Period != TimeUnit.Year || quarterColumn >= 0;
    }

    public MoneyCells Wages { get; }

    public MoneyCells Wealth { get; }

    /// <summary>Whether any job so far had an employer. A column without one is as good as none.</summary>
    public bool HasEmployers => employers.IsPresent && (employers.Count > 0 || UnknownEmployers == 0);

    /// <summary>The rows so far with a job and no employer, in a panel with a column for them.</summary>
    public long UnknownEmployers => unknownEmployers[0];

    /// <summary>False for a yearly panel without a column for the quarter of the interview.</summary>
    public bool QuartersAreKnown { get; }

    /// <summary>
    /// The current row, or null if it is dropped. Until <see cref="CareerBuilder"/> knows the person's start, the
    /// observation's quarter is that within a yearly row's year, and otherwise 1.
    /// </summary>
    public Observation? Read()
    {
        var status = (StatusCode)statuses.ReadListed("data.status", hasDrop: true);
        double writtenWage = Wages.Written();
        double writtenWealth = Wealth.Written();
        double hours = weeklyHours.Number();
        if (status is StatusCode.Missing or StatusCode.Drop)
        {
            var counter = status == StatusCode.Drop ? withDroppedStatus : withoutStatus;
            counter[0]++;
            return null;
        }
        if (readWeight() is not { } weight)
            return null;
        if (readQuarter() is not { } quarter)
            return null;

        // A row without money needs no deflator for its date.
        bool hasMoney = !double.IsNaN(writtenWage) || !double.IsNaN(writtenWealth);
        double deflator = hasMoney ? readDeflator() : 1;

        bool worksTooLittle = hours < mapping.LeastHours;
        bool employed = status == StatusCode.Employed && !worksTooLittle;
        if (status == StatusCode.Employed && worksTooLittle)
            shortHours[0]++;
        if (!employed && writtenWage > 0)
            wagesWithoutJob[0]++;
        return new Observation(
            Quarter: (short)quarter,
            Employed: employed,
            Reason: ReadReason(),
            Employer: employed && employers.IsPresent ? ReadEmployer() : Observation.NoEmployer,
            Wage: employed ? QuarterlyWage(writtenWage, deflator, hours) : double.NaN,
            Wealth: RealWealth(writtenWealth, deflator),
            Weight: weight
        );
    }

    /// <summary>An hourly wage is first made weekly, by the row's hours.</summary>
    private static double PaymentsPerQuarter(TimeUnit wagePer) =>
        wagePer switch
        {
            TimeUnit.Hour or TimeUnit.Week => WeeksPerQuarter,
            TimeUnit.Month => MonthsPerQuarter,
            TimeUnit.Quarter => 1,
            _ => 1.0 / QuarterWeights.PerYear,
        };

    private Reason ReadReason() =>
        (ReasonCode)reasons.ReadListed("data.reason") switch
        {
            ReasonCode.Layoff => Reason.Layoff,
            ReasonCode.Quit => Reason.Quit,
            _ => Reason.Unknown,
        };

    /// <summary>Employers are numbered from 1 as they are met.</summary>
    private int ReadEmployer()
    {
        if (employers.Read() is { } position)
            return position + 1;
        unknownEmployers[0]++;
        return Observation.NoEmployer;
    }

    private double QuarterlyWage(double written, double deflator, double hours)
    {
        double wage = mapping.Wage.Convert(written, deflator) * paymentsPerQuarter;
        if (mapping.WagePer == TimeUnit.Hour)
            wage *= hours;
        if (double.IsNaN(wage) && !double.IsNaN(written))
            wagesWithoutHours[0]++;
        if (wage <= 0 || mapping.Wage.Trims(wage))
        {
            trimmedWages[0]++;
            return double.NaN;
        }
        return Wages.Keep(written, wage);
    }

    private double RealWealth(double written, double deflator)
    {
        double wealth = mapping.Wealth.Convert(written, deflator);
        if (mapping.Wealth.Trims(wealth))
        {
            trimmedWealth[0]++;
            return double.NaN;
        }
        return Wealth.Keep(written, wealth);
    }
}
