namespace Emax.Reports;

/// <summary>The main moments by period, of a model or of data, with nothing to compare them to.</summary>
internal static class MomentsSection
{
    private const int MostPeriods = 10;
    private const int MostCellsShownOpen = 40;

    public static Section Of(MomentSet moments, Vocabulary words, string title)
    {
        string[] names = MomentPaths.MainNames(moments, words);
        Moment[] overTime = [.. moments.Where(moment => !MomentPaths.IsAlongCells(moment, words))];
        Table[] tables = [ByPeriod(overTime, names, words, title), ByCell(moments.Except(overTime), words, title)];
        return new Section(title)
        {
            Tables = [.. tables.Where(table => table.Rows.Any())],
            Figures = new MomentPaths(moments, data: [], words).Figures("moments", title, names),
        };
    }

    private static Table ByPeriod(Moment[] moments, string[] names, Vocabulary words, string title)
    {
        var table = TableBuilder
            .Over(names.SelectMany(name => PathsOf(name, moments, words)))
            .Column("Moment", path => path.Measure.Heading)
            .Column("Group", path => path.Group);
        int[] periods = EvenlySpacedPeriods(moments);
        foreach (int period in periods)
            table.Column(period == 0 ? "All" : $"{period}", path => path.At(period));
        return table.Build("moments", periods is [0] ? title : $"{title} by {words.MomentPeriod}");
    }

    private static Table ByCell(IEnumerable<Moment> moments, Vocabulary words, string title)
    {
        var table = TableBuilder
            .Over(moments)
            .Column("Moment", moment => words[moment.Key.Variable].Heading)
            .Column("Group", moment => moment.Key.Group)
            .Column("Cell", moment => $"{words.CellAxes[moment.Key.Variable]} = {moment.Key.Cell}")
            .Column("Value", moment => words[moment.Key.Variable].Cell(moment.Value))
            .Build("moments_by_cell", $"{title} by cell");
        return table with { IsDetail = table.Rows.Count() > MostCellsShownOpen };
    }

    private static IEnumerable<GroupPath> PathsOf(string name, Moment[] moments, Vocabulary words)
    {
        var byGroup = moments.Where(moment => MomentPaths.NameOf(moment) == name).GroupBy(moment => moment.Key.Group);
        return byGroup.Select(group => new GroupPath(words[name], group.Key, group));
    }

    private static int[] EvenlySpacedPeriods(Moment[] moments)
    {
        int[] all = [.. moments.Select(moment => moment.Key.Period).Distinct().Order()];
        int stride = (all.Length + MostPeriods - 1) / MostPeriods;
        return [.. all.Where((_, i) => i % stride == 0)];
    }

    /// <summary>One moment of one group, in every period.</summary>
    private sealed record GroupPath(Measure Measure, string Group, IEnumerable<Moment> Moments)
    {
        public Cell At(int period) =>
            Measure.Cell(Moments.FirstOrDefault(moment => moment.Key.Period == period)?.Value);
    }
}
