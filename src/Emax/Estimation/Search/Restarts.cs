namespace Emax;

/// <summary>
/// Doubts the end of a search. A fit much worse than sampling noise explains may be a plateau or a local minimum, so
/// the search starts again from far points, for as long as that helps. An end from which the derivatives still point
/// steeply down is a stall.
/// </summary>
internal static class Restarts
{
    private const int MostRestarts = 6;

    /// <summary>A criterion above this multiple of its expected value is a poor fit.</summary>
    private const double PoorFit = 1.5;

    /// <summary>
    /// A stall is an end from which a step of this length, in scales, promises that fraction of the criterion.
    /// </summary>
    private const double StallReach = 0.25;
    private const double StallFall = 0.2;

    /// <summary>How far each coordinate is moved, in scales, to look for lower ground.</summary>
    private static readonly double[] ProbeDistances = [-4, -2, -0.75, 0.75, 2, 4];

    public static SearchEnd Confirm(LocalSearch search, SearchEnd end)
    {
        for (int restart = 1; restart <= MostRestarts && search.Options.Restarts && IsDoubtful(search, end); restart++)
        {
            var probe = BestProbe(search.Objective, end.Best);
            if (probe is null || search.IsNegligible(end.Best.Criterion, probe.Criterion))
                break;
            var again = search.Named($"restart {restart}").From(probe);
            end = again with { Iterations = end.Iterations + again.Iterations };
        }
        return end.Ending == Ending.Converged && IsStall(search.Objective, end)
            ? end with
            {
                Ending = Ending.Stalled,
            }
            : end;
    }

    private static bool IsDoubtful(LocalSearch search, SearchEnd end)
    {
        // The probes cost six Jacobians, which the secant method is chosen to save. So only a plateau is worth them.
        bool isOnPlateau = end.Jacobian?.ColumnNorms(2).Minimum() == 0;
        if (search.Options.Method == SearchMethod.Secant && !isOnPlateau)
            return false;

        double expected = search.Objective.Criterion.ExpectedAt(end.Best.Predicted!) ?? 0;
        return end.Ending == Ending.Converged && end.Best.Criterion > PoorFit * expected;
    }

    private static Trial? BestProbe(Objective objective, Trial end)
    {
        var points =
            from k in Enumerable.Range(0, objective.Space.Dimensions)
            from distance in ProbeDistances
            select objective.Space.Clamp(ParameterSpace.Moved(end.Point, k, distance));
        return objective.Around(end.Point, [.. points]).MinBy(trial => trial.Criterion);
    }

    private static bool IsStall(Objective objective, SearchEnd end)
    {
        const double LeastDamping = 1e-8;
        var jacobian = end.Jacobian ?? objective.Jacobian(end.Best, Stencil.Central);
        if (jacobian.FrobeniusNorm() == 0)
            return false;
        var model = new LinearModel(objective.Space, end.Best, jacobian);
        var step = model.StepWithin(StallReach, LeastDamping * model.LargestCurvature);

        // Nearer than the derivatives' own steps, the minimum cannot be told from the end.
        bool isResolved = step.Zip(objective.StepsAt(end.Best)).Any(pair => Math.Abs(pair.First) > pair.Second);
        return isResolved && model.PromisedFall(step) > StallFall * end.Best.Criterion;
    }
}
