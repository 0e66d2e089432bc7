using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The twin of fixed_point.c: value iteration for one household. As in modified policy iteration, a round chooses
/// savings once and then updates the values in several passes under that choice. Most months nothing happens to a
/// couple, so each pass also solves the "no event next month" part of the Bellman equation implicitly. With no passes
/// asked for, a round is one plain Bellman step.
/// </summary>
internal sealed class FixedPoint(FamilyProblem problem, double[] values, double[] savings)
{
    // These are tables over all states.
    private readonly double[] consumptionUtility = new double[problem.TableLength];
    private readonly double[] afterQuits = new double[problem.TableLength];
    private readonly double[] overHerEvent = new double[problem.TableLength];
    private readonly double[] expected = new double[problem.TableLength];

    // These are by wealth point, for the pair of jobs that is being updated.
    private readonly double[] residuals = new double[problem.Points];
    private readonly double[] leadsOverQuitting = new double[problem.Points];
    private readonly double[] gains = new double[problem.Points];
    private readonly double[] changes = new double[problem.Points];

    public emax_family_iteration Run(emax_family_iteration iteration)
    {
        var pace = new Pace(problem.Discount, iteration.tolerance);
        for (iteration.rounds = 1; ; iteration.rounds++)
        {
            Expect();
            ChooseSavings();
            iteration.residual = Update(accelerated: iteration.passes > 0, step: 1);
            if (iteration.residual < iteration.tolerance)
            {
                // The savings that are handed back must be the best against the final values.
                Expect();
                ChooseSavings();
                return iteration;
            }
            if (iteration.rounds == iteration.most_rounds || !double.IsFinite(iteration.residual))
                return iteration;
            for (int pass = 1; pass < iteration.passes; pass++)
            {
                Expect();
                pace.NoteResidual(Update(accelerated: true, pace.NextStep(pass)));
                if (pace.EndsRound(pass, iteration.residual))
                    break;
            }
        }
    }

