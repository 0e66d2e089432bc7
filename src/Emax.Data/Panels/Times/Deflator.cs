namespace Emax.Data;

/// <summary>What money of each date is multiplied by: a model file's <c>data.deflator</c>.</summary>
internal sealed class Deflator
{
    public static readonly string[] Keys = ["file", "by", "index", "multiplier", "base", "time_format"];

    private readonly Source source;
    private readonly PriceSeries series;

    /// <summary>The columns of the deflator's table that hold its times.</summary>
    private readonly string[] by;

    /// <summary>Factors are divided by this, so that money of the base date stays as it is.</summary>
    private readonly double baseFactor = 1;

    /// <summary>Reads a table of either multipliers or a price index.</summary>
    public Deflator(TomlNode table, Source source, string[] timeColumns)
    {
        this.source = source;
        by = table["by"]?.AllWords ?? timeColumns;
        bool isPriceIndex = table["index"] is not null;
        bool isMultiplier = table["multiplier"] is not null;
        if (isPriceIndex == isMultiplier)
        {
            throw table.Error(
                "data.deflator must name its column under either index (prices, which divide) or multiplier."
            );
        }

        string valueName = table.Required(isPriceIndex ? "index" : "multiplier").Words;
        var options = new DateOptions(null, table["time_format"]?.Choice<TimeFormat>(), table.PathOf("time_format"));
        TableReader Open() => TableReader.Open(source, new(), [.. by, valueName]);
        using var rows = Open();
        rows.Reopen = Open;
        series = new(rows, new(rows, [.. by.Select(rows.Column)], options), rows.Column(valueName), isPriceIndex);

        var baseDate = isPriceIndex ? table.Required("base") : table["base"];
        if (baseDate is not null)
            baseFactor = FactorAtBase(baseDate);
    }

    public IEnumerable<string> Notes =>
        series.HasAveraged ? [$"Where a period spans several rows of {source}, it has their mean price."] : [];

    /// <summary>
    /// Reads the current row's factor. A panel that has the deflator's columns is matched by those, and any other by
    /// its time.
    /// </summary>
    public Func<double> Reader(TableReader panel, PanelTime time)
    {
        int[] sameNamed = [.. by.Select(panel.Find)];
        bool isByTime = sameNamed.Contains(-1) || sameNamed.SequenceEqual(time.Dates.Columns);
        var dates = isByTime ? time.Dates : new(panel, sameNamed, new(null, null, "data.time_format"));
        var factorByPeriod = new Dictionary<CalendarDate, double?>();

        double? ByDate()
        {
            if (!series.HasDates || dates.Spelling.Format == TimeFormat.Count)
                return null;
            var period = isByTime ? time.Period() : dates.Read();
            if (!factorByPeriod.TryGetValue(period, out double? factor))
                factorByPeriod[period] = factor = series.At(period);
            return factor;
        }

        return () =>
        {
            double? factor = (sameNamed.Contains(-1) ? null : ByNumber(dates)) ?? ByDate();
            return factor / baseFactor ?? throw dates.Error($"for which {source} has no deflator.");
        };
    }

    /// <summary>Numbers that count dates in two different ways are never matched as numbers.</summary>
    private double? ByNumber(DateColumn dates)
    {
        bool countDifferently = dates.Stored is not null && series.Stored is not null && dates.Stored != series.Stored;
        return dates.Number is { } number && !countDifferently ? series.At(number) : null;
    }

    private double FactorAtBase(TomlNode date)
    {
        double? number = date.Value is string ? NumberText.Parse(date.Words, DecimalMark.Point) : date.Number;
        double? factor = number is { } known ? AtBaseNumber(known) : AtBaseText(date.Words);
        return factor
            ?? throw date.Error($"{source} has no row, or not all rows, for the base {TomlWriter.Inline(date)}.");
    }

    private double? AtBaseNumber(double number)
    {
        if (series.At(number) is { } factor)
            return factor;
        TimeFormat[] formats = [TimeFormat.Yy, TimeFormat.Yyyymm, TimeFormat.Yyyymmdd];
        var dates = formats.Select(format => new DateSpelling(format, null).DateOf(number)).OfType<CalendarDate>();
        bool isQuarterOrMonth = number is >= 10_000 and < 100_000;
        return isQuarterOrMonth ? null : dates.Select(series.At).FirstOrDefault(found => found is not null);
    }

    private double? AtBaseText(string text) => DateText.Parse(text) is { } date ? series.At(date) : null;
}
