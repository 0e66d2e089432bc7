namespace Emax.Data;

/// <summary>Finds the best point of an estimation that other releases began.</summary>
internal sealed class OlderSearch(
    IReadOnlyList<ReleaseSteps> releases,
    Model model,
    Targets data,
    EstimationOptions options,
    RunOptions run
)
{
    /// <summary>Holds every parameter at the point from which a release took the search up.</summary>
    private const string StartKey = "resumed/start";

    /// <summary>The point is kept in the checkpoint, so that the search from it can be replayed.</summary>
    public Resumption Resume(ICheckpoint checkpoint)
    {
        var plan = SearchPlan.Of(model, model.Parameters, data, options);
        string[][] searches = [.. plan.Linked.Select(linked => linked.Groups)];
        double[]? stored = checkpoint.Find(StartKey);
        if (stored is null)
        {
            stored = model.Parameters.WithValues(BestValues(searches)).ToStored();
            checkpoint.Store(StartKey, stored);
        }

        var start = model.Parameters.WithStored(stored);
        double[] values = start.CopyValues();
        string[] unmoved = [.. searches.Where(groups => IsUnmoved(groups, values)).SelectMany(groups => groups)];
        return new Resumption(start, Note(unmoved));
    }

    /// <summary>The model's parameters, with those of each search at its best point if it has one.</summary>
    private double[] BestValues(string[][] searches)
    {
        double[] values = model.Parameters.CopyValues();
        foreach (string[] groups in searches)
        {
            if (LatestBestPoint(groups) is not { } best)
                continue;
            foreach (int i in ParametersOf(groups))
                values[i] = best[i];
        }
        return values;
    }

    private double[]? LatestBestPoint(string[] groups)
    {
        var firstFormat = new FirstFormatSearch(model, data, options, run);
        foreach (var release in releases.Reverse())
        {
            double[]? best = release.IsFirstFormat
                ? firstFormat.BestPoint(release, groups)
                : BestPoint(release, groups);
            if (best is not null)
                return best;
        }
        return null;
    }

    /// <summary>A search stores its criterion and then every parameter, whenever it improves.</summary>
    private double[]? BestPoint(ReleaseSteps release, string[] groups)
    {
        string prefix = $"best/{groups[0]}/";
        var improvements = release.Steps.Where(step => step.Key.StartsWith(prefix, StringComparison.Ordinal));
        double[]? best = improvements.Select(step => step.Value).MinBy(stored => stored[0]);
        double[]? point = best is null ? release.Steps.GetValueOrDefault(StartKey) : best[1..];
        return point is not null && model.Parameters.CanRestore(point)
            ? model.Parameters.ValuesFromStored(point)
            : null;
    }

    private bool IsUnmoved(string[] groups, double[] values) =>
        ParametersOf(groups).All(i => values[i] == model.Parameters.ValueAt(i));

    private IEnumerable<int> ParametersOf(string[] groups)
    {
        bool AffectsThem(int parameter) =>
            groups.Any(group => model.Affects(model.Parameters.PathAt(parameter), group));

        return Enumerable.Range(0, model.Parameters.Count).Where(AffectsThem);
    }

    private string Note(string[] unmoved)
    {
        string note =
            $"The checkpoint is from an older release (Emax {releases[^1].Release}), whose solves are not "
            + "reused. The search resumes from its best point, which is the start of the estimates.";
        if (unmoved.Length > 0)
            note += $" For {Text.List(unmoved)} no point better than the model file's could be taken from it.";
        return options.Bootstrap == 0 ? note : $"{note} The bootstrap is run from its first replicate.";
    }
}
