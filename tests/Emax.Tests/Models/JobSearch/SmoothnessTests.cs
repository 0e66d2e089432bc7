using CsCheck;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The continuous method's moments have no jumps in the parameters.</summary>
public class SmoothnessTests
{
    /// <summary>
    /// An estimate of the one-type model beside which low earners at the borrowing limit start to save.
    /// </summary>
    private static readonly (string, double)[] BesideAThreshold =
    [
        ("offer_rate_unemployed", 0.5605950728432382),
        ("offer_rate_employed", 0.2874566790267018),
        ("layoff_rate", 0.08848883393551951),
        ("layoff_trend", -0.015017181175875832),
        ("log_wage_mean", 7.623083053804715),
        ("log_wage_sd", 0.4861760780072647),
        ("wage_growth", 0.008585591286682228),
        ("log_wealth_mean", 8.60427642628416),
        ("log_wealth_sd", 1.001322236330015),
        ("risk_aversion", 1.5),
        ("work_disutility", 0.002),
    ];

    private static readonly JobSearchSettings Wide = new() { WealthMax = 120_000 };

    [Test]
    public void The_quit_share_moves_evenly_where_low_earners_start_to_save(
        [Values(Backend.Native, Backend.Managed)] Backend backend
    )
    {
        double QuitShare(double offerRate)
        {
            (string, double)[] changes = [.. BesideAThreshold, ("offer_rate_unemployed", offerRate)];
            var model = Workers.OneType(Wide, Engine.For(backend), changes);
            return model.Moments()["all", "separation_reason", 2, "quit"];
        }

        double[] shares = [.. Enumerable.Range(0, 6).Select(step => QuitShare(0.560295 + 0.00005 * step))];
        double[] changes = [.. shares.Zip(shares.Skip(1), (before, after) => after - before)];
        Assert.That(changes, Has.All.EqualTo(changes.Average()).Within(10).Percent);
    }

    /// <summary>
    /// A jump keeps its size however closely it is bracketed, while the second difference at a kink halves with the
    /// step.
    /// </summary>
    [Test]
    public void Second_differences_vanish_with_the_step_along_random_directions()
    {
        var pointsAndDirections = Gen.Double[-1, 1].Array[2 * BesideAThreshold.Length];
        Compare.ForAll(pointsAndDirections, 12, draws =>
        {
            double[] MomentsAt(double distance)
            {
                (string, double) Moved((string Name, double Value) parameter, int index)
                {
                    double reach = parameter.Name.EndsWith("_mean", StringComparison.Ordinal) ? 0.02 : 0.3;
                    double shift = draws[2 * index] + 0.1 * distance * draws[2 * index + 1];
                    return (parameter.Name, parameter.Value * (1 + reach * shift));
                }

                var moments = Workers.OneType(Wide, [.. BesideAThreshold.Select(Moved)]).Moments();
                return [.. moments.Select(moment => moment.IsShare ? moment.Value.Value : moment.Value.Value / 10_000)];
            }

            var (first, last) = ZoomInOnTheSharpestBend(MomentsAt, rounds: 6);
            Assert.That(first, Is.Positive);
            Assert.That(last, Is.LessThan(first / 100));
        });
    }

    /// <summary>
    /// The largest second difference on [0, 1] in 16 steps, and that left after each round has made the steps around it
    /// four times shorter.
    /// </summary>
    private static (double First, double Last) ZoomInOnTheSharpestBend(Func<double, double[]> moments, int rounds)
    {
        var (first, centre) = SharpestBend(moments, 0, 1.0 / 16, 16);
        double last = first,
            step = 1.0 / 16;
        for (int round = 0; round < rounds; round++)
        {
            (last, centre) = SharpestBend(moments, centre - step, step / 4, 8);
            step /= 4;
        }
        return (first, last);
    }

    private static (double Size, double Place) SharpestBend(
        Func<double, double[]> moments,
        double from,
        double step,
        int steps
    )
    {
        double[][] values = [.. Enumerable.Range(0, steps + 1).Select(i => moments(from + i * step))];
        double Bend(int i) =>
            values[i].Select((value, k) => Math.Abs(values[i - 1][k] - 2 * value + values[i + 1][k])).Max();
        return Enumerable.Range(1, steps - 1).Select(i => (Bend(i), from + i * step)).Max();
    }

    /// <summary>
    /// People who save to quit, on little income. The paper's method searches all choices, so it needs no ironing.
    /// </summary>
    [TestCase(2.2, 3.9e-5, 417)]
    [TestCase(0.3, 15, 700)]
    public void Where_savings_jump_ironing_agrees_with_a_search_of_all_choices(
        double riskAversion,
        double disutility,
        double transfers
    )
    {
        MomentSet On(JobSearchMethod method, int points) =>
            Workers
                .OneType(
                    new()
                    {
                        Method = method,
                        WealthPoints = points,
                        WagePoints = 204,
                        WealthMin = -2000,
                    },
                    ("risk_aversion", riskAversion),
                    ("work_disutility", disutility),
                    ("transfers", transfers),
                    ("offer_rate_employed", 0.5),
                    ("layoff_rate", 0.01),
                    ("log_wage_mean", 7.2)
                )
                .Moments();

        var searched = On(JobSearchMethod.Grid, 8001)
            .Where(moment => moment.Key.Variable is "status" or "from_unemployment");
        Assert.That(Compare.Largest(On(JobSearchMethod.Continuous, 801), searched), Is.LessThan(0.005));
    }
}
