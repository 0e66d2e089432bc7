namespace Emax.Data;

/// <summary>
/// A deflator's table: what money is multiplied by, under the numbers or the dates that its rows give.
/// </summary>
internal sealed class PriceSeries
{
    private readonly Dictionary<double, double> factorByNumber = [];

    /// <summary>By the first month of each row's period.</summary>
    private readonly Dictionary<int, double> factorByMonth = [];

    private int monthsPerRow;

    /// <param name="table">Before its first row.</param>
    /// <param name="dates">Its column or columns of times.</param>
    /// <param name="valueColumn">Prices, which divide, or else multipliers.</param>
    /// <param name="isPriceIndex">Whether they are prices.</param>
    public PriceSeries(TableReader table, DateColumn dates, int valueColumn, bool isPriceIndex)
    {
        var dated = new Dictionary<CalendarDate, double>();
        while (table.Read())
        {
            double value = table.Required(valueColumn);
            if (value <= 0)
                throw table.Error(valueColumn, $"is {table.Words(valueColumn)}, but must be above 0.");
            double factor = isPriceIndex ? 1 / value : value;

            bool hasDate = dates.Spelling.Format != TimeFormat.Count;
            double? number = hasDate ? dates.Number : table.Required(dates.Columns[0]);
            bool isNewNumber = number is null || factorByNumber.TryAdd(number.Value, factor);
            bool isNewDate = !hasDate || dated.TryAdd(dates.Read(), factor);
            if (!isNewNumber || !isNewDate)
                throw table.Error(dates.Columns[0], $"is {dates.Written} for the second time.");
            Stored = dates.Stored;
        }
        PlaceByMonth(dated);
    }

    /// <summary>How its file marks its numbers as dates, if it does.</summary>
    public DateCount? Stored { get; }

    public bool HasDates => factorByMonth.Count > 0;

    /// <summary>Whether some period was given the mean price of several rows.</summary>
    public bool HasAveraged { get; private set; }

    public double? At(double number) => factorByNumber.TryGetValue(number, out double factor) ? factor : null;

    /// <summary>A period that spans several rows has their mean price. Null if one of them is lacking.</summary>
    public double? At(CalendarDate period)
    {
        if (!HasDates)
            return null;
        int[] rows = [.. Enumerable.Range(period.FirstMonth, period.Months).Select(FirstMonthOfRow).Distinct()];
        if (!rows.All(factorByMonth.ContainsKey))
            return null;
        if (rows is [int only])
            return factorByMonth[only];
        HasAveraged = true;
        return 1 / rows.Average(row => 1 / factorByMonth[row]);
    }

    private int FirstMonthOfRow(int month) => month - month % monthsPerRow;

    /// <summary>
    /// A row that is dated by a day, as 1995-01-01 is, stands for the year, half, quarter or month that the gaps
    /// between the rows show. Rows that share a month can be found only by their numbers.
    /// </summary>
    private void PlaceByMonth(Dictionary<CalendarDate, double> dated)
    {
        int[] months = [.. dated.Keys.Select(date => date.FirstMonth).Order()];
        int[] gaps = [.. months.Zip(months.Skip(1), (a, b) => b - a)];
        if (dated.Count == 0 || gaps.Contains(0))
            return;

        int[] usualLengths = [CalendarDate.MonthsPerYear, 6, 3, 1];
        bool namesPeriods = dated.Keys.All(date => date.Length >= DateStep.Month);
        monthsPerRow = namesPeriods
            ? dated.Keys.Min(date => date.Months)
            : usualLengths.First(length => gaps.All(gap => gap % length == 0));
        foreach (var (date, factor) in dated)
            factorByMonth[FirstMonthOfRow(date.FirstMonth)] = factor;
    }
}
