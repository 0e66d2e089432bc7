namespace Emax;

/// <summary>
/// A global search whose starts know nothing of each other, so that they can run on different machines. Each screens
/// its own share of the quasi-random points and searches from the best of them; the first searches from the given
/// parameters.
/// </summary>
internal static class IndependentStarts
{
    /// <summary>Each start gives the criterion of each set of linked groups, and then every parameter.</summary>
    public static Replicates Replicates(Model model, Targets data, EstimationOptions options)
    {
        double[] SearchFrom(int start, RunOptions run)
        {
            var end = Estimator.Estimate(
                model,
                data,
                options with
                {
                    OnlyStart = start,
                    Restarts = false,
                },
                run,
                diagnose: false
            );
            return [.. end.Searches.Select(search => search.Criterion), .. end.Parameters.ToStored()];
        }

        // Bad options are refused before any task is queued.
        _ = SearchPlan.Of(model, model.Parameters, data, options);
        return new("Starts", options.Starts, SearchFrom);
    }

    /// <summary>Searches once more from each set of groups' best end, and judges the result.</summary>
    public static Estimate Gather(
        Model model,
        Targets data,
        EstimationOptions options,
        double[][] starts,
        RunOptions run
    )
    {
        double[][] ends = [.. starts.Where(end => end.Length > 0)];
        if (ends.Length == 0)
            throw new SolveException($"The model had no solution at any of the {starts.Length} starts.");
        var best = BestParameters(model, SearchPlan.Of(model, model.Parameters, data, options), ends);
        var estimate = Estimator.Estimate(model, data, options.FromOneStart(), run, options.Diagnostics, best);

        SearchResult WithStarts(SearchResult search, int part) =>
            search with
            {
                Starts = ends.Length,
                StartsAtBest = Multistart.CountAtBest([.. ends.Select(end => end[part])], options),
            };
        SearchResult[] searches = [.. estimate.Searches.Select(WithStarts)];
        return estimate with
        {
            Searches = searches,
            Notes =
            [
                .. estimate.Notes,
                "The start columns are those of a last search from the best of the independent starts.",
            ],
            Warnings = [.. estimate.Warnings, .. Warnings(searches, ends.Length, starts.Length)],
        };
    }

    private static ParameterSet BestParameters(Model model, SearchPlan plan, double[][] ends)
    {
        double[] values = model.Parameters.CopyValues();
        foreach (var (part, linked) in plan.Linked.Index())
        {
            double[] bestEnd = ends.MinBy(end => end[part])!;
            double[] best = model.Parameters.ValuesFromStored(bestEnd.AsSpan(plan.Linked.Count));
            for (int i = 0; i < values.Length; i++)
            {
                if (linked.Groups.Any(group => model.Affects(model.Parameters.PathAt(i), group)))
                    values[i] = best[i];
            }
        }
        return model.Parameters.WithValues(values);
    }

    private static IEnumerable<string> Warnings(SearchResult[] searches, int solved, int planned)
    {
        foreach (var search in searches.Where(search => search.StartsAtBest == 1))
            yield return $"{Text.List(search.Groups)}: {Multistart.LoneBestWarning(search.Starts)}";
        if (solved < planned)
            yield return $"{planned - solved} of {planned} starts had no solution, and are left out.";
    }
}
