namespace Emax;

/// <summary>
/// An estimation that comes most of the way on the model's coarse grids, where a solve is cheap, and ends on its own.
/// </summary>
internal static class CoarseStart
{
    public static Estimate Estimate(Model model, Targets data, EstimationOptions options, RunOptions run, bool diagnose)
    {
        var coarse = CoarseModelOf(model);
        var coarseRun = run with
        {
            Checkpoint = run.Checkpoint is { } checkpoint ? new CoarseCheckpoint(checkpoint) : null,
            OnProgress = step => run.OnProgress?.Invoke(step with { Task = $"{step.Task}, on coarse grids" }),
        };
        var first = Estimator.Estimate(coarse, data, options, coarseRun, diagnose: false, model.Parameters);

        // Independent starts are compared with each other, and only the best is worth finishing.
        if (options.OnlyStart is not null)
            return first;

        var last = Estimator.Estimate(model, data, options.FromOneStart(), run, diagnose, first.Parameters);
        return last with
        {
            Free = [.. last.Free.Zip(first.Free, (end, begun) => end with { Start = begun.Start })],
            Searches = [.. last.Searches.Zip(first.Searches, Joined)],
            Notes = [.. last.Notes, "The search began on coarse grids, and the criterion at its start is theirs."],
        };
    }

    /// <summary>Throws <see cref="InputException"/> if the model has none.</summary>
    public static Model CoarseModelOf(Model model) =>
        (model as IHasCoarseGrids)?.OnCoarseGrids()
        ?? throw new InputException(
            $"The {model.Name} model has no coarse grids, so leave out estimation.coarse_first."
        );

    private static SearchResult Joined(SearchResult last, SearchResult first) =>
        last with
        {
            StartCriterion = first.StartCriterion,
            Iterations = first.Iterations + last.Iterations,
            Starts = first.Starts,
            StartsAtBest = first.StartsAtBest,
        };

    /// <summary>Both searches count their points from their own start, so their keys must be kept apart.</summary>
    private sealed class CoarseCheckpoint(ICheckpoint whole) : ICheckpoint
    {
        private const string Prefix = "coarse/";

        public double[]? Find(string key) => whole.Find(Prefix + key);

        public void Store(string key, double[] values) => whole.Store(Prefix + key, values);
    }
}
