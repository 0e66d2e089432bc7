namespace Emax.Data;

/// <summary>What a statistical package counts to store a date.</summary>
internal enum DateStep
{
    Millisecond,
    Second,
    Day,

    /// <summary>Seven days.</summary>
    Week,

    /// <summary>Stata's week: the first starts on 1 January, and the 52nd takes the rest of the year.</summary>
    WeekOfYear,
    Month,
    Quarter,
    HalfYear,
    Year,
}

/// <summary>
/// How a column's numbers stand for dates: they count steps, and 0 is the step that starts on
/// <paramref name="Origin"/>. Stata's %tm counts months from January 1960, for example.
/// </summary>
internal sealed record DateCount(DateStep Step, DateOnly Origin)
{
    /// <summary>The numbers are the years themselves, as under Stata's %ty.</summary>
    public static DateCount CalendarYears { get; } = new(DateStep.Year, DateOnly.MinValue) { AtOrigin = 1 };

    /// <summary>The number that the origin has.</summary>
    public int AtOrigin { get; init; }

    /// <summary>The date that a number stands for; null if it is outside the calendar.</summary>
    public CalendarDate? DateOf(double number)
    {
        const double SecondsPerDay = 24 * 60 * 60;
        const double MillisecondsPerDay = 1000 * SecondsPerDay;
        double steps = Math.Floor(number) - AtOrigin;
        return Step switch
        {
            DateStep.Millisecond => AfterDays(Math.Floor(steps / MillisecondsPerDay), DateStep.Day),
            DateStep.Second => AfterDays(Math.Floor(steps / SecondsPerDay), DateStep.Day),
            DateStep.Day => AfterDays(steps, DateStep.Day),
            DateStep.Week => AfterDays(CalendarDate.DaysPerWeek * steps, DateStep.Week),
            DateStep.WeekOfYear => AfterWeeksOfYears(steps),
            _ => AfterMonths(CalendarDate.MonthsIn(Step) * steps),
        };
    }

    private CalendarDate? AfterDays(double days, DateStep length)
    {
        double day = Origin.DayNumber + days;
        bool isInCalendar = day >= DateOnly.MinValue.DayNumber && day <= DateOnly.MaxValue.DayNumber;
        return isInCalendar ? new(DateOnly.FromDayNumber((int)day), length) : null;
    }

    private CalendarDate? AfterWeeksOfYears(double weeks)
    {
        double years = Math.Floor(weeks / CalendarDate.WeeksPerYear);
        double week = weeks - years * CalendarDate.WeeksPerYear + 1;
        return CalendarDate.OfPart(Origin.Year + years, week, DateStep.WeekOfYear);
    }

    private CalendarDate? AfterMonths(double months)
    {
        double sinceJanuary = Origin.Month - 1 + months;
        double years = Math.Floor(sinceJanuary / CalendarDate.MonthsPerYear);
        double month = sinceJanuary - years * CalendarDate.MonthsPerYear + 1;
        return CalendarDate.OfPart(Origin.Year + years, month, DateStep.Month) is { } first
            ? first with
            {
                Length = Step,
            }
            : null;
    }
}
