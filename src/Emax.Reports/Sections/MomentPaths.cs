using System.Globalization;

namespace Emax.Reports;

/// <summary>Charts of moments over time: lines for the model, and points for any data.</summary>
internal sealed class MomentPaths(MomentSet moments, IReadOnlyList<FitRow> data, Vocabulary words)
{
    private const int MostCharts = 12;
    private const int MostGroups = 4;

    private const string DataNote =
        "Lines are the model; points are the data, with 95% sampling bands where it gives n or se.";

    private readonly string[] groups = [.. moments.Select(moment => moment.Key.Group).Distinct().Take(MostGroups)];

    private bool HasData => data.Count > 0;

    /// <summary>What a moment is called in a <see cref="Vocabulary"/>, whatever its group and period.</summary>
    public static string NameOf(Moment moment) => $"{moment.Key.Variable}.{moment.Key.Cell}";

    /// <summary>The names of those that the model would have drawn, or else of the first few.</summary>
    public static string[] MainNames(IEnumerable<Moment> moments, Vocabulary words)
    {
        var present = moments.Where(moment => !IsAlongCells(moment, words)).Select(NameOf);
        var names = words.DrawnMoments.Count > 0 ? words.DrawnMoments.Intersect(present) : present.Distinct();
        return [.. names.Take(MostCharts)];
    }

    /// <summary>Whether it has no period, and its cell is a number to draw it along.</summary>
    public static bool IsAlongCells(Moment moment, Vocabulary words) =>
        moment.Key.Period == 0 && words.CellAxes.ContainsKey(moment.Key.Variable);

    /// <summary>
    /// One figure with a chart for each named moment, and each that runs along cells; none if it is empty.
    /// </summary>
    public Figure[] Figures(string name, string title, string[] momentNames)
    {
        bool HasPath(string momentName) =>
            moments.Any(moment => moment.Key.Period != 0 && NameOf(moment) == momentName);
        int periodCount = moments.Select(moment => moment.Key.Period).Distinct().Count();
        var overTime = periodCount <= 1 ? [] : momentNames.Where(HasPath).Select(ChartOverTime);

        var shown = HasData ? data.Select(row => row.Actual) : moments;
        var variables = shown
            .Where(moment => IsAlongCells(moment, words))
            .Select(moment => moment.Key.Variable)
            .Distinct();
        Chart[] charts = [.. overTime, .. variables.Take(MostCharts).Select(ChartAlongCells)];
        return charts.Length == 0 ? [] : [new Figure(name, title, charts) { Note = HasData ? DataNote : "" }];
    }

    private Chart ChartOverTime(string name) =>
        ChartOf(
            moment => NameOf(moment) == name,
            key => key.Period,
            words[name],
            Wording.Capitalized(words.MomentPeriod)
        );

    private Chart ChartAlongCells(string variable)
    {
        static double CellOf(MomentKey key) => double.Parse(key.Cell, CultureInfo.InvariantCulture);
        return ChartOf(moment => moment.Key.Variable == variable, CellOf, words[variable], words.CellAxes[variable]);
    }

    private Chart ChartOf(Func<Moment, bool> isWanted, Func<MomentKey, double> x, Measure measure, string axis)
    {
        bool IsDrawn(Moment moment) => groups.Contains(moment.Key.Group) && isWanted(moment);

        var series = new List<Series>();
        foreach (var group in moments.Where(IsDrawn).GroupBy(moment => moment.Key.Group))
            series.Add(ModelLine(group, x, measure.Factor));
        foreach (var group in data.Where(row => IsDrawn(row.Actual)).GroupBy(row => row.Actual.Key.Group))
            series.Add(DataPoints(group, x, measure.Factor));
        return new Chart(measure.Label, axis, measure.Unit, series);
    }

    private Series ModelLine(IGrouping<string, Moment> group, Func<MomentKey, double> x, double factor)
    {
        string name = HasData ? $"{group.Key}, model" : group.Key;
        var points = group.Select(moment => (x(moment.Key), moment.Value * factor));
        return Series.Through(name, points) with { Family = group.Key };
    }

    private static Series DataPoints(IGrouping<string, FitRow> group, Func<MomentKey, double> x, double factor)
    {
        Point PointOf(FitRow row) => Point.Around(x(row.Actual.Key), row.Actual.Value!.Value * factor, row.Se * factor);

        return new Series($"{group.Key}, data", [.. group.Select(PointOf)], Mark.Points) { Family = group.Key };
    }
}
