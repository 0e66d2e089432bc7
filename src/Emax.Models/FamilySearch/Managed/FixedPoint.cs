using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The twin of fixed_point.c: value iteration for one household. As in modified policy iteration, a round chooses
/// savings once and then updates the values in several passes under that choice. Most months nothing happens to a
/// couple, so each pass also solves the "same jobs next month" part of the Bellman equation implicitly. With no passes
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
    private readonly double[] changes = new double[problem.Points];

    public emax_family_iteration Run(emax_family_iteration iteration)
    {
        for (iteration.rounds = 1; ; iteration.rounds++)
        {
            Expect();
            ChooseSavings();
            iteration.residual = Update(accelerated: iteration.passes > 0);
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
                Update(accelerated: true);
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
    private double Update(bool accelerated)
    {
        double[] steps = accelerated ? changes : residuals;
        double largest = 0;
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                largest = Math.Max(largest, FindResiduals(his, hers));
                if (accelerated)
                    FindChanges(his, hers);
                int column = problem.Column(his, hers);
                for (int point = 0; point < steps.Length; point++)
                    values[column + point] += steps[point];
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
    /// A couple that keeps its jobs meets the change in its own values again next month, so that
    /// change = residual + discount × chance of keeping both jobs × change at next month's wealth.
    /// One Gauss-Seidel sweep up in wealth and one down solve this nearly.
    /// </summary>
    private void FindChanges(int his, int hers)
    {
        int column = problem.Column(his, hers);
        double discountedKeep = problem.Discount * problem.Husband.Events[his].keep * problem.Wife.Events[hers].keep;
        Array.Clear(changes);
        for (int point = 0; point < changes.Length; point++)
            Relax(column, point, discountedKeep);
        for (int point = changes.Length - 2; point >= 0; point--)
            Relax(column, point, discountedKeep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int column, int point, double discountedKeep)
    {
        var (lower, upper, upperWeight) = NextWealth(column + point);
        double toLower = NobodyQuits(column + lower) ? discountedKeep * (1 - upperWeight) : 0;
        double toUpper = NobodyQuits(column + upper) ? discountedKeep * upperWeight : 0;

        // The point's own term is moved to the left side.
        changes[point] = 0;
        double rightSide = residuals[point] + toLower * changes[lower] + toUpper * changes[upper];
        double ownAsLower = lower == point ? toLower : 0;
        double ownAsUpper = upper == point ? toUpper : 0;
        changes[point] = rightSide / (1 - ownAsLower - ownAsUpper);
    }

    private bool NobodyQuits(int state) => values[state] >= afterQuits[state];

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
