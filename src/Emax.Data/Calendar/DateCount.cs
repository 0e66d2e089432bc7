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
/// How a column's numbers stand for dates: they count steps, and 0 is the step that starts on <paramref name="Origin"/>.
/// Stata's %tm counts months from January 1960, for example.
/// </summary>
internal sealed record DateCount(DateStep Step, DateOnly Origin)
{
    /// <summary>The numbers are the years themselves, as under Stata's %ty.</summary>
    public static DateCount CalendarYears { get; } = new(DateStep.Year, DateOnly.MinValue) { AtOrigin = 1 };

    /// <summary>The number that the origin has.</summary>
    public int AtOrigin { get; init; }
}
