using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Emax;

/// <summary>Math.NET's simplex, restarted until a restart gains nothing, since a simplex can collapse short of the minimum.</summary>
internal static class NelderMead
{
    private const double FirstStep = 0.2;

    /// <summary>An iteration is counted as this many solves per dimension, about what one of Powell's costs.</summary>
    private const int SolvesPerDimension = 8;

    public static SearchEnd Minimise(LocalSearch search, Trial start)
    {
        var (best, space) = (start, search.Objective.Space);
        long solves = 0, perIteration = SolvesPerDimension * (space.Dimensions + 1), budget = perIteration * search.Options.MaxIterations;

        double Criterion(Vector<double> point)
        {
            if (solves == budget)
                throw new MaximumIterationsException("The budget of solves is spent.");
            var trial = search.Inside(point);
            best = trial.Criterion < best.Criterion ? trial : best;
            if (++solves % perIteration == 0)
                search.Report((int)(solves / perIteration), best);
            // Outside the box the criterion would be flat, and the simplex would not find its way back.
            return Math.Min(trial.Criterion, 1e100) * (1 + (point - Vector<double>.Build.Dense(trial.Point)).L1Norm());
        }

        try
        {
            for (double before = double.PositiveInfinity; !search.IsNegligible(before, best.Criterion);)
            {
                before = best.Criterion;
                var steps = Vector<double>.Build.Dense(space.Dimensions, k => best.Point[k] + FirstStep <= space.Coordinates[k].Upper ? FirstStep : -FirstStep);
                NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Criterion), Vector<double>.Build.DenseOfArray(best.Point), steps, search.Options.Tolerance / 100, int.MaxValue);
            }
            return new(best, (int)((solves + perIteration - 1) / perIteration), Ending.Converged);
        }
        catch (MaximumIterationsException)
        {
            return new(best, search.Options.MaxIterations, Ending.Limit);
        }
    }
}
