namespace Emax.Models.JobSearch;

/// <summary>What a job-search file's <c>[data]</c> says of a panel. <see cref="CareerRows"/> applies it.</summary>
internal sealed class CareerMapping
{
    public const int WeeksPerQuarter = 13;
    public const int MonthsPerQuarter = 3;

    public static readonly string[] Keys =
    [
        .. PanelMapping.Keys,
        "period",
        "start",
        "status",
        "reason",
        "reason_row",
        "wage",
        "wealth",
        "min_hours",
        InterviewQuarter.Key,
    ];

    /// <summary>In weekly data, fewer hours than this are not a job unless the file says otherwise.</summary>
    private const double UsualLeastWeeklyHours = 20;

    private static readonly string[] Roles =
    [
        "status",
        "wage",
        "wealth",
        "employer",
        "reason",
        "hours",
        InterviewQuarter.Key,
    ];

    private readonly TomlNode data;

    public CareerMapping(TomlNode data, IReadOnlyList<string> groups, Func<TomlNode, Source> open)
    {
        this.data = data;
        Period = data["period"]?.Choice<TimeUnit>() ?? TimeUnit.Quarter;
        if (Period == TimeUnit.Hour)
            throw data["period"]!.Error("data.period must be week, month, quarter or year.");
        Panel = new(data, groups, open, usualTime: "quarter", Roles) { Period = Period };
        Start = new(data["start"]);
        Interview = new(data);
        StatusCodes = CodeColumn.Categories(data["status"], "unemployed", "employed", "drop");
        ReasonCodes = CodeColumn.Categories(data["reason"], "layoff", "quit", "other");
        ReasonRow = data["reason_row"]?.Choice<ReasonRow>() ?? ReasonRow.Last;

        var wageTable = data.Section("wage", [.. Amount.Keys, "per"]);
        Wage = Amount.From(wageTable);
        Wealth = Amount.From(data.Section("wealth", Amount.Keys));

        bool isWeekly = Period == TimeUnit.Week;
        WagePer = wageTable["per"]?.Choice<TimeUnit>() ?? (isWeekly ? TimeUnit.Week : TimeUnit.Quarter);
        StatesWagePer = wageTable["per"] is not null;
        LeastHours = data["min_hours"]?.Number ?? (isWeekly ? UsualLeastWeeklyHours : 0);
    }

    /// <summary>The categories of <see cref="StatusCodes"/>.</summary>
    public enum StatusCode
    {
        Missing = CodeColumn.Missing,
        Unemployed = 0,
        Employed = 1,
        Drop = 2,
    }

    /// <summary>The categories of <see cref="ReasonCodes"/>.</summary>
    public enum ReasonCode
    {
        Layoff,
        Quit,
        Other,
    }

    public PanelMapping Panel { get; }

    /// <summary>What the time column counts.</summary>
    public TimeUnit Period { get; }

    public CareerStart Start { get; }

    public InterviewQuarter Interview { get; }

    public Code[][] StatusCodes { get; }

    public Code[][] ReasonCodes { get; }

    public ReasonRow ReasonRow { get; }

    public Amount Wage { get; }

    public Amount Wealth { get; }

    /// <summary>The time for which the wage column is paid.</summary>
    public TimeUnit WagePer { get; }

    public bool StatesWagePer { get; }

    /// <summary>Those who work fewer hours a week count as unemployed.</summary>
    public double LeastHours { get; }

    /// <summary>Calendar years taken for quarters since graduation would give wrong moments without any sign.</summary>
    public void RequireMeaningOfTime()
    {
        if (Panel.Maps("time") && (data["period"] is null || data["start"] is null))
        {
            throw data.Error(
                "With data.columns.time, say what it counts (data.period) and where careers start (data.start), "
                    + "such as period = \"year\" and start = { column = \"left_school\" }."
            );
        }
    }

    /// <summary>The column that gives each yearly interview its quarter, or -1.</summary>
    public int InterviewColumn(TableReader table)
    {
        bool isStatedInFile = data[InterviewQuarter.Key] is not null;
        return Interview.IsYearly && !isStatedInFile ? Panel.Find(table, InterviewQuarter.Key) : -1;
    }
}
