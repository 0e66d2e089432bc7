using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The iterations for moments that are step functions, whose derivatives are noisy and dear. Steps are damped in the
/// parameters' own scales, which does not magnify a column that is only noise; several lengths are tried at once; and
/// one Jacobian serves for as long as it helps.
/// </summary>
internal sealed class RoughLevenbergMarquardt(LocalSearch search, Trial start) : LevenbergMarquardt(search, start)
{
    private const double LongestStep = 2;
    private const int LengthsPerRound = 4;
    private const int MostRounds = 8;
    private const int MostFailedRounds = 2;

    /// <summary>As a fraction of the largest curvature.</summary>
    private const double LeastDamping = 1e-6;

    protected override Func<Trial, Matrix<double>>[] Stages =>
        [Differences(Stencil.OneSided, 0.08), Differences(Stencil.OneSided, 0.2)];

    protected override Result Iterate(Matrix<double> jacobian)
    {
        double before = Best.Criterion;
        double longest = LongestStep;
        int failedRounds = 0;
        for (int round = 0; round < MostRounds && failedRounds < MostFailedRounds; round++)
        {
            if (jacobian.FrobeniusNorm() == 0)
                break;
            var model = new LinearModel(Search.Objective.Space, Best, jacobian);
            var steps = HalvingSteps(model, longest);
            var trial = Search.Objective.AtEach([.. steps.Select(model.PointAfter)]).MinBy(each => each.Criterion)!;
            if (trial.Criterion < Best.Criterion)
            {
                var taken = Vector<double>.Build.Dense(trial.Point) - Vector<double>.Build.Dense(Best.Point);
                jacobian = AfterBroydensUpdate(jacobian, taken, trial);
                Best = trial;
                longest = Math.Min(LongestStep, 2 * taken.L2Norm());
            }
            else
            {
                failedRounds++;
                longest = steps[^1].L2Norm() / 2;
            }
        }

        if (Best.Criterion == before)
            return Result.Stuck;
        return Search.IsNegligible(before, Best.Criterion) ? Result.Slow : Result.Progress;
    }

    private static List<Vector<double>> HalvingSteps(LinearModel model, double longest)
    {
        var steps = new List<Vector<double>>();
        while (steps.Count < LengthsPerRound)
        {
            steps.Add(model.StepWithin(longest, LeastDamping * model.LargestCurvature));
            longest = steps[^1].L2Norm() / 2;
        }
        return steps;
    }

    /// <summary>The least change that makes the Jacobian agree with the step just taken (Broyden 1965).</summary>
    private Matrix<double> AfterBroydensUpdate(Matrix<double> jacobian, Vector<double> taken, Trial trial)
    {
        bool hasPenalty = trial.Predicted!.Concat(Best.Predicted!).Any(double.IsNaN);
        if (hasPenalty)
            return jacobian;
        var change = Vector<double>.Build.Dense(trial.Residuals) - Vector<double>.Build.Dense(Best.Residuals);
        return jacobian + (change - jacobian * taken).OuterProduct(taken) / (taken * taken);
    }
}
