using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The iterations for smooth moments: one step each, with the scaling of Moré (1978).</summary>
internal sealed class SmoothLevenbergMarquardt(LocalSearch search, Trial start) : LevenbergMarquardt(search, start)
{
    private const double MiddleDerivativeStep = 3e-3;

    /// <summary>How far a step may go, in scales, until the linear model has proved itself.</summary>
    private const double UsualReach = 1;
    private const double ReachGrowth = 4;

    private const double FirstDamping = 1e-4;
    private const double LeastDamping = 1e-16;
    private const double DampingGrowth = 4;
    private const int MostTries = 14;
    private const int FewTries = 2;

    /// <summary>
    /// The gain ratio is the criterion's fall over the fall that was promised. Above this it is good.
    /// </summary>
    private const double GoodGain = 0.75;
    private const double PoorGain = 0.25;
    private const double ExactGainTolerance = 0.01;

    /// <summary>The longest that each column of the Jacobian has been.</summary>
    private readonly double[] columnLengths = new double[start.Point.Length];

    private double damping = FirstDamping;
    private double reach = UsualReach;

    /// <summary>
    /// Tangents see only as far as the next kink, and a search by them tends to end on one. So it goes on through every
    /// wider stage, of which it has one more.
    /// </summary>
    private bool usedTangents;

    protected override Func<Trial, Matrix<double>>[] Stages =>
        [
            FirstStage,
            .. MiddleStencils.Select(stencil => Differences(stencil, MiddleDerivativeStep)),
            Differences(Stencil.Central),
        ];

    private Stencil[] MiddleStencils
    {
        get
        {
            if (!Search.Objective.Steps.IsSmooth)
                return [];
            return usedTangents ? [Stencil.OneSided, Stencil.Central] : [Stencil.OneSided];
        }
    }

    /// <summary>A shorter step is lost in rounding, or among the solver's own small jumps.</summary>
    private double ShortestStep => Search.Objective.Steps.IsSmooth ? 1e-14 : 1e-4;

    protected override void StartAfresh() => damping = FirstDamping;

    protected override Result Iterate(Matrix<double> jacobian)
    {
        double[] inverseLengths = UpdateInverseLengths(jacobian);
        HoldAtBounds(jacobian);
        var model = new LinearModel(Search.Objective.Space, Best, jacobian, inverseLengths);
        if (IsRounding(model.AttainableFall))
        {
            // A column of zeros may only mean that its step was too small to show.
            return columnLengths.Contains(0) ? Result.Stuck : Result.Minimum;
        }

        bool promisesLittle = Search.IsNegligible(Best.Criterion, Best.Criterion - model.AttainableFall);
        var result = TrySteps(model, promisesLittle ? FewTries : MostTries);
        if (!promisesLittle || result == Result.Progress)
            return result;
        return usedTangents ? Result.Stuck : Result.Settled;
    }

    private Matrix<double> FirstStage(Trial at)
    {
        var objective = Search.Objective;
        var byTangents = objective.TangentJacobian(at);
        usedTangents = byTangents is not null;
        return byTangents ?? objective.Jacobian(at, Stencil.OneSided, objective.Steps.Fine);
    }

    private Result TrySteps(LinearModel model, int mostTries)
    {
        double longest = reach;
        for (int tries = 0; tries < mostTries; tries++)
        {
            var step = StepWithin(longest, model);
            double length = step.InfinityNorm();
            if (length <= ShortestStep || double.IsNaN(length))
                break;
            var trial = Search.Objective.At(model.PointAfter(step));
            if (trial.Criterion < Best.Criterion)
                return Accept(trial, step, model);

            // Shorter steps would promise less still, and each try costs a solve.
            double promised = Math.Abs(model.PromisedFall(step));
            if (tries + 1 >= FewTries && Search.IsNegligible(Best.Criterion, Best.Criterion - promised))
                break;

            // Little damping hardly changes a step, which would then fail again.
            longest = length / 2;
        }
        return Result.Stuck;
    }

    private static double DampingFactor(double gainRatio, bool modelIsLinear)
    {
        if (modelIsLinear)
            return 0.02;
        return gainRatio switch
        {
            > GoodGain => 0.15,
            > PoorGain => 0.5,
            _ => 2,
        };
    }

    private bool IsRounding(double fall)
    {
        const double ShareOfTolerance = 1e-10;
        const double AtPerfectFit = 1e-24;
        return fall <= ShareOfTolerance * Search.Options.Tolerance * Best.Criterion + AtPerfectFit;
    }

    /// <summary>Moré's scaling, under which the damping holds all coordinates back alike.</summary>
    private double[] UpdateInverseLengths(Matrix<double> jacobian)
    {
        for (int k = 0; k < columnLengths.Length; k++)
            columnLengths[k] = Math.Max(columnLengths[k], jacobian.Column(k).L2Norm());

        // Without a floor, a parameter that the moments hardly see would be sent far off for nothing.
        double median = columnLengths.Order().ElementAt(columnLengths.Length / 2);
        double floor = Math.Max(1e-150, 0.1 * median);
        return Array.ConvertAll(columnLengths, length => 1 / Math.Max(length, floor));
    }

    /// <summary>A coordinate at a bound stays there while the way down leads out of the box.</summary>
    private void HoldAtBounds(Matrix<double> jacobian)
    {
        const double Touching = 1e-12;
        var gradient = jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(Best.Residuals));
        foreach (var (k, coordinate) in Search.Objective.Space.Coordinates.Index())
        {
            double roomDownhill = gradient[k] > 0 ? Best.Point[k] - coordinate.Lower : coordinate.Upper - Best.Point[k];
            if (roomDownhill <= Touching)
                jacobian.ClearColumn(k);
        }
    }

    private Vector<double> StepWithin(double longest, LinearModel model)
    {
        var step = model.Step(damping);
        while (step.InfinityNorm() > longest)
        {
            damping *= DampingGrowth;
            step = model.Step(damping);
        }
        return step;
    }

    private Result Accept(Trial trial, Vector<double> step, LinearModel model)
    {
        double gainRatio = (Best.Criterion - trial.Criterion) / model.PromisedFall(step);
        bool isNegligible = Search.IsNegligible(Best.Criterion, trial.Criterion);
        bool wasHeldBack = step.InfinityNorm() > reach / ReachGrowth;
        bool fellAsPromised = Math.Abs(gainRatio - 1) < ExactGainTolerance;

        // Where the linear model holds, a start may be any number of scales from the optimum.
        bool modelIsLinear = fellAsPromised || (isNegligible && wasHeldBack && gainRatio > GoodGain);
        Best = trial;
        reach = modelIsLinear ? ReachGrowth * reach : UsualReach;
        damping = Math.Max(LeastDamping, damping * DampingFactor(gainRatio, modelIsLinear));

        bool isGatheringSpeed = modelIsLinear && wasHeldBack;
        return isNegligible && !isGatheringSpeed ? Result.Slow : Result.Progress;
    }
}
