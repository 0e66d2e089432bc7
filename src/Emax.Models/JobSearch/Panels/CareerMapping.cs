namespace Emax.Models.JobSearch;

/// <summary>How the rows of a user's panel become observations of the job-search model.</summary>
internal sealed class CareerMapping
{
    public static readonly string[] Keys =
    [
        .. PanelMapping.Keys,
        "period",
        "start",
        "status",
        "reason",
        "wage",
        "wealth",
        "min_hours",
        InterviewQuarter.Key,
    ];

    private const int Employed = 1,
        Dropped = 2;

    private readonly TomlNode data;
    private readonly string[][] statusCodes,
        reasonCodes;
    private readonly Amount wage,
        wealth;
    private readonly TimeUnit wagePer;
    private readonly double leastHours;

    public CareerMapping(TomlNode data, IReadOnlyList<string> groups, Func<TomlNode, Source> open)
    {
        this.data = data;
        Panel = new(
            data,
            groups,
            open,
            "quarter",
            "status",
            "wage",
            "wealth",
            "employer",
            "reason",
            "hours",
            InterviewQuarter.Key
        );
        Period = data["period"]?.Choice<TimeUnit>() ?? TimeUnit.Quarter;
        if (Period == TimeUnit.Hour)
            throw data["period"]!.Error("data.period must be week, month, quarter or year.");
        Start = new(data["start"]);
        Interview = new(data);
        (statusCodes, reasonCodes) = (
            CodeColumn.Categories(data["status"], "unemployed", "employed", "drop"),
            CodeColumn.Categories(data["reason"], "layoff", "quit", "other")
        );
        var wageTable = data.Section("wage", [.. Amount.Keys, "per"]);
        (wage, wealth) = (Amount.From(wageTable), Amount.From(data.Section("wealth", Amount.Keys)));
        wagePer = wageTable["per"]?.Choice<TimeUnit>() ?? (Period == TimeUnit.Week ? TimeUnit.Week : TimeUnit.Quarter);
        leastHours = data["min_hours"]?.Number ?? (Period == TimeUnit.Week ? 20 : 0);
    }

    public PanelMapping Panel { get; }

    /// <summary>What the time column counts.</summary>
    public TimeUnit Period { get; }

    public CareerStart Start { get; }

    public InterviewQuarter Interview { get; }

    /// <summary>Counts the values of wealth from -5 to -1 that were taken as real.</summary>
    public long SuspectCodes { get; private set; }

    /// <summary>The column that gives each yearly interview its quarter, or -1.</summary>
    public int InterviewColumn(TableReader table) =>
        Interview.IsYearly && data[InterviewQuarter.Key] is null ? Panel.Find(table, InterviewQuarter.Key) : -1;

    /// <summary>
    /// A reader of the current row. The observation's quarter is that within a yearly row's year, and otherwise 1,
    /// until the person's start is known.
    /// </summary>
    public Func<Observation?> Reader(TableReader table, DropLog drops)
    {
        // Taking calendar years for quarters since graduation would give wrong moments without any sign.
        if (Panel.Maps("time") && (data["period"] is null || data["start"] is null))
            throw data.Error(
                "With data.columns.time, say what it counts (data.period) and where careers start (data.start), such as period = \"year\" and start = { column = \"left_school\" }."
            );
        var missing = Panel.Missing;
        CodeColumn statuses = new(table, Panel.Column(table, "status"), statusCodes, missing),
            reasons = new(table, Panel.Find(table, "reason"), reasonCodes, missing);
        var (wageAt, wealthAt, employerAt) = (
            Panel.Find(table, "wage"),
            Panel.Find(table, "wealth"),
            Panel.Find(table, "employer")
        );
        int hoursAt = wagePer == TimeUnit.Hour ? Panel.Column(table, "hours") : Panel.Find(table, "hours");
        double perQuarter = wagePer switch
        {
            TimeUnit.Hour or TimeUnit.Week => 13,
            TimeUnit.Month => 3,
            TimeUnit.Quarter => 1,
            _ => 0.25,
        };
        long[] noStatus = drops.Counter("rows", "status is missing"),
            unwanted = drops.Counter("rows", "status is to be dropped");
        var (pricesOf, weightOf) = (Panel.Prices(table), Panel.Weights(table, drops));
        long[] oddWage = drops.Counter("values", "wage is not positive, or is outside its min and max"),
            oddWealth = drops.Counter("values", "wealth is outside its min and max");
        var (employers, isMissing) = (new Identifiers(), new List<bool>());
        int quarterAt = InterviewColumn(table);
        var quarterOf = quarterAt < 0 ? () => 1 : InterviewQuarter.Reader(table, quarterAt, missing, drops);
        SuspectCodes = 0;

        int Employer()
        {
            int id = employers.Of(table.Identifier(employerAt));
            if (id == isMissing.Count)
                isMissing.Add(missing.Holds(table, employerAt));
            return isMissing[id] ? 0 : id + 1;
        }

        static T Counted<T>(long[] counter, T result)
        {
            counter[0]++;
            return result;
        }

        return () =>
        {
            int status = statuses.ReadListed("data.status");
            double pay = missing.Number(table, wageAt),
                assets = missing.Number(table, wealthAt),
                hours = missing.Number(table, hoursAt);
            if (status is CodeColumn.Missing or Dropped)
                return Counted<Observation?>(status == Dropped ? unwanted : noStatus, null);
            if (weightOf() is not { } weight || quarterOf() is not { } quarter)
                return null;

            bool employed = status == Employed && !(hours < leastHours);
            double prices = double.IsNaN(pay) && double.IsNaN(assets) ? 1 : pricesOf();
            SuspectCodes += assets is >= -5 and <= -1 && double.IsInteger(assets) ? 1 : 0;
            pay = employed
                ? wage.Convert(pay, prices) * perQuarter * (wagePer == TimeUnit.Hour ? hours : 1)
                : double.NaN;
            assets = wealth.Convert(assets, prices);
            int stated = reasons.ReadListed("data.reason");
            var reason = stated switch
            {
                0 => Reason.Layoff,
                1 => Reason.Quit,
                _ => Reason.Unknown,
            };
            return new(
                (short)quarter,
                employed,
                reason,
                employed && employerAt >= 0 ? Employer() : 0,
                pay <= 0 || wage.Trims(pay) ? Counted(oddWage, double.NaN) : pay,
                wealth.Trims(assets) ? Counted(oddWealth, double.NaN) : assets,
                weight
            );
        };
    }
}
