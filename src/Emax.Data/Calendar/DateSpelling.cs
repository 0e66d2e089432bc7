namespace Emax.Data;

/// <summary>How one column writes its times: all that is needed to turn a cell into a date.</summary>
/// <param name="Format">Stated by the user, or found by <see cref="FormatDetection"/>.</param>
/// <param name="Unit">The panel's period, if it is known.</param>
internal sealed record DateSpelling(TimeFormat Format, TimeUnit? Unit)
{
    private static readonly DateOnly StataOrigin = new(1960, 1, 1);

    /// <summary>
    /// Excel counts a 29 February 1900 that never was, which puts its day 0 here for all later dates.
    /// </summary>
    private static readonly DateOnly ExcelOrigin = new(1899, 12, 30);

    public Century Century { get; init; } = Century.Usual;

    private DateStep Period => CalendarDate.StepOf(Unit ?? TimeUnit.Month);

    public CalendarDate? DateOf(string text) => DateText.Parse(text, Format, Unit);

    /// <summary>Null if the number is no date in this format.</summary>
    public CalendarDate? DateOf(double number) =>
        Format switch
        {
            TimeFormat.Yyyy => CalendarDate.OfYear(number),
            TimeFormat.Yy => CalendarDate.OfYear(Century.Expand(number)),
            TimeFormat.Yyyyq => FullYearThenPart(number, DateStep.Quarter),
            TimeFormat.Yyyymm => FullYearThenPart(number, DateStep.Month),
            TimeFormat.Yyyyww => FullYearThenPart(number, DateStep.WeekOfYear),
            TimeFormat.Yyyymmdd when number >= 10_000_000 => YearMonthDay(number),
            TimeFormat.Yyq => YearThenPart(number, shift: 10, DateStep.Quarter),
            TimeFormat.Yymm => YearThenPart(number, shift: 100, DateStep.Month),
            TimeFormat.DecimalYear => YearAndFraction(number),
            TimeFormat.YearDotPeriod => YearDotPeriod(number),
            TimeFormat.Stata when Unit == TimeUnit.Year => CalendarDate.OfYear(number),
            TimeFormat.Stata => new DateCount(Period, StataOrigin).DateOf(number),
            TimeFormat.StataDays => new DateCount(DateStep.Day, StataOrigin).DateOf(number),
            TimeFormat.Excel => new DateCount(DateStep.Day, ExcelOrigin).DateOf(number),
            _ => null,
        };

    /// <summary>The part has one digit or two, as in 20101 and 201001.</summary>
    private CalendarDate? FullYearThenPart(double number, DateStep length) =>
        number switch
        {
            >= 10_000 and < 100_000 => YearThenPart(number, shift: 10, length),
            >= 100_000 => YearThenPart(number, shift: 100, length),
            _ => null,
        };

    private CalendarDate? YearThenPart(double number, int shift, DateStep length) =>
        CalendarDate.OfPart(Century.Expand(Math.Floor(number / shift)), number % shift, length);

    private static CalendarDate? YearMonthDay(double number) =>
        CalendarDate.OfDay(Math.Floor(number / 10_000), Math.Floor(number / 100) % 100, number % 100);

    /// <summary>A twelfth is often written with only two or three decimals.</summary>
    private CalendarDate? YearAndFraction(double number)
    {
        const double Rounding = 0.006;
        int partsPerYear = CalendarDate.MonthsPerYear / CalendarDate.MonthsIn(Period);
        return YearAndWholeParts(number, partsPerYear, firstPart: 1, Rounding);
    }

    private CalendarDate? YearDotPeriod(double number)
    {
        const double Rounding = 1e-4;
        int partsPerYear = Period == DateStep.Quarter ? 10 : 100;
        return YearAndWholeParts(number, partsPerYear, firstPart: 0, Rounding);
    }

    private CalendarDate? YearAndWholeParts(double number, int partsPerYear, int firstPart, double rounding)
    {
        double year = Math.Floor(number);
        double parts = Math.Round((number - year) * partsPerYear);
        bool isOnPart = Math.Abs(year + parts / partsPerYear - number) <= rounding;
        return isOnPart ? CalendarDate.OfPart(year, firstPart + parts, Period) : null;
    }
}
