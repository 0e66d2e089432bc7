namespace Emax.Data;

/// <summary>
/// A panel's times as whole numbers that rise by one each period. A count stays as it is, and so does a year. Any
/// other date is its year times the periods in a year, plus its period from 1; so 1, 4, 7 and so on open the quarters
/// among months, whether they are counted or dated. Days become weeks from the start of the first one's quarter.
/// </summary>
internal sealed class PanelTime(TableReader table, int[] columns, DateOptions options)
{
    /// <summary>Whether a cell's number is its time as it stands; null before the first row.</summary>
    private bool? isWholeNumber;

    /// <summary>How the time column's numbers are dates, if the file says that they are.</summary>
    private DateCount? stored;

    /// <summary>The first day of week 1, where weeks are of seven days and not Stata's.</summary>
    private DateOnly? firstOfWeeks;

    /// <summary>The period of a model that names none is that of its dates.</summary>
    private DateStep? period = options.Unit is { } unit ? CalendarDate.StepOf(unit) : null;

    public DateColumn Dates { get; } = new(table, columns, options);

    /// <summary>This, and what follows, may be asked once a row has been read.</summary>
    public bool IsCount => Dates.Spelling.Format == TimeFormat.Count;

    /// <summary>The earliest time so far.</summary>
    public int Lowest { get; private set; } = int.MaxValue;

    /// <summary>What was assumed of the times.</summary>
    public IEnumerable<string> Notes =>
        Dates.Spelling.Format is TimeFormat.Count or TimeFormat.Date or TimeFormat.Yyyy || options.Stated is not null
            ? []
            : [$"{table.Header[columns[0]]} was read in the format {Text.Name(Dates.Spelling.Format)}."];

    /// <summary>The current row's time.</summary>
    public int Read()
    {
        isWholeNumber ??= Begin();
        int time = isWholeNumber.Value
            ? table.Whole(columns[0])
            : IndexOf(Dates.Read()) ?? throw Dates.Error(TooLong());
        Lowest = Math.Min(Lowest, time);
        return time;
    }

    /// <summary>The period of the calendar that the current row stands for.</summary>
    public CalendarDate Period() => Dates.Read().Within(period ?? DateStep.Day);

    /// <summary>The time that a model file gives, as a date or as the time column would write it.</summary>
    public int Of(TomlNode node)
    {
        double? number = node.Value is string ? NumberText.Parse(node.Words, DecimalMark.Point) : node.Number;
        if (IsCount)
            return number is null ? throw node.Error($"{node.Path} is \"{node.Words}\", {NoCalendar()}") : node.Whole;

        var date = number is null ? Dates.Spelling.DateOf(node.Words) : DateLikeTime(number.Value);
        string written = TomlWriter.Inline(node);
        if (date is null)
            throw node.Error($"{node.Path} is {written}, but must be a date like the panel's, such as \"2010q1\".");
        return IndexOf(date.Value) ?? throw node.Error($"{node.Path} is {written}, {TooLong()}");
    }

    /// <summary>Reads the time that other columns of the current row give, which is NaN where it is missing.</summary>
    public Func<double> ReaderOf(Cells[] cells)
    {
        var own = options with { Missing = cells[0].Codes };
        var dates = new DateColumn(table, [.. cells.Select(cell => cell.Column)], own);
        return () =>
        {
            if (Array.Exists(cells, cell => cell.IsMissing()))
                return double.NaN;
            if (IsCount)
                return dates.Number ?? throw dates.Error(NoCalendar());
            return IndexOf(DateIn(dates)) ?? throw dates.Error(TooLong());
        };
    }

    /// <summary>A time as a message shows it.</summary>
    public string NameOf(int time)
    {
        if (isWholeNumber != false)
            return $"{time}";
        if (firstOfWeeks is { } first)
            return $"{new CalendarDate(first.AddDays(CalendarDate.DaysPerWeek * (time - 1)), DateStep.Week)}";
        if (period == DateStep.Year)
            return $"{time}";
        var (year, part) = Math.DivRem(time - 1, PeriodsPerYear());
        return $"{CalendarDate.OfPart(year, part + 1, period!.Value)}";
    }

