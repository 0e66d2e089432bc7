using System.Security.Cryptography;

namespace Emax.Data;

/// <summary>
/// A checkpoint of format 1 holds the moments that a search predicted, but not the points at which it did. The best
/// point is found again as the one whose moments are the stored ones with the lowest criterion.
/// </summary>
internal sealed class FirstFormatSearch(Model model, Targets data, EstimationOptions options, RunOptions run)
{
    /// <summary>How much of the hash of a point stood in its key.</summary>
    private const int HashBytes = 16;

    /// <summary>Every parameter; null if the search of these groups had not improved on its start.</summary>
    public double[]? BestPoint(ReleaseSteps release, string[] groups)
    {
        double[][] steps = StepsOf(release, groups);
        if (steps.Length == 0)
            return null;
        var moments = model.Moments(model.Parameters, groups, run, []);
        Func<Moment, double>? scale = model is IHasMomentScales scales ? scales.ScaleOf : null;
        var criterion = new FirstFormatCriterion(data, moments, options, scale);
        double[]? best = steps.Where(step => step.Length == criterion.Rows.Length).MinBy(criterion.Of);
        if (best is null || best == steps[0])
            return null;
        return PointThatPredicts(criterion.AsTargets(best), groups);
    }

    private double[] PointThatPredicts(Targets predictions, string[] groups)
    {
        var oneSearch = options with
        {
            Groups = groups,
            Weighting = Weighting.InverseVariance,
            Weights = null,
            Means = true,
            Starts = 1,
            Screening = null,
            Bootstrap = 0,
            Profiles = false,
        };
        var apart = run with { Checkpoint = run.Checkpoint is { } whole ? new Recovery(whole) : null };
        var estimate = Estimator.Estimate(model, predictions, oneSearch, apart, diagnose: false);
        return estimate.Parameters.CopyValues();
    }

    /// <summary>Sets of linked groups were searched one after another, and any bootstrap came last.</summary>
    private double[][] StepsOf(ReleaseSteps release, string[] groups)
    {
        var searchStarts = new Dictionary<string, int>();
        foreach (var linked in SearchPlan.Of(model, model.Parameters, data, options).Linked)
            searchStarts.Add(linked.Groups[0], release.IndexOf(KeyOfStart(linked)));
        int first = searchStarts[groups[0]];
        if (first < 0)
            return [];

        var replicates = Enumerable.Range(0, options.Bootstrap).Select(index => release.IndexOf($"Bootstrap/{index}"));
        int[] boundaries = [.. searchStarts.Values, .. replicates, release.Steps.Count];
        int end = boundaries.Where(boundary => boundary > first).Min();
        return [.. release.Steps.Values.Take(first..end)];
    }

    /// <summary>Every search began at the point zero, so this one key can be made again.</summary>
    private static string KeyOfStart(LinkedGroups linked)
    {
        byte[] zero = new byte[sizeof(double) * linked.Coordinates.Length];
        return $"{linked.Groups[0]}/{Convert.ToHexString(SHA256.HashData(zero), 0, HashBytes)}";
    }

    /// <summary>Keeps the steps of the search for the point apart from those of the search from it.</summary>
    private sealed class Recovery(ICheckpoint checkpoint) : ICheckpoint
    {
        public double[]? Find(string key) => checkpoint.Find($"recovery/{key}");

        public void Store(string key, double[] values) => checkpoint.Store($"recovery/{key}", values);
    }
}
