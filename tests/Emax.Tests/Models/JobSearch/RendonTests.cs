using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

/// <summary>
/// Rendon (2006, 2007) at the published parameters, against an independent implementation and the printed tables.
/// </summary>
public class RendonTests
{
    private const string Grid = "solver.method=grid";

    /// <summary>The independent implementation's figures have three decimals.</summary>
    private const double Rounding = 0.00051;

    [Test]
    public void The_grid_gives_the_moments_of_an_independent_implementation()
    {
        var independent = MomentsFile.Read(Needs.Fixture("job-search-grid.csv")).Moments;
        var ours = Workers.Published(2006, Grid).Moments();
        Assert.That(Compare.Largest(ours, independent), Is.LessThan(1e-6));
    }

    [Test]
    public void The_continuous_method_is_near_an_independent_converged_solution_and_nearer_on_finer_grids()
    {
        var converged = MomentsFile.Read(Needs.Fixture("job-search-converged.csv")).Moments;
        var usual = Workers.Published(2006).Moments();
        var finer = Workers.Published(2006, "solver.wealth_points=401", "solver.wage_points=204").Moments();

        double usualMiss = Compare.Largest(usual, converged);
        Assert.That(usualMiss, Is.LessThan(0.01));
        Assert.That(Compare.Largest(finer, converged), Is.LessThan(usualMiss / 2));
    }

    [TestCase("black", 108.3)]
    [TestCase("white", 217.7)]
    public void The_criterion_on_the_grid_is_that_of_an_independent_implementation(string group, double expected)
    {
        var fit = Fit.Of(Workers.Published(2006, Grid).Moments(), Workers.Nlsy());
        Assert.That(fit.ChiSquare(group), Is.EqualTo(expected).Within(0.05));
    }

    [TestCase(2007, new[] { -0.102, 0.888, 0.214, 0.566, -0.080, 0.514 })]
    public void Shares_of_the_wealth_gap_on_the_grid_are_those_of_an_independent_implementation(
        int year,
        double[] expected
    )
    {
        var result = Decomposition.Of(Workers.Published(year, Grid), "black", "white");
        var parts = result["wealth", 4].Contributions.Concat(result["wealth", 40].Contributions);
        Assert.That(parts.Select(part => part.Share), Is.EqualTo(expected).Within(Rounding));
    }

    /// <summary>The printed parameters do not give the printed predictions. These are the largest gaps.</summary>
    [TestCase(2006, 0.034, 0.110, 0.083)]
    [TestCase(2007, 0.031, 0.122, 0.092)]
    public void The_printed_predictions_are_missed_by_as_much_as_in_an_independent_implementation(
        int year,
        double unemployment,
        double exits,
        double wealthBins
    )
    {
        var ours = Workers.Published(year, Grid).Moments();
        var printed = ModelFile
            .Load($"rendon-{year}")
            .Paper.Figures.Where(figure => figure.Outcome.Type == OutcomeKey.AllTypes);
        double LargestGap(params string[] names) =>
            printed
                .Where(figure => names.Contains(figure.Outcome.Name))
                .Max(figure => Math.Abs(figure.Value.Value - Ours(figure.Group, figure.Outcome)));
        double Ours(string group, OutcomeKey outcome)
        {
            string[] variableAndCell = outcome.Name.Split('.');
            return ours[group, variableAndCell[0], outcome.Period, variableAndCell[1]];
        }

        Assert.That(LargestGap("status.unemployed"), Is.EqualTo(unemployment).Within(Rounding));
        Assert.That(LargestGap("from_unemployment.employed"), Is.EqualTo(exits).Within(Rounding));
        Assert.That(
            LargestGap("wealth.1", "wealth.2", "wealth.3", "wealth.4", "wealth.5"),
            Is.EqualTo(wealthBins).Within(Rounding)
        );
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

    /// <summary>Central differences at 1% and 0.1% of each parameter, weighted as in the criterion.</summary>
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
            Vector<double> WeightedMoments(Parameter parameter, double factor)
            {
                var moved = model.Parameters.With(parameter.Path, parameter.Value * factor);
                using var solution = model.Solve(new(moved, group), new() { Near = centre, Threads = 2 });
                return root * Vector<double>.Build.Dense(criterion.Predictions([solution.Moments]));
            }

            Vector<double> Derivative(Parameter parameter, double step) =>
                (WeightedMoments(parameter, 1 + step) - WeightedMoments(parameter, 1 - step)) / (2 * step);

            int compared = 0;
            var estimable = model.Parameters.Where(parameter => parameter is { ShareOf: null, Calibrated: false });
            foreach (var parameter in estimable.Where(parameter => model.Affects(parameter.Path, group)))
            {
                var wide = Derivative(parameter, 0.01);
                var narrow = Derivative(parameter, 0.001);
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
