using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

public class MomentChoiceTests
{
    private static readonly EstimationOptions Unweighted = new() { Weighting = Weighting.Identity, Tolerance = 1e-12 };

    [TestCase("wealth", true)]
    [TestCase("wage", false)]
    [TestCase("w*/9-10", true)]
    [TestCase("*/1-8", false)]
    [TestCase("wealth/*/p*", true)]
    [TestCase("wealth/9/mean", false)]
    [TestCase("black/*/*/*", true)]
    [TestCase("white/*/*/*", false)]
    public void A_pattern_names_variables_periods_cells_and_groups(string pattern, bool matches) =>
        Assert.That(MomentPattern.Parse(pattern).Matches(new("black", "wealth", 9, "p50")), Is.EqualTo(matches));

    [TestCase("y/nine", "is no pattern")]
    [TestCase("y/9", "matches no moment")]
    [TestCase("wealth", "matches no moment")]
    public void A_pattern_that_can_do_nothing_is_refused(string pattern, string words)
    {
        string refusal = Compare.Refusal(() =>
            Estimator.Estimate(Toy.Linear(), Toy.LinearData(), new() { HoldBack = [pattern] })
        );
        Assert.That(refusal, Does.Contain("estimation.hold_back").And.Contain(words));
    }

    [Test]
    public void Leaving_out_what_the_data_lacks_gets_a_warning()
    {
        var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData(), new() { LeaveOut = ["y/9"] });
        Assert.That(estimate.Warnings, Has.One.Contains("'y/9' matches no moment"));
    }

    [Test]
    public void Naming_leaving_out_and_holding_back_all_give_least_squares_on_the_rest()
    {
        var expected = Toy.Design.SubMatrix(0, 5, 0, 3).Solve(Toy.Observed.SubVector(0, 5));
        EstimationOptions[] ways =
        [
            Unweighted with
            {
                Moments = ["y/0-4"],
            },
            Unweighted with
            {
                LeaveOut = ["y/5"],
            },
            Unweighted with
            {
                HoldBack = ["y/5"],
            },
        ];
        foreach (var options in ways)
        {
            var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData(), options);
            Assert.That(estimate.Free.Select(row => row.Value), Is.EqualTo(expected).Within(1e-6));
        }
    }

    [Test]
    public void A_held_back_moment_has_the_forecast_error_of_a_regression_with_correlated_noise()
    {
        var response = Toy.Design.SubMatrix(0, 5, 0, 3).PseudoInverse();
        var forecast = Toy.Design.Row(5) * response;
        var toMiss = Vector<double>.Build.Dense([.. -forecast, 1]);
        double error = Math.Sqrt(toMiss * Toy.Noise * toMiss);

        var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData(), Unweighted with { HoldBack = ["y/5"] });
        var held = estimate.HeldBack.Single();
        Assert.That(held.Predicted, Is.EqualTo(forecast * Toy.Observed.SubVector(0, 5)).Within(1e-6));
        Assert.That(held.Se, Is.EqualTo(error).Within(1e-6));
        double miss = toMiss * Toy.Observed / error;
        Assert.That(estimate.Searches[0].OutOfSample.Statistic, Is.EqualTo(miss * miss).Within(1e-5));
    }

    [Test]
    public void The_test_of_equality_allows_for_the_covariance()
    {
        var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData(), Unweighted);
        var response = Toy.Design.PseudoInverse();
        var contrast = response.Row(0) - response.Row(1);
        double wald = Math.Pow(contrast * Toy.Observed, 2) / (contrast * Toy.Noise * contrast);

        var test = EqualityTest.Of([estimate.Free.Take(2)], estimate.Covariance);
        Assert.That(test.DegreesOfFreedom, Is.EqualTo(1));
        Assert.That(test.Statistic, Is.EqualTo(wald).Within(0.01).Percent);
    }
}
