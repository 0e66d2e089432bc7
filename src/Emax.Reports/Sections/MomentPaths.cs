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
        var present = moments.Select(NameOf);
        var names = words.DrawnMoments.Count > 0 ? words.DrawnMoments.Intersect(present) : present.Distinct();
        return [.. names.Take(MostCharts)];
    }

    /// <summary>One figure with a chart for each named moment; none if there are no paths to draw.</summary>
    public Figure[] Figures(string name, string title, string[] momentNames)
    {
        int periodCount = moments.Select(moment => moment.Key.Period).Distinct().Count();
        if (periodCount <= 1 || momentNames.Length == 0)
            return [];
        return [new Figure(name, title, [.. momentNames.Select(ChartOf)]) { Note = HasData ? DataNote : "" }];
    }

    private Chart ChartOf(string name)
    {
        bool IsDrawn(Moment moment) => groups.Contains(moment.Key.Group) && NameOf(moment) == name;

        var measure = words[name];
        var series = new List<Series>();
        foreach (var group in moments.Where(IsDrawn).GroupBy(moment => moment.Key.Group))
            series.Add(ModelLine(group, measure.Factor));
        foreach (var group in data.Where(row => IsDrawn(row.Actual)).GroupBy(row => row.Actual.Key.Group))
            series.Add(DataPoints(group, measure.Factor));
        return new Chart(measure.Label, Wording.Capitalized(words.MomentPeriod), measure.Unit, series);
    }

    private Series ModelLine(IGrouping<string, Moment> group, double factor)
    {
        string name = HasData ? $"{group.Key}, model" : group.Key;
        var points = group.Select(moment => ((double)moment.Key.Period, moment.Value * factor));
        return Series.Through(name, points) with { Family = group.Key };
    }

    private static Series DataPoints(IGrouping<string, FitRow> group, double factor)
    {
        Point PointOf(FitRow row) =>
            Point.Around(row.Actual.Key.Period, row.Actual.Value!.Value * factor, row.Se * factor);

        return new Series($"{group.Key}, data", [.. group.Select(PointOf)], Mark.Points) { Family = group.Key };
    }
}
