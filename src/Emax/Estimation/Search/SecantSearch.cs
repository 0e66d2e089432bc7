using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Levenberg-Marquardt for so many parameters that a Jacobian costs as much as dozens of steps. Each Jacobian serves
/// several steps, and learns from each by the update of Schubert (1970), which is Broyden's but keeps zeros. So a
/// parameter of one group never seems to move another's moments.
/// </summary>
internal sealed class SecantSearch(LocalSearch search, Trial start)
{
    /// <summary>How far one step may go, in scales.</summary>
    private const double Reach = 0.5;

    /// <summary>As fractions of the largest curvature.</summary>
    private const double FirstDamping = 1e-3;
    private const double LeastDamping = 1e-14;

    private const int MostStepsPerJacobian = 16;
    private const int IdleStepsToMoveOn = 3;

    /// <summary>
    /// Steps are cheap beside a Jacobian, so they go on down to a gain of this share of the tolerance.
    /// </summary>
    private const double IdleShareOfTolerance = 0.25;

    /// <summary>A step that gains this fraction of the criterion is never idle.</summary>
    private const double UsefulGain = 0.0025;

    /// <summary>
    /// After steps that all failed, the derivatives are still fresh, and shorter steps are worth trying.
    /// </summary>
    private const int FailedStepsToEnd = 8;

    /// <summary>
    /// The gain ratio is the criterion's fall over the fall that was promised. Above this it is good.
    /// </summary>
    private const double GoodGain = 0.6;
    private const double PoorGain = 0.25;

    /// <summary>A trial this many times worse than the best lies too far off to be corrected.</summary>
    private const double WorstToCorrect = 3;

    private Trial best = start;
    private double damping = FirstDamping;

    public SearchEnd Minimise()
    {
        for (int iteration = 1; iteration <= search.Options.MaxIterations; iteration++)
        {
            var jacobian = JacobianAt(best);
            double before = best.Criterion;
            StepWith(jacobian.Clone());
            search.Report(iteration, best);
            if (search.IsNegligible(before, best.Criterion))
                return new(best, iteration, Ending.Converged) { Jacobian = jacobian };
        }
        return new(best, search.Options.MaxIterations, Ending.Limit);
    }

    /// <summary>
    /// Tangents would leave out the jumps of rough moments, and this search has no other derivatives.
    /// </summary>
    private Matrix<double> JacobianAt(Trial at)
    {
        var objective = search.Objective;
        var byTangents = objective.Steps.IsRough ? null : objective.TangentJacobian(at);
        return byTangents ?? objective.Jacobian(at, Stencil.OneSided, objective.Steps.Fine);
    }

    private static double DampingFactor(double gainRatio) =>
        gainRatio switch
        {
            > GoodGain => 0.4,
            > PoorGain => 1,
            > 0 => 2,
            _ => 4,
        };

    private static Vector<double> Change(double[] from, double[] to) =>
        Vector<double>.Build.Dense(to.Length, i => to[i] - from[i]);

    /// <summary>The change of the residuals that the Jacobian did not predict.</summary>
    private static Vector<double> Surprise(Matrix<double> jacobian, Trial from, Trial to) =>
        Change(from.Residuals, to.Residuals) - jacobian * Change(from.Point, to.Point);

    /// <summary>The least change of each row's nonzero entries that makes it predict a step.</summary>
    private static void Learn(Matrix<double> jacobian, Trial from, Trial to)
    {
        var step = Change(from.Point, to.Point);
        var surprise = Surprise(jacobian, from, to);
        for (int row = 0; row < jacobian.RowCount; row++)
        {
            var seen = step.MapIndexed((k, part) => jacobian[row, k] == 0 ? 0 : part);
            double squaredLength = seen.DotProduct(seen);
            if (squaredLength > 0)
                jacobian.SetRow(row, jacobian.Row(row) + surprise[row] / squaredLength * seen);
        }
    }

    private void StepWith(Matrix<double> jacobian)
    {
        var first = best;

        // The failures of a stale Jacobian say nothing against a fresh one, so it starts as the last success was made.
        double dampingOfLastSuccess = damping;
        int idleSteps = 0;
        for (int steps = 0; steps < MostStepsPerJacobian && jacobian.FrobeniusNorm() > 0; steps++)
        {
            double before = best.Criterion;
            double gainRatio = TryStep(jacobian);
            if (best.Criterion < before)
                dampingOfLastSuccess = damping;
            double leastGain = Math.Min(IdleShareOfTolerance * search.Options.Tolerance, UsefulGain);
            bool gainsLittle = before - best.Criterion <= leastGain * best.Criterion;

            // A short step that did as promised was only held back by the damping, which is now less.
            bool isIdle = gainsLittle && !(gainRatio > GoodGain);
            idleSteps = isIdle ? idleSteps + 1 : 0;
            if (idleSteps >= (best == first ? FailedStepsToEnd : IdleStepsToMoveOn))
                break;
        }
        damping = dampingOfLastSuccess;
    }

    /// <summary>Returns the gain ratio.</summary>
    private double TryStep(Matrix<double> jacobian)
    {
        var model = new LinearModel(search.Objective.Space, best, jacobian);
        var step = DampedStep(model);
        while (step.InfinityNorm() > Reach)
        {
            damping *= 2;
            step = DampedStep(model);
        }

        double promised = model.PromisedFall(step);
        var trial = search.Objective.At(model.PointAfter(step));
        bool fellShort = best.Criterion - trial.Criterion < PoorGain * promised;
        if (fellShort && trial.Criterion < WorstToCorrect * best.Criterion)
            trial = Corrected(trial, jacobian);

        double gainRatio = (best.Criterion - trial.Criterion) / promised;
        damping = Math.Max(LeastDamping, damping * DampingFactor(gainRatio));
        if (trial.Criterion < best.Criterion)
        {
            Learn(jacobian, best, trial);
            best = trial;
        }
        return gainRatio;
    }

    /// <summary>
    /// A step along a curved valley climbs its side. The same step is planned again, allowing for the surprise that it
    /// met, and the better of the two is kept.
    /// </summary>
    private Trial Corrected(Trial trial, Matrix<double> jacobian)
    {
        var residuals = Vector<double>.Build.Dense(best.Residuals) + Surprise(jacobian, best, trial);
        var model = new LinearModel(search.Objective.Space, best with { Residuals = [.. residuals] }, jacobian);
        var second = search.Objective.At(model.PointAfter(DampedStep(model)));
        return second.Criterion < trial.Criterion ? second : trial;
    }

    private Vector<double> DampedStep(LinearModel model) => model.Step(damping * model.LargestCurvature);
}
