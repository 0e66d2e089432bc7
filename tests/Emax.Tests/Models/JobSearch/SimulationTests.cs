using Emax.Models.JobSearch;

namespace Emax.Tests;

public class SimulationTests
{
    private static double Distance(JobSearchSettings settings, int careers) =>
        Compare.Largest(Workers.OneType(settings with { SimulatedCareers = careers }).Moments(), Workers.OneType(settings).Moments());

    [Test]
    public void On_the_grid_simulated_moments_converge_on_the_exact_ones()
    {
        var settings = new JobSearchSettings { Method = JobSearchMethod.Grid, Years = 3, TransitionGaps = [4] };
        Assert.That(Distance(settings, 400_000), Is.LessThan(0.005).And.LessThan(Distance(settings, 1000) / 5));
    }

    [Test]
    public void Real_valued_careers_meet_the_exact_moments_up_to_a_grid_error_that_shrinks()
    {
        var usual = new JobSearchSettings { Years = 3, TransitionGaps = [4] };
        Assert.That(Distance(usual, 400_000), Is.LessThan(0.01));
        Assert.That(Distance(usual with { WealthPoints = 401, WagePoints = 204 }, 400_000), Is.LessThan(Distance(usual with { WealthPoints = 21, WagePoints = 11 }, 400_000) / 3));
    }

    /// <summary>Panels are estimated with exact moments, so a gap between the two is a bias.</summary>
    [Test]
    public void Exact_moments_meet_simulated_ones_within_a_fraction_of_the_error_of_a_panel()
    {
        const int Careers = 400_000, PanelSize = 2000;
        var model = ModelFile.Load("one-type").Model;
        var exact = model.Moments();
        var simulated = model.Sample(new(model.Parameters, "all"), Careers, 1).Moments;
        double PanelError(Moment moment) => moment.Se.Value * Math.Sqrt((double)Careers / PanelSize);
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
        var firstJobs = model.Simulate(new(model.Parameters, "black"), 40_000, 1, new()).SelectMany(frame => Enumerable.Range(0, frame.Rows)
            .Where(row => frame["employer"].Values[row] == 1 && frame["quarter"].Values[row] <= 40).DistinctBy(row => frame["person"].Values[row])
            .Select(row => (Quarter: frame["quarter"].Values[row], Wage: frame["wage"].Values[row]))).ToList();
        using var solution = model.Solve(new(model.Parameters, "black"), new());
        var exact = solution.Outcomes(byType: false).ToDictionary(outcome => outcome.Key, outcome => outcome.Value.Value);
        Assert.That(firstJobs.Average(job => job.Quarter), Is.EqualTo(exact[new("first_spell_length", 0)]).Within(1.5).Percent);
        Assert.That(firstJobs.Average(job => job.Wage), Is.EqualTo(exact[new("first_wage", 0)]).Within(0.7).Percent);
    }

    /// <summary>The spread of a moment over samples is what its standard error claims, and for persistent states well above the binomial one.</summary>
    [Test]
    public void Clustered_errors_match_the_spread_over_samples()
    {
        var model = Workers.OneType(Workers.Small);
        var drawn = Enumerable.Range(0, 300).Select(seed => model.Sample(new(model.Parameters, "all"), 300, seed).Moments.Find(new("all", "wage", 2, "2"))).ToList();
        double spread = MathNet.Numerics.Statistics.Statistics.StandardDeviation(drawn.Select(moment => moment.Value.Value));
        Assert.That(drawn.Average(moment => moment.Se), Is.EqualTo(spread).Within(12).Percent);
        Assert.That(drawn.Average(moment => Math.Sqrt(moment.Value.Value * (1 - moment.Value.Value) / moment.N.Value)), Is.LessThan(0.75 * spread));
    }
}
