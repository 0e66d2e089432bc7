using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>A person in a month, which <see cref="Write"/> puts into the columns and codes of IPUMS CPS.</summary>
/// <param name="Person">From 0. It also picks among the codes that mean the same.</param>
/// <param name="Month">Counted from January 1998.</param>
/// <param name="MonthInSample">From 1 to 8.</param>
/// <param name="Group">Such as <c>black_female_skilled</c>.</param>
/// <param name="Age">In whole years.</param>
/// <param name="Status">Null for the armed forces.</param>
/// <param name="Weight">WTFINL</param>
internal sealed record CpsRecord(
    int Person,
    int Month,
    int MonthInSample,
    string Group,
    int Age,
    LaborStatus? Status,
    double Weight
)
{
    private const int FirstYear = 1998;

    private const string Header =
        "YEAR,SERIAL,MONTH,MISH,PERNUM,WTFINL,CPSIDV,AGE,SEX,RACE,HISPAN,EMPSTAT,UHRSWORK1,EDUC,EARNWT,LNKFW1MWT,"
        + "HOURWAGE,PAIDHOUR,EARNWEEK";

    /// <summary>The CPI-U of the years from 1998, over that of 1999.</summary>
    private static readonly double[] Prices = [163.0 / 166.6, 1, 172.2 / 166.6, 177.1 / 166.6, 179.9 / 166.6];

    public double LinkWeight { get; init; }

    public double WageWeight { get; init; }

    /// <summary>An hour, in 1999 dollars; null if it is not asked.</summary>
    public double? Wage { get; init; }

    /// <summary>Weekly pay then gives no hourly wage.</summary>
    public bool HoursVary { get; init; }

    /// <summary>In order of time, as an extract is.</summary>
    public static void Write(string path, IEnumerable<CpsRecord> records) =>
        File.WriteAllLines(
            path,
            records.OrderBy(record => record.Month).Select(record => record.Line()).Prepend(Header)
        );

    private string Line()
    {
        bool isHourly = Person % 2 == 0 && !HoursVary;
        int hours = OneOf(40, 35, 50, 20, 40);
        double? pay = Wage * Prices[Month / 12];
        double[] cells =
        [
            FirstYear + Month / 12,
            Person + 1,
            Month % 12 + 1,
            MonthInSample,
            1,
            Weight,
            199801000000011 + 1000L * Person,
            Age,
            Group.Contains("female", StringComparison.Ordinal) ? 2 : 1,
            Race(),
            Group.StartsWith("hispanic", StringComparison.Ordinal) ? OneOf(100, 200, 300, 612) : 0,
            EmploymentCode(),
            Status == LaborStatus.Employed ? (HoursVary ? 997 : hours) : 999,
            Group.EndsWith("unskilled", StringComparison.Ordinal) ? OneOf(2, 50, 71, 73) : OneOf(81, 91, 111, 125),
            WageWeight,
            LinkWeight,
            (isHourly ? pay : null) ?? 999.99,
            pay is null ? 0 : (isHourly ? 2 : 1),
            pay * hours ?? 9999.99,
        ];
        return string.Join(',', cells.Select(cell => cell.ToString("0.##############", provider: null)));
    }

    private int Race() =>
        Group.Split('_')[0] switch
        {
            "white" => 100,
            "black" => 200,
            "asian" => OneOf(650, 651),
            "hispanic" => OneOf(100, 200, 651, 802, 100),
            _ => OneOf(300, 652, 801),
        };

    private int EmploymentCode() =>
        Status switch
        {
            LaborStatus.Employed => OneOf(10, 12, 10),
            LaborStatus.Unemployed => OneOf(21, 22),
            LaborStatus.Nonparticipant => OneOf(32, 34, 36),
            _ => 1,
        };

    private int OneOf(params int[] codes) => codes[Person % codes.Length];
}
