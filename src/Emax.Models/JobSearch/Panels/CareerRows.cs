using static Emax.Models.JobSearch.CareerMapping;

namespace Emax.Models.JobSearch;

/// <summary>
/// Reads each row of a user's panel as an observation in the model's units, and counts what it drops.
/// </summary>
internal sealed class CareerRows
{
    private readonly CareerMapping mapping;
    private readonly TableReader table;
    private readonly MissingCodes missing;

    private readonly CodeColumn statuses;
    private readonly CodeColumn reasons;
    private readonly int wageColumn;
    private readonly int wealthColumn;
    private readonly int employerColumn;
    private readonly int hoursColumn;
    private readonly Func<double> readDeflator;
    private readonly Func<double?> readWeight;
    private readonly Func<int?> readQuarter;
    private readonly double paymentsPerQuarter;

    private readonly long[] withoutStatus;
    private readonly long[] withDroppedStatus;
    private readonly long[] trimmedWages;
    private readonly long[] trimmedWealth;

    private readonly Identifiers employers = new();

    /// <summary>By employer, whether the name is really a code for "missing".</summary>
    private readonly List<bool> employerIsMissing = [];

    public CareerRows(CareerMapping mapping, TableReader table, DropLog drops)
    {
        mapping.RequireMeaningOfTime();
        this.mapping = mapping;
        this.table = table;
        var panel = mapping.Panel;
        missing = panel.Missing;

        statuses = new(table, panel.Column(table, "status"), mapping.StatusCodes, missing);
        reasons = new(table, panel.Find(table, "reason"), mapping.ReasonCodes, missing);
        wageColumn = panel.Find(table, "wage");
        wealthColumn = panel.Find(table, "wealth");
        employerColumn = panel.Find(table, "employer");
        hoursColumn = mapping.WagePer == TimeUnit.Hour ? panel.Column(table, "hours") : panel.Find(table, "hours");
        paymentsPerQuarter = PaymentsPerQuarter(mapping.WagePer);
        readDeflator = panel.Prices(table);

        // The table of what was dropped lists its reasons in this order.
        withoutStatus = drops.Counter("rows", "status is missing");
        withDroppedStatus = drops.Counter("rows", "status is to be dropped");
        readWeight = panel.Weights(table, drops);
        trimmedWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
        trimmedWealth = drops.Counter("values", "wealth is outside its min and max");

        int quarterColumn = mapping.InterviewColumn(table);
        readQuarter = quarterColumn < 0 ? () => 1 : InterviewQuarter.Reader(table, quarterColumn, missing, drops);
        QuartersAreKnown = mapping.Period != TimeUnit.Year || quarterColumn >= 0;
    }

    public bool HasEmployers => employerColumn >= 0;

    /// <summary>False for a yearly panel without a column for the quarter of the interview.</summary>
    public bool QuartersAreKnown { get; }

    /// <summary>The values of wealth so far that were taken as real, but might be NLS codes for "missing".</summary>
    public long SuspectCodes { get; private set; }

    /// <summary>
    /// The current row, or null if it is dropped. Until <see cref="CareerBuilder"/> knows the person's start, the
    /// observation's quarter is that within a yearly row's year, and otherwise 1.
    /// </summary>
    public Observation? Read()
    {
        var status = (StatusCode)statuses.ReadListed("data.status");
        double writtenWage = missing.Number(table, wageColumn);
        double writtenWealth = missing.Number(table, wealthColumn);
        double hours = missing.Number(table, hoursColumn);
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
        if (LooksLikeNlsCode(writtenWealth))
            SuspectCodes++;

        bool worksTooLittle = hours < mapping.LeastHours;
        bool employed = status == StatusCode.Employed && !worksTooLittle;
        return new Observation(
            Quarter: (short)quarter,
            Employed: employed,
            Reason: ReadReason(),
            Employer: employed && HasEmployers ? ReadEmployer() : Observation.NoEmployer,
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

    private static bool LooksLikeNlsCode(double value) => value is >= -5 and <= -1 && double.IsInteger(value);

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
        int position = employers.Of(table.Identifier(employerColumn));
        bool isNew = position == employerIsMissing.Count;
        if (isNew)
            employerIsMissing.Add(missing.Holds(table, employerColumn));
        return employerIsMissing[position] ? Observation.NoEmployer : position + 1;
    }

    private double QuarterlyWage(double written, double deflator, double hours)
    {
        double wage = mapping.Wage.Convert(written, deflator) * paymentsPerQuarter;
        if (mapping.WagePer == TimeUnit.Hour)
            wage *= hours;
        if (wage <= 0 || mapping.Wage.Trims(wage))
        {
            trimmedWages[0]++;
            return double.NaN;
        }
        return wage;
    }

    private double RealWealth(double written, double deflator)
    {
        double wealth = mapping.Wealth.Convert(written, deflator);
        if (mapping.Wealth.Trims(wealth))
        {
            trimmedWealth[0]++;
            return double.NaN;
        }
        return wealth;
    }
}
