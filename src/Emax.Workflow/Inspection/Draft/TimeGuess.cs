using Emax.Data;

namespace Emax.Workflow;

/// <summary>The columns that seem to say when a row was observed, and what they count.</summary>
/// <param name="Columns">One, or a year and its part.</param>
/// <param name="Period">Null if nothing shows it.</param>
internal sealed record TimeGuess(IReadOnlyList<ColumnTally> Columns, TimeUnit? Period)
{
    private const int MonthsPerYear = CalendarDate.MonthsPerYear;
    private const int QuartersPerYear = 4;

    public bool IsSure { get; init; } = true;

    /// <summary>The <c>data.time_format</c>, where the numbers need one.</summary>
    public TimeFormat? Format { get; init; }

    /// <summary>Whether the numbers could be read in another format too.</summary>
    public bool FormatIsDoubtful { get; init; }

    /// <summary>Whether it has the name and the values of the quarters of a simulated career.</summary>
    public bool CountsCareerQuarters =>
        Columns is [{ Numbers.Least: 1 } only] && Role.Plain(only.Name) == "quarter" && Period == TimeUnit.Quarter;

    public static TimeGuess? Among(IReadOnlyList<ColumnTally> columns)
    {
        var year = Role.Year.Among(columns)?.Column;
        var month = Role.Month.Among(columns)?.Column;
        var quarter = Role.Quarter.Among(columns)?.Column;
        if (year is not null && month is not null && IsPartOfYear(month, MonthsPerYear))
            return new([year, month], TimeUnit.Month);
        if (year is not null && quarter is not null && IsPartOfYear(quarter, QuartersPerYear))
            return new([year, quarter], TimeUnit.Quarter);
        if (month is not null && !IsPartOfYear(month, MonthsPerYear))
            return Of(month, TimeUnit.Month);
        if (year is not null)
            return Of(year, TimeUnit.Year);
        if (quarter is not null)
            return Of(quarter, TimeUnit.Quarter);
        if (month is not null)
            return Of(month, TimeUnit.Month);
        if (Role.Time.Among(columns)?.Column is { } time)
            return Of(time, Role.Plain(time.Name) == "week" ? TimeUnit.Week : null);

        // It may as well be a date of birth.
        var dated = columns.FirstOrDefault(column => column.Dates is not null);
        return dated is null ? null : Of(dated, named: null) with { IsSure = false };
    }

    /// <summary>The year alone, for where a month or a quarter only dates a yearly interview.</summary>
    public TimeGuess Yearly() => Of(Columns[0], TimeUnit.Year);

    /// <param name="column">The time.</param>
    /// <param name="named">What its name says that it counts.</param>
    private static TimeGuess Of(ColumnTally column, TimeUnit? named)
    {
        if (column.Dates is { } dates)
            return new([column], dates.Period ?? named);
        if (!column.IsNumeric)
            return new([column], named);

        var (format, isDoubtful) = FormatOf(column, named);
        return new([column], PeriodOf(format) ?? named)
        {
            Format = format is TimeFormat.Count or TimeFormat.Yyyy ? null : format,
            FormatIsDoubtful = isDoubtful || (format == TimeFormat.Yy && named != TimeUnit.Year),
        };
    }

    /// <summary>How a panel would read the numbers; where it would refuse, the first format that it offers.</summary>
    private static (TimeFormat Format, bool IsDoubtful) FormatOf(ColumnTally column, TimeUnit? named)
    {
        var offered = TimeFormat.Count;
        InputException Refuse(string complaint, TimeFormat[] formats)
        {
            offered = formats[0];
            return new(complaint);
        }

        try
        {
            return (new FormatDetection(named, Refuse).OfNumbers(column.Numbers.Counts.Keys).Format, false);
        }
        catch (InputException)
        {
            return (offered, true);
        }
    }

    private static TimeUnit? PeriodOf(TimeFormat format) =>
        format switch
        {
            TimeFormat.Yyyy or TimeFormat.Yy => TimeUnit.Year,
            TimeFormat.Yyyyq or TimeFormat.Yyq => TimeUnit.Quarter,
            TimeFormat.Yyyymm or TimeFormat.Yymm => TimeUnit.Month,
            TimeFormat.Yyyyww => TimeUnit.Week,
            _ => null,
        };

    private static bool IsPartOfYear(ColumnTally column, int parts) =>
        column.Type switch
        {
            ColumnType.WholeNumbers => column.Numbers.Least >= 1 && column.Numbers.Greatest <= parts,
            ColumnType.Text => column.Distinct <= parts,
            _ => false,
        };
}
