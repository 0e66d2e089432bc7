namespace Emax.Reports;

/// <summary>The main moments by period, of a model or of data, with nothing to compare them to.</summary>
internal static class MomentsSection
{
    private const int MostPeriods = 10;

    public static Section Of(MomentSet moments, Vocabulary words, string title)
    {
        string[] names = MomentPaths.MainNames(moments, words);
        return new Section(title)
        {
            Tables = [ByPeriod(moments, names, words, title)],
            Figures = new MomentPaths(moments, data: [], words).Figures("moments", title, names),
        };
    }

    private static Table ByPeriod(MomentSet moments, string[] names, Vocabulary words, string title)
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

    private static IEnumerable<GroupPath> PathsOf(string name, MomentSet moments, Vocabulary words)
    {
        var byGroup = moments.Where(moment => MomentPaths.NameOf(moment) == name).GroupBy(moment => moment.Key.Group);
        return byGroup.Select(group => new GroupPath(words[name], group.Key, group));
    }

    private static int[] EvenlySpacedPeriods(MomentSet moments)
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
