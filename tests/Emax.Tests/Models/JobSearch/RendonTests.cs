namespace Emax.Tests;

/// <summary>Rendon (2006, 2007) at the published parameters, against an independent implementation and the printed tables.</summary>
public class RendonTests
{
    private const string Grid = "solver.method=grid";

    [Test]
    public void The_grid_gives_the_moments_of_an_independent_implementation() =>
        Assert.That(Compare.Largest(Workers.Published(2006, Grid).Moments(), MomentsFile.Read(Needs.Fixture("job-search-grid.csv")).Moments), Is.LessThan(1e-6));

    [Test]
    public void The_continuous_method_is_near_an_independent_converged_solution_and_nearer_on_finer_grids()
    {
        var converged = MomentsFile.Read(Needs.Fixture("job-search-converged.csv")).Moments;
        double usual = Compare.Largest(Workers.Published(2006).Moments(), converged);
        Assert.That(usual, Is.LessThan(0.01));
        Assert.That(Compare.Largest(Workers.Published(2006, "solver.wealth_points=401", "solver.wage_points=204").Moments(), converged), Is.LessThan(usual / 2));
    }

    [TestCase("black", 108.3)]
    [TestCase("white", 217.7)]
    public void The_criterion_on_the_grid_is_that_of_an_independent_implementation(string group, double expected) =>
        Assert.That(Fit.Of(Workers.Published(2006, Grid).Moments(), Workers.Nlsy()).ChiSquare(group), Is.EqualTo(expected).Within(0.05));

    [TestCase(2007, new[] { -0.102, 0.888, 0.214, 0.566, -0.080, 0.514 })]
    public void Shares_of_the_wealth_gap_on_the_grid_are_those_of_an_independent_implementation(
        int year, double[] expected)
    {
        var result = Decomposition.Of(Workers.Published(year, Grid), "black", "white");
        Assert.That(result["wealth", 4].Contributions.Concat(result["wealth", 40].Contributions).Select(part => part.Share), Is.EqualTo(expected).Within(0.00051));
    }

    /// <summary>The printed parameters do not give the printed predictions. These are the independent implementation's largest gaps, to its rounding.</summary>
    [TestCase(2006, 0.034, 0.110, 0.083)]
    [TestCase(2007, 0.031, 0.122, 0.092)]
    public void The_printed_predictions_are_missed_by_as_much_as_in_an_independent_implementation(
        int year, double unemployment, double exits, double wealthBins)
    {
        var ours = Workers.Published(year, Grid).Moments();
        double Largest(params string[] names) => ModelFile.Load($"rendon-{year}").Paper.Figures
            .Where(figure => figure.Outcome.Type == OutcomeKey.AllTypes && names.Contains(figure.Outcome.Name))
            .Max(figure => Math.Abs(figure.Value.Value - ours[figure.Group, figure.Outcome.Name.Split('.')[0], figure.Outcome.Period, figure.Outcome.Name.Split('.')[1]]));
        Assert.That(
            new[] { Largest("status.unemployed"), Largest("from_unemployment.employed"), Largest("wealth.1", "wealth.2", "wealth.3", "wealth.4", "wealth.5") },
            Is.EqualTo(new[] { unemployment, exits, wealthBins }).Within(0.00051));
    }

    [TestCase(2006, Category = "Study")]
    [TestCase(2007)]
    public void With_everything_free_the_criterion_ends_below_60_and_the_unidentified_directions_are_named(int year)
    {
        var estimate = Estimator.Estimate(Workers.Published(year), Workers.Nlsy());
        Assert.That(estimate.Searches.Select(search => search.Criterion), Has.Exactly(2).LessThan(60));
        Assert.That(estimate.Searches.Select(search => search.WeakDirections), Has.All.Not.Empty);
        Assert.That(estimate.Free.Count(row => row.Se is null), Is.GreaterThan(estimate.Free.Count / 2));
        Assert.That(estimate.Warnings, Has.Some.Contains("do not identify"));
    }

    /// <summary>Central differences at 1% and 0.1% of each parameter, weighted as the criterion weights them on the NLSY moments.</summary>
    [TestCase(2006)]
    [TestCase(2007)]
    public void Derivatives_of_the_continuous_moments_agree_across_step_sizes(int year)
    {
        var model = Workers.Published(year);
        foreach (string group in model.Groups)
        {
            using var centre = model.Solve(new(model.Parameters, group), new());
            var criterion = new CriterionBuilder(Workers.Nlsy(), centre.Moments, new(), null).Build();
            var root = criterion.Weights.RootAt(criterion.Predictions([centre.Moments]));
            MathNet.Numerics.LinearAlgebra.Vector<double> At(Parameter parameter, double factor)
            {
                using var solution = model.Solve(new(model.Parameters.With(parameter.Path, parameter.Value * factor), group), new() { Near = centre, Threads = 2 });
                return root * MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(criterion.Predictions([solution.Moments]));
            }

            int compared = 0;
            foreach (var parameter in model.Parameters.Where(parameter => parameter is { ShareOf: null, Calibrated: false } && model.Affects(parameter.Path, group)))
            {
                var (wide, narrow) = ((At(parameter, 1.01) - At(parameter, 0.99)) / 0.02, (At(parameter, 1.001) - At(parameter, 0.999)) / 0.002);
                // Negligible: doubling the parameter would move the criterion by less than 0.01.
                if (narrow.L2Norm() <= 0.1)
                    continue;
                Assert.That((wide - narrow).L2Norm() / narrow.L2Norm(), Is.LessThan(0.1), parameter.Path);
                compared++;
            }
            Assert.That(compared, Is.GreaterThan(20), $"parameters of {group} that move the criterion");
        }
    }
}
