namespace Emax.Data;

/// <summary>
/// Finds how a column writes its times from all of its distinct values. Where two readings would give different
/// panels, it refuses.
/// </summary>
/// <param name="unit">The panel's period, if it is known.</param>
/// <param name="refuse">Makes the error from what is wrong, and from the formats that might be meant.</param>
internal sealed class FormatDetection(TimeUnit? unit, Func<string, TimeFormat[], InputException> refuse)
{
    private const int EarliestYear = 1800;
    private const int LatestYear = 2199;

    /// <summary>Years of two digits that all lie below this could as well be a count of years.</summary>
    private const int LeastTwoDigitYear = 40;

    /// <summary>Two-digit years with a gap this long have passed the year 2000.</summary>
    private const int GapAtCentury = 30;

    /// <summary>Careers may start, and prices may be based, this long before a panel's first year.</summary>
    private const int YearsBeforePanel = 30;

    /// <summary>Numbers of five digits that are never closer than this count days, and not periods.</summary>
    private const int ShortestMonth = 28;

    /// <summary>Even the weeks since the year 0 are fewer.</summary>
    private const int LargestCount = 120_000;

    public static bool IsYear(double number) => number is >= EarliestYear and <= LatestYear && double.IsInteger(number);

    /// <summary>The spelling that one value shows for certain, so that the others need not be seen.</summary>
    public DateSpelling? OfFirst(double number) =>
        unit switch
        {
            TimeUnit.Year => IsYear(number) ? Spelling(TimeFormat.Yyyy) : null,
            null => null,
            _ => number is >= 0 and < Century.Years ? Spelling(TimeFormat.Count) : null,
        };

    public DateSpelling OfNumbers(IEnumerable<double> distinct)
    {
        double[] values = [.. distinct.Order()];
        if (!values.All(double.IsInteger))
            return OfFractions(values);
        if (unit is TimeUnit.Year or null && values.All(IsYear))
            return Spelling(TimeFormat.Yyyy);
        if (unit is TimeUnit.Year or null && values.All(value => value is >= 0 and < Century.Years))
            return OfTwoDigits(values);
        if (CountsDays(values))
            throw refuse("seems to count days", [TimeFormat.StataDays, TimeFormat.Excel, TimeFormat.Count]);
        if (values.All(StartsWithYear))
            return OfYearAndDigits(values);
        if (values[0] > LargestCount)
            throw refuse("is too large for a count of periods, and is in no known format of dates", [TimeFormat.Count]);
        if (ShortYearAndDigits(values) is { } format)
            throw refuse("may be a count, or a short year and its period", [format, TimeFormat.Count]);
        return Spelling(TimeFormat.Count);
    }

    /// <summary>The order of day, month and year in texts such as 1/2/2010.</summary>
    public DateSpelling OfTexts(IReadOnlyList<string> texts)
    {
        TimeFormat[] orders = [TimeFormat.Mdy, TimeFormat.Dmy, TimeFormat.Ymd];
        CalendarDate?[] DatesUnder(TimeFormat order) => [.. texts.Select(Spelling(order).DateOf)];
        var possible = orders.Where(order => DatesUnder(order).All(date => date is not null)).ToArray();

        // The row that is no date is then named as it is read.
        if (possible.Length == 0)
            return Spelling(orders.MaxBy(order => DatesUnder(order).Count(date => date is not null)));

        var period = unit is TimeUnit.Week or null ? DateStep.Day : CalendarDate.StepOf(unit.Value);
        IEnumerable<CalendarDate> PeriodsUnder(TimeFormat order) =>
            DatesUnder(order).Select(date => date!.Value.Within(period));
        if (possible.All(order => PeriodsUnder(order).SequenceEqual(PeriodsUnder(possible[0]))))
            return Spelling(possible[0]);

        // A month or a quarter is usually written as its first day.
        bool HasOnlyFirstDays(TimeFormat order) => DatesUnder(order).All(date => date!.Value.First.Day == 1);
        if (unit != TimeUnit.Week && Array.FindAll(possible, HasOnlyFirstDays) is [var only])
            return Spelling(only);
        throw refuse("does not show the order of day, month and year", possible);
    }

