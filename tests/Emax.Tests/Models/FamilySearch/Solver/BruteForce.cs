using Emax.Models.FamilySearch;
using Emax.Native;

namespace Emax.Tests.FamilySearch;

/// <summary>A Bellman step as the model's equations state it, with none of the solver's shortcuts.</summary>
internal sealed class BruteForce(Household household, FamilySettings settings)
{
    private const int SearchSteps = 60;

    private readonly FamilyProblem problem = household.On(settings);

    /// <summary>Over every pair of events, the value of the best pair of options.</summary>
    public double[] Expectation(double[] values)
    {
        var expected = new double[values.Length];
        foreach (var (point, his, hers) in Couples.States(problem))
        {
            foreach (var hisEvent in EventsOf(household.Husband, his))
            {
                foreach (var herEvent in EventsOf(household.Wife, hers))
                {
                    double best = BestOf(hisEvent.Options, herEvent.Options, values, point);
                    expected[problem.Column(his, hers) + point] += hisEvent.Chance * herEvent.Chance * best;
                }
            }
        }
        return expected;
    }

    /// <summary>The value of a state under the best savings in any segment of the wealth grid.</summary>
    public double BestValue(double[] expected, int point, int his, int hers)
    {
        int column = problem.Column(his, hers);
        double resources = problem.Wealth[point] + problem.Income(his, hers);

        double ValueOfSaving(int segment, double weight)
        {
            double nextWealth = double.Lerp(problem.Wealth[segment], problem.Wealth[segment + 1], weight);
            double continuation = double.Lerp(expected[column + segment], expected[column + segment + 1], weight);
            double consumption = resources - nextWealth / problem.GrossInterest;
            return household.Utility.Of(consumption) + problem.Discount * continuation;
        }

        var segments = Enumerable.Range(0, problem.Points - 1);
        double best = segments.Max(segment => ConcaveMaximum(weight => ValueOfSaving(segment, weight)));
        return best + problem.Leisure(his, hers);
    }

    /// <summary>A ternary search over [0, 1]. A segment that is unaffordable from its start is not searched.</summary>
    private static double ConcaveMaximum(Func<double, double> value)
    {
        double low = 0;
        double high = 1;
        int steps = double.IsFinite(value(0)) ? SearchSteps : 0;
        for (int step = 0; step < steps; step++)
        {
            double left = (2 * low + high) / 3;
            double right = (low + 2 * high) / 3;
            if (value(left) < value(right))
                low = left;
            else
                high = right;
        }
        return Math.Max(value(low), value(1));
    }

    private double BestOf(int[] hisOptions, int[] herOptions, double[] values, int point) =>
        hisOptions.Max(his => herOptions.Max(hers => values[problem.Column(his, hers) + point]));

    /// <summary>A layoff, nothing, and each offer. Quitting, to job 0, is always an option.</summary>
    private IEnumerable<(double Chance, int[] Options)> EventsOf(Searcher spouse, int job)
    {
        double offerRate = job == 0 ? spouse.OfferRateNonemployed : spouse.OfferRateEmployed;
        double layoffRate = job == 0 ? 0 : spouse.LayoffRate;
        yield return (layoffRate, [0]);
        yield return (1 - offerRate - layoffRate, [0, job]);
        double[] offers = settings.Wages().OfferProbabilities(spouse.LogWageMean, spouse.LogWageSd);
        foreach (var (cell, chance) in offers.Index())
            yield return (offerRate * chance, [0, job, cell + 1]);
    }
}