    /// <summary>Looks at the first row, and says whether its number is its time as it stands.</summary>
    private bool Begin()
    {
        stored = options.Stated is null ? Dates.Stored : null;
        if (IsCount || (Dates.Spelling.Format == TimeFormat.Yyyy && period is DateStep.Year or null))
        {
            period ??= DateStep.Year;
            return true;
        }

        var first = Dates.Read();
        if (period is null && first.Length < DateStep.WeekOfYear)
            throw Dates.Error("but the model does not say how long its periods are. Give years, quarters or months.");
        period ??= first.Length;
        if (period == DateStep.WeekOfYear && first.Length < DateStep.WeekOfYear)
            firstOfWeeks = Dates.Earliest().Within(DateStep.Quarter).First;
        return false;
    }

    /// <summary>
    /// A number among other times is read as the time column's are, unless its column shows otherwise.
    /// </summary>
    private CalendarDate DateIn(DateColumn dates)
    {
        bool isPlainNumber = dates.Stored is null && dates.Number is not null;
        bool timeHasNumbers = stored is not null || Dates.Spelling.Format is not (TimeFormat.Date or TimeFormat.Yyyy);
        if (isPlainNumber && timeHasNumbers && DateLikeTime(dates.Number!.Value) is { } date)
            return date;
        if (isPlainNumber && FormatDetection.IsYear(dates.Number!.Value))
            return CalendarDate.OfYear(dates.Number.Value)!.Value;
        if (dates.Spelling.Format == TimeFormat.Count)
            throw dates.Error("which is not a date, as the panel's times are.");
        return dates.Read();
    }

    /// <summary>Null if the number is no date.</summary>
    private CalendarDate? DateLikeTime(double number)
    {
        if (period == DateStep.Year && FormatDetection.IsYear(number))
            return CalendarDate.OfYear(number);
        if (stored is not null && !(StartsWithYear(number) && stored.Step > DateStep.Day))
            return stored.DateOf(number);
        if (Dates.Spelling.DateOf(number) is { } likeTime)
            return likeTime;
        if (FormatDetection.IsYear(number))
            return CalendarDate.OfYear(number);
        return StartsWithYear(number) ? YearAndDigits(number) : null;
    }

    /// <summary>Whether it is too large for a count of weeks or longer periods.</summary>
    private static bool StartsWithYear(double number) => number >= 18_000;

    private CalendarDate? YearAndDigits(double number)
    {
        var ofPeriod = period switch
        {
            DateStep.Quarter when number < 100_000 => TimeFormat.Yyyyq,
            DateStep.WeekOfYear => TimeFormat.Yyyyww,
            _ => TimeFormat.Yyyymm,
        };
        var format = number >= 10_000_000 ? TimeFormat.Yyyymmdd : ofPeriod;
        var date = new DateSpelling(format, options.Unit).DateOf(number);
        return date is { } found && FormatDetection.IsYear(found.First.Year) ? found : null;
    }

    /// <summary>Null if the date is longer than a period.</summary>
    private int? IndexOf(CalendarDate date)
    {
        if (date.IsLongerThan(period!.Value))
            return null;
        if (firstOfWeeks is { } first)
            return 1 + (int)Math.Floor((date.Middle.DayNumber - first.DayNumber) / (double)CalendarDate.DaysPerWeek);
        if (period == DateStep.Year)
            return date.Middle.Year;
        return date.Middle.Year * PeriodsPerYear() + date.PartOfYear(period.Value);
    }

    private int PeriodsPerYear() =>
        period == DateStep.WeekOfYear
            ? CalendarDate.WeeksPerYear
            : CalendarDate.MonthsPerYear / CalendarDate.MonthsIn(period!.Value);

    private string TooLong()
    {
        string name = period == DateStep.WeekOfYear ? "week" : Text.Name(period!.Value);
        return $"which does not say which {name} is meant. The panel's period is a {name}.";
    }

    private string NoCalendar() =>
        $"but {table.Header[columns[0]]} was read as a count, without a calendar. "
        + $"If it holds dates, {options.FormatKey} says how they are written.";
}