    private static bool StartsWithYear(double value)
    {
        int[] shifts = [10, 100, 10_000];
        return shifts.Any(shift => IsYear(Math.Floor(value / shift)));
    }

    private static bool CountsDays(double[] values)
    {
        bool hasFiveDigits = values.Length > 2 && values.All(value => value is >= 10_000 and < 100_000);
        return hasFiveDigits && Gaps(values).All(gap => gap >= ShortestMonth);
    }

    private static IEnumerable<double> Gaps(double[] values) => values.Zip(values.Skip(1), (a, b) => b - a);

    private DateSpelling Spelling(TimeFormat format) => new(format, unit);

    private bool Reads(TimeFormat format, double[] values) =>
        values.All(value => Spelling(format).DateOf(value) is not null);

    private DateSpelling OfFractions(double[] values)
    {
        if (unit is TimeUnit.Year or TimeUnit.Week || !values.All(value => IsYear(Math.Floor(value))))
            return Spelling(TimeFormat.Count);
        TimeFormat[] formats = [TimeFormat.DecimalYear, TimeFormat.YearDotPeriod];
        return Array.FindAll(formats, format => Reads(format, values)) switch
        {
            [var only] => Spelling(only),
            [] => Spelling(TimeFormat.Count),
            _ => throw refuse("may be a year with a fraction, or with its period after the point", formats),
        };
    }

    private DateSpelling OfTwoDigits(double[] values)
    {
        var (widestGap, afterGap) = Gaps(values).Zip(values.Skip(1)).DefaultIfEmpty().Max();
        double first = widestGap >= GapAtCentury ? afterGap : values[0];
        if (first < LeastTwoDigitYear)
            return Spelling(TimeFormat.Count);
        int firstYear = (int)Century.Usual.Expand(first);
        return Spelling(TimeFormat.Yy) with { Century = new(firstYear - YearsBeforePanel) };
    }

    private DateSpelling OfYearAndDigits(double[] values)
    {
        TimeFormat[] formats = unit switch
        {
            TimeUnit.Week => [TimeFormat.Yyyymmdd, TimeFormat.Yyyyww],
            TimeUnit.Month => [TimeFormat.Yyyymmdd, TimeFormat.Yyyymm],
            _ => [TimeFormat.Yyyymmdd, TimeFormat.Yyyyq, TimeFormat.Yyyymm],
        };
        return Array.FindAll(formats, format => Reads(format, values)) switch
        {
            [var only] => Spelling(only),
            [] => throw refuse("starts with a year, but not all of it is dates", [.. formats, TimeFormat.Count]),
            _ => Spelling(QuartersOrMonths(values)),
        };
    }

    /// <summary>No part is above 4. In quarterly data, two months of one quarter would not both be there.</summary>
    private TimeFormat QuartersOrMonths(double[] values)
    {
        bool hasOneDigitParts = values.All(value => value < 100_000);
        double[] parts = [.. values.Select(value => value % 10).Distinct().Order()];
        if (hasOneDigitParts || (unit == TimeUnit.Quarter && parts is not [1, 4]))
            return TimeFormat.Yyyyq;
        if (unit == TimeUnit.Year || parts is [1])
            return TimeFormat.Yyyymm;
        throw refuse("may hold quarters or months", [TimeFormat.Yyyyq, TimeFormat.Yyyymm]);
    }

    /// <summary>
    /// A count of periods would hardly skip every number that is no period of a year, as from 9812 to 9901.
    /// </summary>
    private TimeFormat? ShortYearAndDigits(double[] values)
    {
        if (unit is not (TimeUnit.Month or TimeUnit.Quarter))
            return null;
        var (format, shift) = unit == TimeUnit.Month ? (TimeFormat.Yymm, 100) : (TimeFormat.Yyq, 10);
        bool hasShortYears = values[^1] < Century.Years * shift;
        bool spansYears = Math.Floor(values[0] / shift) < Math.Floor(values[^1] / shift);
        return hasShortYears && spansYears && Reads(format, values) ? format : null;
    }
}
