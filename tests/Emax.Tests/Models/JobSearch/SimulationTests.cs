using Emax.Models.JobSearch;
using MathNet.Numerics.Statistics;

namespace Emax.Tests;

public class SimulationTests
{
    private const int ManyCareers = 400_000;

    [Test]
    public void On_the_grid_simulated_moments_converge_on_the_exact_ones()
    {
        var settings = new JobSearchSettings
        {
            Method = JobSearchMethod.Grid,
            Years = 3,
            TransitionGaps = [4],
        };
        double withFew = DistanceFromExact(settings, 1000);
        double withMany = DistanceFromExact(settings, ManyCareers);
        Assert.That(withMany, Is.LessThan(0.005).And.LessThan(withFew / 5));
    }

    [Test]
    public void Real_valued_careers_meet_the_exact_moments_up_to_a_grid_error_that_shrinks()
    {
        var usual = new JobSearchSettings { Years = 3, TransitionGaps = [4] };
        var coarse = usual with { WealthPoints = 21, WagePoints = 11 };
        var fine = usual with { WealthPoints = 401, WagePoints = 204 };
        Assert.That(DistanceFromExact(usual, ManyCareers), Is.LessThan(0.01));
        Assert.That(DistanceFromExact(fine, ManyCareers), Is.LessThan(DistanceFromExact(coarse, ManyCareers) / 3));
    }

    /// <summary>Panels are estimated with exact moments, so a gap between the two is a bias.</summary>
    [Test]
    public void Exact_moments_meet_simulated_ones_within_a_fraction_of_the_error_of_a_panel()
    {
        const int PanelSize = 2000;
        var model = ModelFile.Load("one-type").Model;
        var exact = model.Moments();
        var simulated = model.Sample(new(model.Parameters, "all"), ManyCareers, 1).Moments;
        double PanelError(Moment moment) => moment.Se.Value * Math.Sqrt((double)ManyCareers / PanelSize);
        double Gap(Moment moment) => (exact.Find(moment.Key).Value.Value - moment.Value.Value) / PanelError(moment);

        // Simulation noise is 0.07 of a panel's error in each year, and less in the average over years.
        var gaps = simulated.ToLookup(moment => (moment.Key.Variable, moment.Key.Cell), Gap);
        Assert.That(gaps[("separation_reason", "quit")].Count(), Is.EqualTo(10));
        foreach (var years in gaps)
        {
            Assert.That(years.Average(), Is.Zero.Within(0.25), $"{years.Key}");
            Assert.That(years, Has.All.Zero.Within(0.5), $"{years.Key}");
        }
    }

    [Test]
    public void The_exact_first_spell_is_that_of_simulated_careers()
    {
        var model = Workers.Published(2006, "solver.method=grid");
        var black = new Scenario(model.Parameters, "black");
        var firstJobs = model.Simulate(black, 40_000, 1, new()).SelectMany(FirstJobs).ToList();

        using var solution = model.Solve(black, new());
        var exact = solution
            .Outcomes(byType: false)
            .ToDictionary(outcome => outcome.Key, outcome => outcome.Value.Value);
        double length = exact[new("first_spell_length", 0)];
        double wage = exact[new("first_wage", 0)];
        Assert.That(firstJobs.Average(job => job.Quarter), Is.EqualTo(length).Within(1.5).Percent);
        Assert.That(firstJobs.Average(job => job.Wage), Is.EqualTo(wage).Within(0.7).Percent);
    }

    /// <summary>
    /// The spread of a moment over samples is what its standard error claims, and for persistent states well above the
    /// binomial one.
    /// </summary>
    [Test]
    public void Clustered_errors_match_the_spread_over_samples()
    {
        var model = Workers.OneType(Workers.Small);
        var wageBin = new MomentKey("all", "wage", 2, "2");
        Moment Draw(int seed) => model.Sample(new(model.Parameters, "all"), 300, seed).Moments.Find(wageBin);
        static double BinomialError(Moment share) =>
            Math.Sqrt(share.Value.Value * (1 - share.Value.Value) / share.N.Value);

        var drawn = Enumerable.Range(0, 300).Select(Draw).ToList();
        double spread = drawn.Select(moment => moment.Value.Value).StandardDeviation();
        Assert.That(drawn.Average(moment => moment.Se), Is.EqualTo(spread).Within(12).Percent);
        Assert.That(drawn.Average(BinomialError), Is.LessThan(0.75 * spread));
    }

    private static double DistanceFromExact(JobSearchSettings settings, int careers)
    {
        var simulated = Workers.OneType(settings with { SimulatedCareers = careers }).Moments();
        return Compare.Largest(simulated, Workers.OneType(settings).Moments());
    }

    /// <summary>The first quarter of each first job that begins within the ten observed years.</summary>
    private static IEnumerable<(double Quarter, double Wage)> FirstJobs(Frame frame)
    {
        double At(string column, int row) => frame[column].Values[row];
        return Enumerable
            .Range(0, frame.Rows)
            .Where(row => At("employer", row) == 1 && At("quarter", row) <= 40)
            .DistinctBy(row => At("person", row))
            .Select(row => (At("quarter", row), At("wage", row)));
    }
}
