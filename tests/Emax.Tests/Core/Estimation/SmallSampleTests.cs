using MathNet.Numerics.Statistics;

namespace Emax.Tests;

public class SmallSampleTests
{
    private static readonly ModelFile OneType = ModelFile.Load("one-type");

    private static Targets Sample(int people, int seed) =>
        OneType.Model.Sample(new(OneType.Model.Parameters, "all"), people, seed);

    [Test]
    public void A_layoff_rate_that_is_truly_zero_gets_no_ordinary_interval()
    {
        var data = MomentsFile.Read(Needs.Fixture("no-layoffs-moments.csv"));
        var estimate = Estimator.Estimate(OneType.Model, data, new() { Free = ["*.layoff_rate", "*.log_wage_mean"] });
        Assert.That(estimate.Free[0].Status, Is.AnyOf(Identification.NearBound, Identification.AtBound));
        Assert.That(estimate.Free[0].Lower, Is.Null);
        Assert.That(estimate.Free[1].Status, Is.EqualTo(Identification.Identified));
        Assert.That(estimate.Warnings, Has.Some.Contains("bound"));
    }

    [TestCase(0.19, Identification.NearBound)]
    [TestCase(0.21, Identification.Identified)]
    [TestCase(0.81, Identification.NearBound)]
    public void An_estimate_is_near_a_bound_when_its_interval_would_reach_it(double value, Identification status)
    {
        var model = Toy.Of(at => [at["x"]], new Parameter("x", 0.5) { Domain = Domain.Probability });
        var estimate = Estimator.Estimate(model, Toy.Data(0.1, value))["x"];
        Assert.That(estimate.Status, Is.EqualTo(status));
        Assert.That(estimate.Se, Is.EqualTo(0.1).Within(1e-9));
        Assert.That(estimate.Lower is null, Is.EqualTo(status == Identification.NearBound));
    }

    [Test]
    public void The_true_model_is_seldom_rejected_on_300_people()
    {
        var study = MonteCarlo.Run(OneType.Model, 60, 300, new() { Free = ["*.offer_rate_unemployed"] });
        Assert.That(study.Tests.Single().Count, Is.EqualTo(60));
        Assert.That(study.Tests.Single().RejectionRate, Is.LessThan(0.13));
    }

    [Test]
    public void A_false_model_is_rejected_on_300_people()
    {
        var model = ModelFile.Load("one-type", ["*.layoff_rate=0.15"]).Model;
        var estimate = Estimator.Estimate(model, Sample(300, 1), new() { Free = ["*.offer_rate_unemployed"] });
        Assert.That(estimate.Searches[0].Overidentification.PValue, Is.LessThan(0.01));
    }

    [Test]
    public void Efficient_weights_do_not_bias_the_spread_of_wages(
        [Values(Weighting.Optimal, Weighting.InverseVariance)] Weighting weighting
    )
    {
        const int Samples = 25;
        var row = MonteCarlo
            .Run(OneType.Model, Samples, 300, new() { Free = ["*.log_wage_sd"], Weighting = weighting })
            .Rows.Single();
        Assert.That(Math.Abs(row.Bias), Is.LessThan(3 * row.MeanSe / Math.Sqrt(Samples)));
        Assert.That(row.Rmse / row.MeanSe, Is.InRange(0.6, 1.4));
    }

    [Test]
    public void Optimal_weights_warn_where_they_must_come_from_a_small_panel()
    {
        var withoutSimulator = Model.FromFunction(OneType.Model.Parameters, ["all"], (at, _) =>
            OneType.Model.Moments(at)
        );
        var options = new EstimationOptions { Free = ["*.log_wage_sd"], Weighting = Weighting.Optimal };
        Assert.That(
            Estimator.Estimate(withoutSimulator, Sample(500, 1), options).Warnings,
            Has.Some.Contains("Altonji and Segal")
        );
        Assert.That(
            Estimator.Estimate(OneType.Model, Sample(500, 1), options).Warnings,
            Has.None.Contains("Altonji and Segal")
        );
    }

    [Test]
    public void A_panel_of_very_few_people_gets_a_warning()
    {
        var estimate = Estimator.Estimate(OneType.Model, Sample(60, 1), new() { Free = ["*.layoff_rate"] });
        Assert.That(estimate.Warnings, Has.Some.Contains("only about 60 people"));
    }

    [Test]
    public void A_bootstrap_includes_the_noise_of_simulated_moments()
    {
        var data = Sample(2000, 7);
        var options = new EstimationOptions { Free = ["*.log_wealth_mean"] };
        Model Simulated(int seed) => ModelFile.Load("one-type", ["solver.careers=200", $"solver.seed={seed}"]).Model;
        double EstimateUnder(int seed) =>
            Estimator.Estimate(Simulated(seed), data, options with { Diagnostics = false }).Free[0].Value;

        double overSeeds = Enumerable.Range(1, 30).Select(EstimateUnder).StandardDeviation();
        var bootstrap = Estimator.Estimate(Simulated(1), data, options with { Bootstrap = 40 });
        Assert.That(bootstrap.Free[0].Se / overSeeds, Is.InRange(0.7, 1.5));
    }
}