    /// <summary>
    /// The exact expectation over both spouses' events. They are independent, so it is taken over hers and then his.
    /// </summary>
    public double[] Expect()
    {
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
                ChooseQuits(his, hers);
        }
        for (int his = 0; his < problem.Jobs; his++)
            AverageOverEvent(JobAxis.OfWife(problem, his), afterQuits, overHerEvent);
        for (int hers = 0; hers < problem.Jobs; hers++)
            AverageOverEvent(JobAxis.OfHusband(problem, hers), overHerEvent, expected);
        return expected;
    }

    private void ChooseQuits(int his, int hers)
    {
        int bothStay = problem.Column(his, hers);
        int sheQuits = problem.Column(his, 0);
        int heQuits = problem.Column(0, hers);
        int bothQuit = problem.Column(0, 0);
        for (int point = 0; point < problem.Points; point++)
        {
            double ifHeStays = Math.Max(values[bothStay + point], values[sheQuits + point]);
            double ifHeQuits = Math.Max(values[heQuits + point], values[bothQuit + point]);
            afterQuits[bothStay + point] = Math.Max(ifHeStays, ifHeQuits);
        }
    }

    /// <summary>Value rises with the wage, so only better offers count: a running total from the top job.</summary>
    private void AverageOverEvent(JobAxis axis, double[] from, double[] to)
    {
        var betterOffers = new double[problem.Points];
        int nonemployed = axis.Column(0);
        for (int job = problem.Jobs - 1; job >= 0; job--)
        {
            var chance = axis.Events[job];
            int column = axis.Column(job);
            for (int point = 0; point < betterOffers.Length; point++)
            {
                to[column + point] =
                    chance.lose * from[nonemployed + point]
                    + chance.keep * from[column + point]
                    + chance.search * betterOffers[point];
                betterOffers[point] += chance.offered * from[column + point];
            }
        }
    }

    private void ChooseSavings()
    {
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                int column = problem.Column(his, hers);
                SavingsStep.Choose(
                    problem,
                    problem.Income(his, hers),
                    expected.AsSpan(column, problem.Points),
                    savings.AsSpan(column, problem.Points),
                    consumptionUtility.AsSpan(column, problem.Points)
                );
            }
        }
    }

    /// <summary>Returns the largest residual before the update.</summary>
    private double Update(bool accelerated, double step)
    {
        double[] direction = accelerated ? changes : residuals;
        double largest = 0;
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                largest = Math.Max(largest, FindResiduals(his, hers));
                if (accelerated)
                    FindChanges(his, hers);
                int column = problem.Column(his, hers);
                for (int point = 0; point < direction.Length; point++)
                    values[column + point] += step * direction[point];
            }
        }
        return largest;
    }

    /// <summary>What a Bellman step under the chosen savings would add to each value. Returns the largest.</summary>
    private double FindResiduals(int his, int hers)
    {
        int column = problem.Column(his, hers);
        double leisure = problem.Leisure(his, hers);
        double largest = 0;
        for (int point = 0; point < residuals.Length; point++)
        {
            var (lower, upper, upperWeight) = NextWealth(column + point);
            double continuation = double.Lerp(expected[column + lower], expected[column + upper], upperWeight);
            double stepped = consumptionUtility[column + point] + leisure + problem.Discount * continuation;
            residuals[point] = stepped - values[column + point];
            largest = Math.Max(largest, Math.Abs(residuals[point]));
        }
        return largest;
    }

    /// <summary>
    /// A couple without events meets the change in its own values again next month, unless it then quits. So
    /// change = residual + discount × chance of no event × gain at next month's wealth,
    /// where the gain is the change in the better of keeping the jobs and quitting. One Gauss-Seidel sweep up in wealth
    /// and one down solve this nearly. They choose quits anew as they go; if those were held, the wealth at which
    /// a spouse quits would move by only one point a pass.
    /// </summary>
    private void FindChanges(int his, int hers)
    {
        int column = problem.Column(his, hers);
        double calm = problem.Discount * problem.Husband.Events[his].keep * problem.Wife.Events[hers].keep;
        for (int point = 0; point < gains.Length; point++)
            leadsOverQuitting[point] = values[column + point] - ValueOfQuitting(his, hers, point);

        Array.Clear(gains);
        for (int point = 0; point < gains.Length; point++)
            Relax(column, point, calm);
        for (int point = gains.Length - 2; point >= 0; point--)
            Relax(column, point, calm);

        for (int point = 0; point < changes.Length; point++)
        {
            var (lower, upper, upperWeight) = NextWealth(column + point);
            changes[point] = residuals[point] + calm * double.Lerp(gains[lower], gains[upper], upperWeight);
        }
    }

    /// <summary>The best that a couple can do with fewer jobs than it has.</summary>
    private double ValueOfQuitting(int his, int hers, int point)
    {
        double ifSheQuits = hers > 0 ? afterQuits[problem.Column(his, 0) + point] : double.NegativeInfinity;
        double ifHeQuits = his > 0 ? afterQuits[problem.Column(0, hers) + point] : double.NegativeInfinity;
        return Math.Max(ifSheQuits, ifHeQuits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int column, int point, double calm)
    {
        var (lower, upper, upperWeight) = NextWealth(column + point);
        double toLower = calm * (1 - upperWeight);
        double toUpper = calm * upperWeight;
        double lead = leadsOverQuitting[point];

        // The point's own term is moved to the left side.
        gains[point] = 0;
        double rightSide = residuals[point] + Math.Min(lead, 0) + toLower * gains[lower] + toUpper * gains[upper];
        double ownAsLower = lower == point ? toLower : 0;
        double ownAsUpper = upper == point ? toUpper : 0;
        double ifKeeping = rightSide / (1 - ownAsLower - ownAsUpper);
        double ifQuitting = -Math.Max(lead, 0);
        gains[point] = Math.Max(ifKeeping, ifQuitting);
    }

    /// <summary>The two wealth points between which a state's savings lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Lower, int Upper, double UpperWeight) NextWealth(int state)
    {
        double position = savings[state];
        int lower = (int)position;
        int upper = Math.Min(lower + 1, problem.Points - 1);
        return (lower, upper, position - lower);
    }
}
