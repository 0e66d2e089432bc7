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
        var linked = SearchPlan.Of(model, model.Parameters, data, options).Linked;
        if (checkpoint.Find(StartKey) is not { } values)
        {
            values = model.Parameters.CopyValues();
            var first = new FirstFormatSearch(model, data, options, run);
            foreach (var (groups, _) in linked)
            {
                double[]? best = releases
                    .Reverse()
                    .Select(release =>
                        release.IsFirstFormat ? first.BestPoint(release, groups) : BestPoint(release, groups)
                    )
                    .FirstOrDefault(point => point is not null);
                foreach (int i in ParametersOf(groups))
                    values[i] = best?[i] ?? values[i];
            }
            checkpoint.Store(StartKey, values);
        }
        var start = model.Parameters.WithValues([.. values]);
        bool IsUnmoved(string[] groups) => ParametersOf(groups).All(i => values[i] == model.Parameters.ValueAt(i));
        return new(start, Note([.. linked.Select(part => part.Groups).Where(IsUnmoved).SelectMany(groups => groups)]));
    }

    private IEnumerable<int> ParametersOf(string[] groups) =>
        Enumerable
            .Range(0, model.Parameters.Count)
            .Where(i => groups.Any(group => model.Affects(model.Parameters.PathAt(i), group)));

    /// <summary>A search stores its criterion and then every parameter, whenever it improves.</summary>
    private double[]? BestPoint(ReleaseSteps release, string[] groups)
    {
        var best = release
            .Steps.Where(step => step.Key.StartsWith($"best/{groups[0]}/", StringComparison.Ordinal))
            .Select(step => step.Value)
            .MinBy(values => values[0]);
        double[]? point = best?[1..] ?? release.Steps.GetValueOrDefault(StartKey);
        return point?.Length == model.Parameters.Count ? point : null;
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
