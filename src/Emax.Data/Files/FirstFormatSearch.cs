using System.Security.Cryptography;

namespace Emax.Data;

/// <summary>
/// A checkpoint of format 1 holds the moments that a search predicted, but not the points at which it did. The best
/// point is found again as the one whose moments are the stored ones with the lowest criterion.
/// </summary>
internal sealed class FirstFormatSearch(Model model, Targets data, EstimationOptions options, RunOptions run)
{
    /// <summary>Every parameter; null if the search of these groups had not improved on its start.</summary>
    public double[]? BestPoint(ReleaseSteps release, string[] groups)
    {
        double[][] steps = StepsOf(release, groups);
        if (steps.Length == 0)
            return null;
        var moments = model.Moments(model.Parameters, groups, run, []);
        var criterion = new FirstFormatCriterion(
            data,
            moments,
            options,
            model is IHasMomentScales scales ? scales.ScaleOf : null
        );
        double[]? best = steps.Where(step => step.Length == criterion.Rows.Length).MinBy(criterion.Of);
        if (best is null || best == steps[0])
            return null;

        var exact = options with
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
        return Estimator
            .Estimate(model, criterion.AsTargets(best), exact, apart, diagnose: false)
            .Parameters.CopyValues();
    }

    /// <summary>Every search began at the point zero, so this one key can be made again.</summary>
    private static string KeyOfStart(string group, int dimensions) =>
        $"{group}/{Convert.ToHexString(SHA256.HashData(new byte[sizeof(double) * dimensions]), 0, 16)}";

    /// <summary>Sets of linked groups were searched one after another, and any bootstrap came last.</summary>
    private double[][] StepsOf(ReleaseSteps release, string[] groups)
    {
        var beginnings = SearchPlan
            .Of(model, model.Parameters, data, options)
            .Linked.ToDictionary(
                part => part.Groups[0],
                part => release.IndexOf(KeyOfStart(part.Groups[0], part.Coordinates.Length))
            );
        int first = beginnings[groups[0]];
        if (first < 0)
            return [];
        var replicates = Enumerable.Range(0, options.Bootstrap).Select(index => release.IndexOf($"Bootstrap/{index}"));
        int end = beginnings.Values.Concat(replicates).Where(at => at > first).Append(release.Steps.Count).Min();
        return [.. release.Steps.Values.Take(first..end)];
    }

    /// <summary>Keeps the steps of the search for the point apart from those of the search from it.</summary>
    private sealed class Recovery(ICheckpoint checkpoint) : ICheckpoint
    {
        public double[]? Find(string key) => checkpoint.Find($"recovery/{key}");

        public void Store(string key, double[] values) => checkpoint.Store($"recovery/{key}", values);
    }
}
