namespace Emax;

/// <summary>Where a local search ended.</summary>
internal sealed record SearchEnd(Trial Best, int Iterations, bool Converged);

/// <summary>What the local searches share: their settings, and how they report an iteration.</summary>
internal sealed record LocalSearch(Objective Objective, EstimationOptions Options, string Task)
{
    public SearchEnd From(Trial start) => Options.Method switch
    {
        SearchMethod.Powell => Powell.Minimise(this, start),
        SearchMethod.NelderMead => NelderMead.Minimise(this, start),
        _ => LevenbergMarquardt.Minimise(this, start),
    };

    public void Report(int iteration, Trial best) =>
        Objective.Run.OnProgress?.Invoke(new(Task, iteration, Options.MaxIterations, $"criterion {Text.Number(best.Criterion)}"));

    public bool IsNegligible(double before, double after) => before - after <= Options.Tolerance * after + 1e-20;

    /// <summary>The trial at the nearest point of the box.</summary>
    public Trial Inside(IList<double> point) => Objective.At(Objective.Space.Clamp(point));
}
