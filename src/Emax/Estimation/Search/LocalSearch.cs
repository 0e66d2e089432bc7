using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Why a search ended.</summary>
internal enum Ending
{
    Converged,

    /// <summary>It used all its iterations.</summary>
    Limit,

    /// <summary>It found no way down, although the derivatives show that the minimum is much lower.</summary>
    Stalled,
}

/// <summary>Where a local search ended.</summary>
internal sealed record SearchEnd(Trial Best, int Iterations, Ending Ending)
{
    /// <summary>The derivatives of the residuals in its last iteration, if it took any.</summary>
    public Matrix<double>? Jacobian { get; init; }
}

/// <summary>What the local searches share: their settings, and how they report an iteration.</summary>
internal sealed record LocalSearch(Objective Objective, EstimationOptions Options, string Task)
{
    /// <summary>A fall of the criterion that is rounding even where the criterion is zero.</summary>
    private const double LeastFall = 1e-20;

    /// <summary>Shared by the searches of one set of groups.</summary>
    public BestPoints BestPoints { get; init; } = new();

    public SearchEnd From(Trial start) =>
        Options.Method switch
        {
            SearchMethod.Powell => Powell.Minimise(this, start),
            SearchMethod.NelderMead => NelderMead.Minimise(this, start),
            SearchMethod.Secant => new SecantSearch(this, start).Minimise(),
            _ when Objective.Steps.IsRough => new RoughLevenbergMarquardt(this, start).Minimise(),
            _ => new SmoothLevenbergMarquardt(this, start).Minimise(),
        };

    public LocalSearch Named(string part) => this with { Task = $"{Task}, {part}" };

    public void Report(int iteration, Trial best)
    {
        BestPoints.Offer(Objective, best);
        string detail = $"criterion {Text.Number(best.Criterion)}";
        Objective.Run.OnProgress?.Invoke(new(Task, iteration, Options.MaxIterations, detail));
    }

    public bool IsNegligible(double before, double after) => before - after <= Options.Tolerance * after + LeastFall;

    /// <summary>The trial at the nearest point of the box.</summary>
    public Trial Inside(IList<double> point) => Objective.At(Objective.Space.Clamp(point));
}

/// <summary>
/// Keeps each new best point in the checkpoint, as its criterion and then every parameter. A later release computes
/// other moments and so cannot replay the search, but it can go on from these.
/// </summary>
internal sealed class BestPoints
{
    private double lowest = double.PositiveInfinity;
    private int count;

    public void Offer(Objective objective, Trial trial)
    {
        if (objective.Run.Checkpoint is not { } checkpoint || !(trial.Criterion < lowest))
            return;
        lowest = trial.Criterion;
        checkpoint.Store(
            $"best/{objective.Groups[0]}/{count++}",
            [lowest, .. objective.Space.At(trial.Point).ToStored()]
        );
    }
}
