namespace Emax;

/// <summary>
/// A global search whose starts know nothing of each other, so that they can run on different machines. Each screens its own share
/// of the quasi-random points and searches from the best of them; the first searches from the given parameters.
/// </summary>
internal static class IndependentStarts
{
    /// <summary>Each start gives the criterion of each set of linked groups, and then every parameter.</summary>
    public static Replicates Replicates(Model model, Targets data, EstimationOptions options)
    {
        Estimator.Plan(model, model.Parameters, data, options);
        return new("Starts", options.Starts, (index, run) =>
        {
            var end = Estimator.Estimate(model, data, options with { OnlyStart = index, Restarts = false }, run, diagnose: false);
            return [.. end.Searches.Select(search => search.Criterion), .. end.Parameters.CopyValues()];
        });
    }

    /// <summary>Searches once more from each set of groups' best end, and judges the result.</summary>
    public static Estimate Gather(Model model, Targets data, EstimationOptions options, double[][] starts, RunOptions run)
    {
        double[][] ends = [.. starts.Where(end => end.Length > 0)];
        if (ends.Length == 0)
            throw new SolveException($"The model had no solution at any of the {starts.Length} starts.");
        var linked = Estimator.Plan(model, model.Parameters, data, options).Linked;
        double[] values = model.Parameters.CopyValues();
        foreach (var (part, (groups, _)) in linked.Index())
        {
            double[] best = ends.MinBy(end => end[part])!;
            foreach (int i in Enumerable.Range(0, values.Length).Where(i => groups.Any(group => model.Affects(model.Parameters.PathAt(i), group))))
                values[i] = best[linked.Count + i];
        }
        var estimate = Estimator.Estimate(model, data, options with { Starts = 1, Screening = null }, run, options.Diagnostics, model.Parameters.WithValues(values));
        SearchResult[] searches = [.. estimate.Searches.Select((search, part) => search with { Starts = ends.Length, StartsAtBest = Multistart.CountAtBest([.. ends.Select(end => end[part])]) })];
        return estimate with
        {
            Searches = searches,
            Notes = [.. estimate.Notes, "The start columns are those of a last search from the best of the independent starts."],
            Warnings =
            [
                .. estimate.Warnings,
                .. searches.Where(search => search.StartsAtBest == 1).Select(search => $"{Text.List(search.Groups)}: {Multistart.LoneBestWarning(search.Starts)}"),
                .. ends.Length == starts.Length ? [] : new[] { $"{starts.Length - ends.Length} of {starts.Length} starts had no solution, and are left out." },
            ],
        };
    }
}
