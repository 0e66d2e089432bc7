using System.Globalization;
using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>
/// Dates and periods as people and packages write them: 2010-02-15, 15feb2010, Feb 2010, 2010q1, 2010m2, 2010-W07.
/// .NET's own parser knows no quarters or weeks, and guesses at the order of day and month.
/// </summary>
internal static partial class DateText
{
    private const int LongestDate = 60;
    private const int ShortestMonthName = 3;

    /// <summary>Null if the text is no date, or does not show the order of its day, month and year.</summary>
    /// <param name="text">Perhaps with a time of day, which is passed over.</param>
    /// <param name="order">Dmy, Mdy or Ymd settles that order.</param>
    /// <param name="unit">With quarters, 2010-2 is the second quarter and not February.</param>
    public static CalendarDate? Parse(string text, TimeFormat order = TimeFormat.Date, TimeUnit? unit = null)
    {
        text = text.Trim();
        if (text.Length > LongestDate)
            return null;
        if (WeekAsRange().Match(text) is { Success: true } range)
            return Parse(range.Groups["first"].Value) is { } first ? first with { Length = DateStep.Week } : null;

        text = TimeOfDay().Replace(text, "");
        if (!DateCharacters().IsMatch(text))
            return null;
        Part[] parts = [.. Parts().Matches(text).Select(match => new Part(match.Value))];
        if (parts.All(part => part.IsNumber))
            return OfNumbers(parts, order, unit);
        bool weeksAreIso = text.Contains("-W", StringComparison.OrdinalIgnoreCase);
        return WithMonthName(parts) ?? WithLetter(parts, weeksAreIso);
    }

    /// <summary>1 to 12 for a month's English name or its first three letters or more.</summary>
    public static int? MonthNamed(string name)
    {
        if (name.Length < ShortestMonthName)
            return null;
        string[] names = DateTimeFormatInfo.InvariantInfo.MonthNames;
        int index = Array.FindIndex(names, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : index + 1;
    }

    private static CalendarDate? OfNumbers(Part[] parts, TimeFormat order, TimeUnit? unit) =>
        (parts, order) switch
        {
            ([{ IsFullYear: true } year, var month, var day], _) => Day(year, month.Number, day),
            ([var year, var month, var day], TimeFormat.Ymd) => Day(year, month.Number, day),
            ([var day, var month, var year], TimeFormat.Dmy) => Day(year, month.Number, day),
            ([var month, var day, var year], TimeFormat.Mdy) => Day(year, month.Number, day),
            ([{ IsFullYear: true } year, var part], _) => MonthOrQuarter(year, part, unit),
            ([var part, { IsFullYear: true } year], _) => MonthOrQuarter(year, part, unit),
            _ => null,
        };

    private static CalendarDate? MonthOrQuarter(Part year, Part part, TimeUnit? unit)
    {
        bool isQuarter = unit == TimeUnit.Quarter && part.IsOneDigit;
        return CalendarDate.OfPart(year.Year, part.Number, isQuarter ? DateStep.Quarter : DateStep.Month);
    }

    private static CalendarDate? WithMonthName(Part[] parts) =>
        parts switch
        {
            [{ IsFullYear: true } year, { Month: { } month }, var day] => Day(year, month, day),
            [var day, { Month: { } month }, var year] => Day(year, month, day),
            [{ Month: { } month }, var day, var year] => Day(year, month, day),
            [{ IsFullYear: true } year, { Month: { } month }] => CalendarDate.OfPart(year.Year, month, DateStep.Month),
            [{ Month: { } month }, var year] => CalendarDate.OfPart(year.Year, month, DateStep.Month),
            _ => null,
        };

    /// <summary>2010q1, Q1 2010 or 1Q10.</summary>
    private static CalendarDate? WithLetter(Part[] parts, bool weeksAreIso)
    {
        CalendarDate? Period(Part year, DateStep length, Part part) =>
            CalendarDate.OfPart(year.Year, part.Number, weeksAreIso ? DateStep.Week : length);

        return parts switch
        {
            [{ IsOneDigit: true } part, { Length: { } length }, var year] => Period(year, length, part),
            [var year, { Length: { } length }, var part] => Period(year, length, part),
            [{ Length: { } length }, var part, var year] => Period(year, length, part),
            _ => null,
        };
    }

    private static CalendarDate? Day(Part year, double month, Part day) =>
        CalendarDate.OfDay(year.Year, month, day.Number);

    /// <summary>As pandas writes a week.</summary>
    [GeneratedRegex("^(?<first>[0-9]{4}-[0-9]{2}-[0-9]{2})/[0-9]{4}-[0-9]{2}-[0-9]{2}$")]
    private static partial Regex WeekAsRange();

    [GeneratedRegex(
        @"(?<=[0-9])[T :]\s*[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?\s*([AP]M)?\s*(Z|UTC|[-+][0-9]{2}:?[0-9]{2})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("^[A-Za-z0-9][-A-Za-z0-9 ,./:_']*$")]
    private static partial Regex DateCharacters();

    [GeneratedRegex("[0-9]+|[A-Za-z]+")]
    private static partial Regex Parts();

    /// <summary>A run of digits, or of letters.</summary>
    private readonly record struct Part(string Text)
    {
        public bool IsNumber => char.IsAsciiDigit(Text[0]);

        public bool IsOneDigit => IsNumber && Text.Length == 1;

        public bool IsFullYear => IsNumber && Text.Length == 4;

        /// <summary>NaN, which is no part of any date, for letters.</summary>
        public double Number => IsNumber ? double.Parse(Text, CultureInfo.InvariantCulture) : double.NaN;

        public double Year =>
            Text.Length switch
            {
                2 => Century.Usual.Expand(Number),
                4 => Number,
                _ => double.NaN,
            };

        public int? Month => MonthNamed(Text);

        public DateStep? Length =>
            Text.ToLowerInvariant() switch
            {
                "w" or "week" => DateStep.WeekOfYear,
                "m" or "month" => DateStep.Month,
                "q" or "qtr" or "quarter" => DateStep.Quarter,
                "h" => DateStep.HalfYear,
                _ => null,
            };
    }
}
