using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Emax;

/// <summary>
/// Math.NET's simplex (Nelder and Mead 1965), restarted until a restart gains nothing, since a simplex can collapse
/// short of the minimum.
/// </summary>
internal sealed class NelderMead(LocalSearch search, Trial start)
{
    private const double FirstStep = 0.2;

    /// <summary>An iteration is counted as this many solves per dimension, about what one of Powell's costs.</summary>
    private const int SolvesPerDimension = 8;

    /// <summary>One simplex runs to this many times the precision that ends the restarts.</summary>
    private const int ExtraPrecision = 100;

    /// <summary>Stands for a point without a solution, since the simplex cannot compare infinities.</summary>
    private const double LargestCriterion = 1e100;

    private readonly long solvesPerIteration = SolvesPerDimension * (start.Point.Length + 1);

    private Trial best = start;
    private long solves;

    public static SearchEnd Minimise(LocalSearch search, Trial start) => new NelderMead(search, start).Run();

    private SearchEnd Run()
    {
        try
        {
            double before = double.PositiveInfinity;
            while (!search.IsNegligible(before, best.Criterion))
            {
                before = best.Criterion;
                RunSimplex();
            }
            int iterationsBegun = (int)((solves + solvesPerIteration - 1) / solvesPerIteration);
            return new(best, iterationsBegun, Ending.Converged);
        }
        catch (MaximumIterationsException)
        {
            return new(best, search.Options.MaxIterations, Ending.Limit);
        }
    }

    private void RunSimplex()
    {
        var coordinates = search.Objective.Space.Coordinates;
        double StepInto(int k) => best.Point[k] + FirstStep <= coordinates[k].Upper ? FirstStep : -FirstStep;
        NelderMeadSimplex.Minimum(
            ObjectiveFunction.Value(Criterion),
            Vector<double>.Build.DenseOfArray(best.Point),
            Vector<double>.Build.Dense(coordinates.Count, StepInto),
            search.Options.Tolerance / ExtraPrecision,
            maximumIterations: int.MaxValue
        );
    }

    private double Criterion(Vector<double> point)
    {
        if (solves == solvesPerIteration * search.Options.MaxIterations)
            throw new MaximumIterationsException("The budget of solves is spent.");
        var trial = search.Inside(point);
        if (trial.Criterion < best.Criterion)
            best = trial;
        solves++;
        if (solves % solvesPerIteration == 0)
            search.Report((int)(solves / solvesPerIteration), best);

        // Outside the box the criterion would be flat, and the simplex would not find its way back.
        double distanceOutside = (point - Vector<double>.Build.Dense(trial.Point)).L1Norm();
        return Math.Min(trial.Criterion, LargestCriterion) * (1 + distanceOutside);
    }
}
