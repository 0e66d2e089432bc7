namespace Emax.Data;

/// <summary>How pandas numbers its periods.</summary>
internal static class PandasPeriods
{
    private static readonly DateOnly Year1970 = new(1970, 1, 1);

    /// <summary>The start of week 0, among weeks that end on a Sunday.</summary>
    private static readonly DateOnly MondayOfWeekZero = new(1969, 12, 22);

    private static readonly string[] LastDaysOfWeek = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

    /// <summary>The ends of those fiscal years whose quarters are the calendar's, from the latest back.</summary>
    private static readonly string[] LastMonthsOfYear = ["DEC", "SEP", "JUN", "MAR"];

    /// <summary>Null if the periods are not the calendar's, as fiscal years and business days are not.</summary>
    public static DateCount? CountOf(string frequency)
    {
        // A period of 3M is still numbered by its first month.
        string[] parts = frequency.TrimStart([.. "0123456789"]).Split('-');
        string? anchor = parts.ElementAtOrDefault(1);
        return parts[0] switch
        {
            "Y" or "A" when anchor is null or "DEC" => new(DateStep.Year, Year1970),
            "Q" => Quarters(anchor ?? "DEC"),
            "M" => new(DateStep.Month, Year1970),
            "W" => Weeks(anchor ?? "SUN"),
            "D" => new(DateStep.Day, Year1970),
            "s" or "S" => new(DateStep.Second, Year1970),
            "ms" or "L" => new(DateStep.Millisecond, Year1970),
            _ => null,
        };
    }

    /// <summary>Quarter 0 is the first of the fiscal year that ends in 1970.</summary>
    private static DateCount? Quarters(string lastMonth)
    {
        const int MonthsInQuarter = 3;
        int quartersEarly = Array.IndexOf(LastMonthsOfYear, lastMonth);
        return quartersEarly < 0 ? null : new(DateStep.Quarter, Year1970.AddMonths(-MonthsInQuarter * quartersEarly));
    }

    private static DateCount? Weeks(string lastDay)
    {
        int daysLate = Array.IndexOf(LastDaysOfWeek, lastDay);
        return daysLate < 0 ? null : new(DateStep.Week, MondayOfWeekZero.AddDays(daysLate));
    }
}
