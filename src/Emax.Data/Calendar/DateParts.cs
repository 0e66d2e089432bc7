namespace Emax.Data;

/// <summary>A date in several columns: a year; a month, a quarter or a week; and after a month perhaps a day.</summary>
internal sealed class DateParts(TableReader table, int[] columns, TimeUnit? unit)
{
    private readonly DateStep partLength = LengthOf(table, columns, unit);

    public CalendarDate Read()
    {
        double year = table.Whole(columns[0]);
        if (!FormatDetection.IsYear(Century.Usual.Expand(year)))
            throw table.Error(columns[0], $"is {table.Words(columns[0])}, but the first column of a date is its year.");
        year = Century.Usual.Expand(year);

        var date = columns is [_, _, int dayColumn]
            ? CalendarDate.OfDay(year, ReadPart(), table.Whole(dayColumn))
            : CalendarDate.OfPart(year, ReadPart(), partLength);
        return date ?? throw NoDate();
    }

    /// <summary>The second column is what its name says, and otherwise the panel's period.</summary>
    private static DateStep LengthOf(TableReader table, int[] columns, TimeUnit? unit)
    {
        string name = table.Header[columns[1]];
        bool Says(params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        if (columns.Length > 2 || Says("month"))
            return DateStep.Month;
        if (Says("quarter", "qtr"))
            return DateStep.Quarter;
        if (Says("week"))
            return DateStep.WeekOfYear;
        return unit is TimeUnit.Year or null ? DateStep.Month : CalendarDate.StepOf(unit.Value);
    }

    /// <summary>A number, a month's name, or a number after its letter, as in Q1 and M01.</summary>
    private double ReadPart()
    {
        int column = columns[1];
        if (table.TryNumber(column) is not null)
            return table.Whole(column);
        string text = table.Words(column);
        if (partLength == DateStep.Month && DateText.MonthNamed(text) is { } month)
            return month;
        bool hasItsLetter = text.StartsWith(Text.Name(partLength)[..1], StringComparison.OrdinalIgnoreCase);
        return (hasItsLetter ? NumberText.Parse(text[1..], DecimalMark.Point) : null) ?? double.NaN;
    }

    private InputException NoDate()
    {
        string names = Text.List(columns.Select(table.NameInFile));
        string values = Text.List(columns.Select(table.Words));
        string part = partLength == DateStep.WeekOfYear ? "week from 1 to 52" : Text.Name(partLength);
        return table.Error($"{names} are {values}, which is no date. {table.Header[columns[1]]} is read as a {part}.");
    }
}
