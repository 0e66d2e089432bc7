namespace Emax;

/// <summary>
/// The fitted moments at points a very small step from a trial, to first order, by the model's tangents.
/// </summary>
internal sealed class TangentPredictor(Predictor predictor, Criterion criterion)
{
    /// <summary>
    /// In units of a parameter's scale. The model differences its inputs over this step, which must be too short for
    /// their curvature to show and too long for their rounding.
    /// </summary>
    public const double Step = 1e-6;

    /// <summary>
    /// A share that moves more over the step has jumped, as one among almost nobody does. The step would magnify that
    /// into a slope so steep that a search never moved its coordinate again.
    /// </summary>
    private const double LargestChangeOfShare = 100 * Step;

    /// <summary>Null where the model has no tangents, or a share jumps.</summary>
    public double[][]? Around(Trial centre, IReadOnlyList<double[]> points)
    {
        if (predictor.Model is not IHasTangents model)
            return null;
        predictor.Run.Cancellation.ThrowIfCancellationRequested();
        string key = Predictor.KeyOf($"{predictor.Groups[0]}{predictor.Tag} tangents", centre.Point);
        if (predictor.Run.Checkpoint?.Find(key) is { } stored)
            return [.. stored.Chunk(criterion.Rows.Length)];

        var predicted = TryPredict(model, centre, points);
        if (predicted is not null)
            predictor.Run.Checkpoint?.Store(key, [.. predicted.SelectMany(moments => moments)]);
        return predicted;
    }

    private double[][]? TryPredict(IHasTangents model, Trial centre, IReadOnlyList<double[]> points)
    {
        try
        {
            return Predict(model, centre, points);
        }
        catch (Exception error) when (error is SolveException or InputException or ArithmeticException)
        {
            // Finite differences can step the other way, and they log the failure.
            return null;
        }
    }

    private double[][]? Predict(IHasTangents model, Trial centre, IReadOnlyList<double[]> points)
    {
        var parameters = predictor.Space.At(centre.Point);
        ParameterSet[] nearby = [.. points.Select(predictor.Space.At)];
        var byGroup = new List<Tangents>();
        foreach (var (index, group) in predictor.Groups.Index())
        {
            var options = predictor.Run.ForSolve with { Near = predictor.AtStart[index] };
            if (TangentsOf(model, new(parameters, group), nearby, options) is not { } tangents)
                return null;
            byGroup.Add(tangents);
        }

        double[] atCentre = criterion.Predictions([.. byGroup.Select(tangents => tangents.AtCentre)]);
        double[] PredictedAt(int point)
        {
            double[] beside = criterion.Predictions([.. byGroup.Select(tangents => tangents.Nearby[point])]);
            return [.. centre.Predicted!.Select((value, i) => value + (beside[i] - atCentre[i]))];
        }

        double[][] predicted = [.. Enumerable.Range(0, points.Count).Select(PredictedAt)];
        return predicted.Any(beside => HasJump(centre.Predicted!, beside)) ? null : predicted;
    }

    private bool HasJump(double[] atCentre, double[] beside) =>
        criterion.Rows.Where((row, i) => row.IsShare && Math.Abs(beside[i] - atCentre[i]) > LargestChangeOfShare).Any();

    /// <summary>The model is asked only about the parameters that can change the group.</summary>
    private Tangents? TangentsOf(IHasTangents model, Scenario centre, ParameterSet[] nearby, SolveOptions options)
    {
        bool ChangesGroup(ParameterSet moved) =>
            predictor.Space.Free.Any(i =>
                moved.ValueAt(i) != centre.Parameters.ValueAt(i)
                && predictor.Model.Affects(moved.PathAt(i), centre.Group)
            );

        int[] asked = [.. Enumerable.Range(0, nearby.Length).Where(point => ChangesGroup(nearby[point]))];
        if (model.TangentsAt(centre, [.. asked.Select(point => nearby[point])], options) is not { } tangents)
            return null;
        MomentSet[] all = [.. nearby.Select(_ => tangents.AtCentre)];
        foreach (var (point, moments) in asked.Zip(tangents.Nearby))
            all[point] = moments;
        return tangents with { Nearby = all };
    }
}
