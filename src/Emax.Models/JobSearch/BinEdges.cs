namespace Emax.Models.JobSearch;

/// <summary>Bins are named by their numbers alone, so a moments file also keeps the edges that they had.</summary>
internal static class BinEdges
{
    /// <summary>Edges that went through a spreadsheet may differ by this fraction.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Null for the highest bin, and for any moment that is no bin.</summary>
    public static double? UpperOf(MomentKey key, JobSearchSettings settings)
    {
        var edges = settings.BinsOf(key.Variable);
        return NumberOf(key) is { } bin && bin <= edges.Count ? edges[bin - 1] : null;
    }

    public static void RequireSame(MomentSet data, JobSearchSettings settings)
    {
        var byVariable = data.Where(moment => NumberOf(moment.Key) is not null).GroupBy(moment => moment.Key.Variable);
        foreach (var bins in byVariable.Where(bins => bins.Any(bin => bin.UpperEdge is not null)))
        {
            if (bins.All(bin => AreEqual(bin.UpperEdge, UpperOf(bin.Key, settings))))
                continue;
            var own = bins.Select(bin => bin.UpperEdge).OfType<double>().Distinct().Order();
            throw new InputException(
                $"The data's moments were counted with settings.{bins.Key}_bins = [{string.Join(", ", own.Select(Text.Exact))}]. "
                    + "Keep those bins, or give the panel with --data."
            );
        }
    }

    private static int? NumberOf(MomentKey key) =>
        key.Variable is MomentNames.Wealth or MomentNames.Wage && int.TryParse(key.Cell, out int bin) && bin >= 1
            ? bin
            : null;

    private static bool AreEqual(double? first, double? second) =>
        first == second
        || (first - second is { } difference && Math.Abs(difference) <= Rounding * Math.Abs(first!.Value));
}
