using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Minimum-distance estimation of any <see cref="Model"/>.</summary>
public static class Estimator
{
    /// <summary>Searches from the model's parameters, and judges what it finds.</summary>
    public static Estimate Estimate(Model model, Targets data, EstimationOptions? options = null, RunOptions? run = null)
    {
        (options, run) = (options ?? new(), run ?? new());
        model = model.Covering(data);
        var estimate = Estimate(model, data, options, run, options.Diagnostics);
        return options.Bootstrap == 0 ? estimate : Bootstrap.Gather(estimate, Bootstrap.Replicates(model, data, options, estimate.Parameters).RunAll(run));
    }

    /// <summary>Without <paramref name="diagnose"/> the result has no errors and no verdicts.</summary>
    internal static Estimate Estimate(Model model, Targets data, EstimationOptions options, RunOptions run, bool diagnose, ParameterSet? start = null)
    {
        start ??= model.Parameters;
        var (groups, free, linked) = Plan(model, start, data, options);
        var parts = linked.Select(part => Search(model, start, new(start, part.Coordinates, free.ShareSets), part.Groups, data, options, run, diagnose)).ToList();
        double[] values = start.CopyValues();
        foreach (var (part, i) in parts.SelectMany(part => part.Moved.Select(i => (part, i))))
            values[i] = part.Estimate.Parameters[i].Value;

        var all = parts.Select(part => part.Estimate).ToList();
        ParameterEstimate[] estimates = [.. all.SelectMany(part => part.Free)];
        return new(start.WithValues(values), estimates, [.. all.SelectMany(part => part.Searches)])
        {
            Covariance = parts.Any(part => part.Covariance is null) ? null
                : new([.. estimates.Select(estimate => estimate.Path)], parts.Select(part => part.Covariance!).Aggregate((a, b) => a.DiagonalStack(b))) { Unidentified = Unidentified(estimates) },
            Sensitivities = [.. all.SelectMany(part => part.Sensitivities)],
            Profiles = [.. all.SelectMany(part => part.Profiles)],
            Notes = [.. parts.Any(part => part.Covariance is not null) ? [SamplingNote(data)] : Array.Empty<string>(), .. all.SelectMany(part => part.Notes).Distinct()],
            Warnings =
            [
                .. all.SelectMany(part => part.Warnings).Distinct(),
                .. data.Warnings,
                .. MatchedTargets.Strangers(model, data),
                .. groups.Except(linked.SelectMany(part => part.Groups)).Select(group => $"{group} has data but no free parameter, and was not estimated."),
                .. RoughnessWarning(model, options),
            ],
        };
    }

    /// <summary>Checks the options against the model and the data, and finds the groups that must be searched together.</summary>
    internal static (string[] Groups, FreeParameters Free, List<(string[] Groups, Coordinate[] Coordinates)> Linked) Plan(Model model, ParameterSet start, Targets data, EstimationOptions options)
    {
        options.Check();
        string[] groups = MatchedTargets.Groups(model, data, options);
        var free = new FreeParameters(model, start, options, groups);
        bool jointData = data.Covariance?.LinksGroups == true || options.Weights?.LinksGroups == true;
        List<(string[] Groups, Coordinate[] Coordinates)> linked = [];
        foreach (var coordinate in ParameterSpace.CoordinatesOf(start, free))
        {
            string[] touched = [.. groups.Where(group => jointData || coordinate.Members.Any(i => model.Affects(start.PathAt(i), group)))];
            var joined = linked.Where(part => part.Groups.Intersect(touched).Any()).ToList();
            linked.RemoveAll(joined.Contains);
            linked.Add(([.. groups.Intersect([.. touched, .. joined.SelectMany(part => part.Groups)])], [.. joined.SelectMany(part => part.Coordinates), coordinate]));
        }
        return (groups, free, [.. linked.OrderBy(part => Array.IndexOf(groups, part.Groups[0]))]);
    }

    internal static string[] Unidentified(IEnumerable<ParameterEstimate> estimates) =>
        [.. estimates.Where(estimate => estimate.Status is Identification.Weak or Identification.NotIdentified).Select(estimate => estimate.Path)];

