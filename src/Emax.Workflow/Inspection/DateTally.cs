using Emax.Data;

namespace Emax.Workflow;

/// <summary>The dates of a column, under one way of reading them.</summary>
internal sealed class DateTally
{
    /// <summary>The days between successive periods that are each written as one of their days.</summary>
    private static readonly (TimeUnit Period, int Least, int Most)[] Spacings =
    [
        (TimeUnit.Week, 7, 7),
        (TimeUnit.Month, 28, 31),
        (TimeUnit.Quarter, 89, 92),
        (TimeUnit.Year, 365, 731),
    ];

    /// <summary>The calendar bounds their number.</summary>
    private readonly HashSet<CalendarDate> dates = [];

    private bool hasOtherValue;

    /// <summary>Whether nothing but dates has been added.</summary>
    public bool HasOnlyDates => !hasOtherValue;

    public CalendarDate First => dates.MinBy(date => date.First);

    public CalendarDate Last => dates.MaxBy(date => date.First);

    public string Kind =>
        Length switch
        {
            null => "mixed",
            DateStep.WeekOfYear => "weeks",
            { } length => $"{Text.Name(length)}s",
        };

    /// <summary>What a panel with these times would count; null if they do not show it.</summary>
    public TimeUnit? Period =>
        Length switch
        {
            DateStep.Year => TimeUnit.Year,
            DateStep.Quarter => TimeUnit.Quarter,
            DateStep.Month => TimeUnit.Month,
            DateStep.Week or DateStep.WeekOfYear => TimeUnit.Week,
            DateStep.Day => PeriodOfDays(),
            _ => null,
        };

    /// <summary>Null if they differ in it.</summary>
    private DateStep? Length => dates.Select(date => date.Length).Distinct().ToArray() is [var only] ? only : null;

    /// <param name="date">Null for a value that is no date.</param>
    public void Add(CalendarDate? date)
    {
        if (date is { } known)
            dates.Add(known);
        else
            hasOtherValue = true;
    }

    public bool HasSameDatesAs(DateTally other) => dates.SetEquals(other.dates);

    private TimeUnit? PeriodOfDays()
    {
        int[] days = [.. dates.Select(date => date.First.DayNumber).Order()];
        int closest = days.Zip(days.Skip(1), (before, after) => after - before).DefaultIfEmpty().Min();
        var fitting = Array.FindAll(Spacings, spacing => closest >= spacing.Least && closest <= spacing.Most);
        return fitting is [var only] ? only.Period : null;
    }
}
