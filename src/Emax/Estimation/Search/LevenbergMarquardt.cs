using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Levenberg-Marquardt in a box: Gauss-Newton steps, damped until they lower the criterion. Math.NET's version cannot
/// step back from a point without a solution, nor leave a bound. A search that slows down starts afresh with better
/// derivatives, which see past a small kink, and ends only when the best of them give no more.
/// </summary>
internal abstract class LevenbergMarquardt(LocalSearch search, Trial start)
{
    private const int SlowIterationsToMoveOn = 2;

    /// <summary>What an iteration achieved.</summary>
    protected enum Result
    {
        Progress,
        Slow,
        Stuck,

        /// <summary>These derivatives promise nothing more of note, so only the best ones remain to be tried.</summary>
        Settled,
        Minimum,
    }

    protected LocalSearch Search => search;

    protected Trial Best { get; set; } = start;

    /// <summary>
    /// The ways to take the derivatives of the residuals, cheapest first. The first may change the rest.
    /// </summary>
    protected abstract Func<Trial, Matrix<double>>[] Stages { get; }

    public SearchEnd Minimise()
    {
        int stage = 0;
        int slowIterations = 0;
        Matrix<double>? jacobian = null;
        for (int iteration = 1; iteration <= search.Options.MaxIterations; iteration++)
        {
            jacobian = Stages[stage](Best);
            var result = Iterate(jacobian.Clone());
            search.Report(iteration, Best);

            slowIterations = result == Result.Progress ? 0 : slowIterations + 1;
            if (result == Result.Progress)
            {
                stage = 0;
            }
            else if (result != Result.Slow || slowIterations >= SlowIterationsToMoveOn)
            {
                stage = result == Result.Settled ? Math.Max(stage + 1, Stages.Length - 1) : stage + 1;
                StartAfresh();
            }
            if (result == Result.Minimum || stage == Stages.Length)
                return new(Best, iteration, Ending.Converged) { Jacobian = jacobian };
        }
        return new(Best, search.Options.MaxIterations, Ending.Limit);
    }

    /// <summary>A stage of finite differences. Without a size, steps are those that suit the model.</summary>
    protected Func<Trial, Matrix<double>> Differences(Stencil stencil, double? size = null) =>
        at => search.Objective.Jacobian(at, stencil, size);

    /// <summary>Moves <see cref="Best"/> downhill if it can. It may change the Jacobian.</summary>
    protected abstract Result Iterate(Matrix<double> jacobian);

    protected virtual void StartAfresh() { }
}
