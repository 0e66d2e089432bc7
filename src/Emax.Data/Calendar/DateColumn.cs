namespace Emax.Data;

/// <summary>
/// A table's times as dates, from one column or from a year's and a month's. How they are written is found at the
/// first cell that is read, if need be by a look at the whole column.
/// </summary>
internal sealed class DateColumn
{
    /// <summary>More distinct times than this are time stamps, which are not worth remembering.</summary>
    private const int MostRemembered = 100_000;

    private readonly TableReader table;
    private readonly int column;
    private readonly DateParts? parts;
    private readonly DateOptions options;
    private readonly Dictionary<string, CalendarDate>.AlternateLookup<ReadOnlySpan<char>> datesByText =
        SpanLookup.Create<CalendarDate>();

    public DateColumn(TableReader table, int[] columns, DateOptions options)
    {
        this.table = table;
        this.options = options;
        Columns = columns;
        column = columns[0];
        parts = columns.Length > 1 ? new(table, columns, options.Unit) : null;
    }

    public int[] Columns { get; }

    /// <summary>Ask for it first at a row that has a time.</summary>
    public DateSpelling Spelling => field ??= Detect();

    /// <summary>The current cell's number, if it is one column that holds one.</summary>
    public double? Number => parts is null ? table.TryNumber(column) : null;

    /// <summary>How the file itself says that the numbers are dates, if it does.</summary>
    public DateCount? Stored => parts is null ? table.DatesOf(column) : null;

    public string Written => string.Join(' ', Columns.Select(table.Words));

    /// <summary>The current row's date.</summary>
    public CalendarDate Read()
    {
        if (parts is not null)
            return parts.Read();
        if (Stored is { } count && options.Stated is null)
            return count.DateOf(table.Required(column)) ?? throw Error("which is outside the calendar.");
        if (datesByText.TryGetValue(table.Chars(column), out var known))
            return known;

        var date = Parse();
        if (datesByText.Dictionary.Count < MostRemembered)
            datesByText[table.Chars(column)] = date;
        return date;
    }

    /// <summary>The earliest date in the whole column.</summary>
    public CalendarDate Earliest()
    {
        using var again = table.Reopen();
        int[] same = [.. Columns.Select(own => again.Column(table.Header[own]))];
        again.Reopen = table.Reopen;
        var dates = new DateColumn(again, same, options);
        var earliest = Read();
        while (again.Read())
        {
            var date = dates.Read();
            if (date.First < earliest.First)
                earliest = date;
        }
        return earliest;
    }

    public InputException Error(string complaint) => table.Error(column, $"is '{Written}', {complaint}");

    private CalendarDate Parse()
    {
        if (Number is not { } number)
            return Spelling.DateOf(table.Words(column)) ?? throw NoDate();
        if (double.IsNaN(number))
            throw table.Error(column, "is missing, but a time is needed.");
        return Spelling.DateOf(number) ?? throw NoDate();
    }

    private InputException NoDate() =>
        Spelling.Format == TimeFormat.Date
            ? Error("which is not a date such as 2010-02-15, 15feb2010, 2010m2 or 2010q1.")
            : Error($"which is not a date in the format {Text.Name(Spelling.Format)} ({options.FormatKey} sets it).");

    private DateSpelling Detect()
    {
        if (options.Stated is { } stated && parts is null)
            return new(stated, options.Unit);
        if (parts is not null || Stored is not null)
            return new(TimeFormat.Date, options.Unit);

        var detection = new FormatDetection(options.Unit, Ambiguous);
        if (table.TryNumber(column) is { } number)
        {
            if (double.IsNaN(number))
                throw table.Error(column, "is missing, but a time is needed.");
            return detection.OfFirst(number) ?? detection.OfNumbers(DistinctCells().Numbers.Union([number]));
        }

        TimeFormat[] orders = [TimeFormat.Mdy, TimeFormat.Dmy, TimeFormat.Ymd];
        string text = table.Words(column);
        bool needsOrder = DateText.Parse(text) is null && orders.Any(order => DateText.Parse(text, order) is not null);
        return needsOrder ? detection.OfTexts(DistinctCells().Texts) : new(TimeFormat.Date, options.Unit);
    }

    private InputException Ambiguous(string complaint, TimeFormat[] formats)
    {
        string choices = string.Join(" or ", formats.Select(format => $"\"{Text.Name(format)}\""));
        return Error($"and its column {complaint}. Set {options.FormatKey} to {choices}.");
    }

    /// <summary>All that the column holds, but for missing values.</summary>
    private (HashSet<double> Numbers, List<string> Texts) DistinctCells()
    {
        using var again = table.Reopen();
        int same = again.Column(table.Header[column]);
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        var numbers = new HashSet<double>();
        var texts = new List<string>();
        while (again.Read() && seen.Set.Count < MostRemembered)
        {
            if (!seen.Add(again.Chars(same)) || options.Missing.Holds(again, same))
                continue;
            if (again.TryNumber(same) is { } number)
                numbers.Add(number);
            else
                texts.Add(again.Words(same));
        }
        return (numbers, texts);
    }
}

/// <summary>What a model file says of a column of times.</summary>
/// <param name="Unit">The panel's period, if it is known.</param>
/// <param name="Stated">Its format, if the file gives one.</param>
/// <param name="FormatKey">The key that would give it, for messages.</param>
internal sealed record DateOptions(TimeUnit? Unit, TimeFormat? Stated, string FormatKey)
{
    public MissingCodes Missing { get; init; } = MissingCodes.None;
}
