using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Adds to the expected values, or to their slopes, what the last step's change would add up to over all later steps,
/// were the rules to stay as they are. That is a linear system in the chances of the moves.
/// </summary>
/// <param name="solver">Has the life.</param>
/// <param name="rules">Those that the last step found.</param>
/// <param name="before">The expected values and slopes before that step.</param>
/// <param name="after">Those after it, which are corrected in place.</param>
/// <param name="livedSlopes">The slopes of the rules' values.</param>
internal sealed class NewtonCorrection(
    PeriodSolver solver,
    Rules rules,
    Curves before,
    Curves after,
    Memory<double> livedSlopes
)
{
    private const double Tolerance = 1e-5;

    /// <summary>The log of a slope is corrected by at most this much at a time.</summary>
    private const double LargestLogChange = 2;

    private readonly Gmres gmres = new(solver.TableLength);
    private readonly RowShape shape = solver.Life.Shape;
    private readonly double[] lived = new double[solver.TableLength];
    private readonly double[] unusedValues = new double[solver.TableLength];

    /// <summary>A change of next period's values is passed on at the discount factor.</summary>
    public void OfValues()
    {
        var (earlier, now) = (before.Values.ToArray(), after.Values.ToArray());
        double[] weights =
        [
            .. now.Select((value, at) => IsPoint(at) && Math.Min(value, earlier[at]) > Rules.Infeasible ? 1 : 0),
        ];
        double[] totals = SumOverSteps(
            [.. now.Select((value, at) => value - earlier[at])],
            at => StateAt(at).discount,
            weights
        );
        foreach (var (at, total) in totals.Index().Where(entry => weights[entry.Index] > 0))
            after.Values.Span[at] = earlier[at] + total;
    }

    /// <summary>
    /// By the Euler equation, a relative change of next period's slopes is passed on by the share of a further dollar
    /// that is saved.
    /// </summary>
    public void OfSlopes()
    {
        var (earlier, now) = (before.Slopes.ToArray(), after.Slopes.ToArray());
        double[] weights =
        [
            .. now.Select((slope, at) => IsPoint(at) && Math.Min(slope, earlier[at]) > 0 ? 1 / slope : 0),
        ];
        double[] changes = [.. now.Select((slope, at) => Math.Log(slope / earlier[at]))];
        double[] totals = SumOverSteps(changes, at => livedSlopes.Span[at] * SavedShare(at), weights);
        foreach (var (at, total) in totals.Index().Where(entry => weights[entry.Index] > 0))
            after.Slopes.Span[at] =
                now[at] * Math.Exp(Math.Clamp(total - changes[at], -LargestLogChange, LargestLogChange));
    }

    private bool IsPoint(int at) => at % shape.Stride < shape.Points;

    private emax_custom_state StateAt(int at) => rules.Stage.States[at / shape.Stride];

    /// <summary>
    /// The lesser of the shares to the two neighbouring points, so that a jump of savings does not count.
    /// </summary>
    private double SavedShare(int at)
    {
        int point = at % shape.Stride;
        double ShareTo(int step) =>
            point + step < StateAt(at).first_point || point + step == shape.Points
                ? double.PositiveInfinity
                : (rules.Savings.Span[at + step] - rules.Savings.Span[at])
                    / (rules.Stage.Now[point + step] - rules.Stage.Now[point]);

        const double Most = 1 - 1e-6;
        return Math.Clamp(Math.Min(ShareTo(-1), ShareTo(1)) / solver.Life.Tastes.GrossInterest, 0, Most);
    }

    /// <summary>
    /// Solves total = change + weight × E[factor × next period's total], wherever the weight is not zero.
    /// </summary>
    private double[] SumOverSteps(double[] changes, Func<int, double> factorAt, double[] weights)
    {
        Lottery[] lotteries = [.. changes.Select((_, at) => IsPoint(at) ? LotteryAt(at, factorAt(at)) : default)];

        // The kernel averages slopes by the chances of the choices, which is the expectation that is needed.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Multiply(double[] totals, double[] result)
        {
            for (int at = 0; at < lotteries.Length; at++)
            {
                var (lower, ofLower, ofUpper) = lotteries[at];
                lived[at] = ofLower * totals[lower] + (ofUpper > 0 ? ofUpper * totals[lower + 1] : 0);
            }
            solver.Expect(rules.Stage, new(rules.Values, lived), new(unusedValues, result));
            for (int at = 0; at < result.Length; at++)
                result[at] = weights[at] > 0 ? totals[at] - weights[at] * result[at] : 0;
        }
        return gmres.Solve(Multiply, [.. changes.Select((change, at) => weights[at] > 0 ? change : 0)], Tolerance);
    }

    private Lottery LotteryAt(int at, double factor)
    {
        if (shape.Points == 1)
            return new(at, factor, 0);
        var next = rules.Stage.Next;
        var (point, weight) = next.Locate(Math.Max(next[StateAt(at).first_choice], rules.Savings.Span[at]));
        return new(at - at % shape.Stride + point, factor * (1 - weight), factor * weight);
    }

    private readonly record struct Lottery(int Lower, double OfLower, double OfUpper);
}