    private static (Estimate Estimate, int[] Moved, Matrix<double>? Covariance) Search(
        Model model, ParameterSet start, ParameterSpace space, string[] groups, Targets data, EstimationOptions options, RunOptions run, bool diagnose)
    {
        string name = Text.List(groups);
        var atStart = groups.Select(group => model.Solve(new(space.At(space.Start), group), new() { Threads = run.Threads })).ToList();
        try
        {
            var moments = new MomentSet(atStart.SelectMany(solution => solution.Moments));
            var objective = new Objective(model, space, new(data, moments, options, model.Vocabulary.Scale), groups, atStart, run);
            var first = objective.At(space.Start);
            if (first.Predicted is null)
                throw new SolveException($"The criterion of {name} is not finite at the starting values. {objective.Failure}");
            var ends = Multistart.Search(new(objective, options, $"Estimating {name}"), first);
            var end = ends.MinBy(candidate => candidate.Best.Criterion)!;
            var search = new SearchResult(groups, objective.Criterion.Weighting, first.Criterion, end.Best.Criterion, end.Iterations, end.Converged)
            {
                Moments = objective.Criterion.IndependentCount,
                Dimensions = space.Dimensions,
                Starts = ends.Count,
                StartsAtBest = Multistart.CountAtBest([.. ends.Select(each => each.Best.Criterion)]),
            };
            var parameters = space.At(end.Best.Point);
            var warnings = SearchWarnings(objective, end, search).Select(warning => $"{name}: {warning}").ToList();
            if (!diagnose)
            {
                ParameterEstimate[] bare = [.. space.Free.Select(i => new ParameterEstimate(start.PathAt(i), start.ValueAt(i), parameters.ValueAt(i), Identification.Unchecked, null, null, null))];
                return (new(parameters, bare, [search]) { Warnings = warnings }, space.Free, null);
            }
            var fitted = model.Moments(parameters, groups, run, warnings);
            var diagnosis = new Diagnosis(objective, end.Best, options.Errors, key => fitted.Find(key)?.N);
            search = search with { Rank = diagnosis.Rank, Overidentification = diagnosis.Overidentification(), WeakDirections = [.. diagnosis.WeakDirections()] };
            ParameterEstimate[] estimates = [.. diagnosis.Estimates(start)];
            return (new(parameters, estimates, [search])
            {
                Sensitivities = [.. diagnosis.Sensitivities()],
                Profiles = options.Profiles ? [.. diagnosis.Profiles()] : [],
                Notes = [.. objective.Criterion.Notes, .. diagnosis.Notes],
                Warnings = [.. warnings, .. diagnosis.Warnings, .. IdentificationWarnings(estimates, search).Select(warning => $"{name}: {warning}")],
            }, space.Free, diagnosis.Covariance);
        }
        finally
        {
            atStart.ForEach(solution => solution.Dispose());
        }
    }

    private static IEnumerable<string> SearchWarnings(Objective objective, SearchEnd end, SearchResult search)
    {
        if (!end.Converged)
            yield return $"the search stopped after {Text.Count(end.Iterations, "iteration")} without converging. Raise estimation.max_iterations, or free fewer parameters.";
        if (objective.Failures > 0)
            yield return $"the model had no solution at {Text.Count(objective.Failures, "trial point")}, which the search passed over. For one: {objective.Failure}";
        if (search is { Starts: > 1, StartsAtBest: 1 })
            yield return Multistart.Alone(search.Starts);
        MomentKey[] empty = [.. objective.Criterion.Rows.Where((_, i) => objective.Criterion.IsEmpty(i, end.Best.Predicted![i])).Select(row => row.Key)];
        if (empty.Length > 0)
            yield return $"at the estimate the model has nobody in {Text.List(empty)}, where the data has. The criterion includes a penalty for each.";
    }

    private static IEnumerable<string> IdentificationWarnings(ParameterEstimate[] estimates, SearchResult search)
    {
        if (Unidentified(estimates) is { Length: > 0 } loose)
        {
            yield return $"the moments do not identify {loose.Length} of the {estimates.Length} free parameters, or only weakly: {Text.List(loose, 4)}. "
                + $"Their values are one of many that fit as well. Fix some, or add moments ({search.Moments} now, for {search.Dimensions} dimensions).";
        }
        string[] bounded = [.. estimates.Where(estimate => estimate.Status == Identification.AtBound).Select(estimate => estimate.Path)];
        if (bounded.Length > 0)
            yield return $"at a bound, and so without an interval: {Text.List(bounded, 4)}.";
    }

    private static string[] RoughnessWarning(Model model, EstimationOptions options) =>
        model.Roughness is { } reason && (options.Method == SearchMethod.LevenbergMarquardt || options.Errors != StandardErrors.None)
            ? [$"{(options.Method == SearchMethod.LevenbergMarquardt ? "The search and any standard errors use" : "The standard errors use")} derivatives, "
                + $"but the moments are step functions of the parameters: {reason}. Derivatives are taken over wide steps, and are rough."]
            : [];

    private static string SamplingNote(Targets data) => data.Covariance is not null ? "Sampling error is taken from the moments' covariance matrix, which for a panel is clustered by person."
        : "The data has no covariance matrix, so each observation is taken as an independent draw: multinomial within a distribution, "
            + "and uncorrelated across variables and periods. If the same people are seen repeatedly, the standard errors are too small.";
}
