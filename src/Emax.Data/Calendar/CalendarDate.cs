using System.Globalization;

namespace Emax.Data;

/// <summary>A day, or a longer period of the calendar such as the first quarter of 2010.</summary>
/// <param name="First">Its first day.</param>
/// <param name="Length">A day or longer.</param>
internal readonly record struct CalendarDate(DateOnly First, DateStep Length)
{
    public const int DaysPerWeek = 7;
    public const int WeeksPerYear = 52;
    public const int MonthsPerYear = 12;

    /// <summary>The months since January of the year 0.</summary>
    public int FirstMonth => MonthsPerYear * First.Year + First.Month - 1;

    /// <summary>The months that it covers; for a day or a week, the one in which it starts.</summary>
    public int Months => MonthsIn(Length);

    /// <summary>
    /// The day that says to which longer period it belongs. As in ISO 8601, a week goes by its middle.
    /// </summary>
    public DateOnly Middle => Length == DateStep.Week ? First.AddDays(DaysPerWeek / 2) : First;

    /// <summary>1 for anything up to a month.</summary>
    public static int MonthsIn(DateStep step) =>
        step switch
        {
            DateStep.Year => MonthsPerYear,
            DateStep.HalfYear => 6,
            DateStep.Quarter => 3,
            _ => 1,
        };

    public static DateStep StepOf(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Year => DateStep.Year,
            TimeUnit.Quarter => DateStep.Quarter,
            TimeUnit.Month => DateStep.Month,
            _ => DateStep.WeekOfYear,
        };

    /// <summary>Null if there is no such day.</summary>
    public static CalendarDate? OfDay(double year, double month, double day)
    {
        if (OfPart(year, month, DateStep.Month) is not { First: var first })
            return null;
        bool exists = IsWholeUpTo(day, DateTime.DaysInMonth(first.Year, first.Month));
        return exists ? new(first.AddDays((int)day - 1), DateStep.Day) : null;
    }

    public static CalendarDate? OfYear(double year) => OfPart(year, 1, DateStep.Year);

    /// <summary>A year's week, month, quarter or half, counted from 1; null if there is none such.</summary>
    public static CalendarDate? OfPart(double year, double part, DateStep length)
    {
        if (!IsWholeUpTo(year, DateOnly.MaxValue.Year - 1) || !IsWholeUpTo(part, PartsPerYear(length, (int)year)))
            return null;
        var newYear = new DateOnly((int)year, 1, 1);
        var first = length switch
        {
            DateStep.Week => ISOWeek.ToDateOnly((int)year, (int)part, DayOfWeek.Monday),
            DateStep.WeekOfYear => newYear.AddDays(DaysPerWeek * ((int)part - 1)),
            _ => newYear.AddMonths(MonthsIn(length) * ((int)part - 1)),
        };
        return new(first, length);
    }

    /// <summary>Whether it is too long to say in which period of that length it lies.</summary>
    public bool IsLongerThan(DateStep length) => Length > length;

    /// <summary>The period of that length in which it lies, or itself if it is longer.</summary>
    public CalendarDate Within(DateStep length)
    {
        if (Length >= length)
            return this;
        if (length is DateStep.Day or DateStep.Week)
            return this;
        return OfPart(Middle.Year, PartOfYear(length), length) ?? this;
    }

    /// <summary>In which of its year's periods of that length it lies, counted from 1.</summary>
    public int PartOfYear(DateStep length) =>
        length == DateStep.WeekOfYear
            ? Math.Min(WeeksPerYear, (Middle.DayOfYear - 1) / DaysPerWeek + 1)
            : (Middle.Month - 1) / MonthsIn(length) + 1;

    /// <summary>As Stata shows it, but a day as in ISO 8601.</summary>
    public override string ToString() =>
        Length switch
        {
            DateStep.Year => $"{First.Year}",
            DateStep.HalfYear => $"{First.Year}h{PartOfYear(Length)}",
            DateStep.Quarter => $"{First.Year}q{PartOfYear(Length)}",
            DateStep.Month => $"{First.Year}m{PartOfYear(Length)}",
            DateStep.WeekOfYear => $"{First.Year}w{PartOfYear(Length)}",
            _ => First.ToString("O", CultureInfo.InvariantCulture),
        };

    private static int PartsPerYear(DateStep length, int year) =>
        length switch
        {
            DateStep.Week => ISOWeek.GetWeeksInYear(year),
            DateStep.WeekOfYear => WeeksPerYear,
            _ => MonthsPerYear / MonthsIn(length),
        };

    private static bool IsWholeUpTo(double number, int most) =>
        double.IsInteger(number) && number >= 1 && number <= most;
}
