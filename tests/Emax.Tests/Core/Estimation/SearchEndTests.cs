using CsCheck;

namespace Emax.Tests;

/// <summary>What a search does with rare cells, plateaus and walls, and what it then calls its end.</summary>
public class SearchEndTests
{
    /// <summary>The moment falls towards the data in steps, each of which first rises.</summary>
    private static Model Sawtooth()
    {
        const double Tooth = 0.004;
        static double Moment(double x) =>
            Tooth * Math.Round(x / Tooth) + 50 * Math.Abs(x - Tooth * Math.Round(x / Tooth));
        return Toy.Of(
            at => at["x"] < 0.9999 ? throw new SolveException("none") : [Moment(at["x"])],
            new Parameter("x", 1) { Scale = 1 }
        );
    }

    [Test]
    public void Pearsons_term_is_exact_up_to_the_cap_and_beyond_it_rises_to_a_limit_per_observation()
    {
        Compare.ForAll(Gen.Select(Gen.Double[0.001, 1], Gen.Double[1e-4, 1]), 500, item =>
        {
            var (actual, fraction) = item;
            var share = new Moment(Toy.Key(0), actual) { N = 200 };
            double Term(double predicted) => Math.Pow(Pearson.Residual(share, predicted), 2);
            double Plain(double predicted) => 200 * Math.Pow(actual - predicted, 2) / predicted;

            double common = double.Lerp(actual / 10, 1, fraction);
            double rare = fraction * actual / 10;
            Assert.That(Term(common), Is.EqualTo(Plain(common)).Within(1e-9).Percent);
            Assert.That(
                Term(rare),
                Is.InRange(Plain(actual / 10) - 1e-9, Math.Min(Plain(rare), 18 * 200 * actual) + 1e-9)
            );
        });
    }

    [Test]
    public void A_few_observed_quits_do_not_hold_a_search_at_a_low_offer_rate([Values(0, 0.15, 0.2, 0.25)] double start)
    {
        var model = ModelFile.Load("one-type", [$"*.offer_rate_unemployed={start}"]).Model;
        var data = MomentsFile.Read(Needs.Fixture("small-sample-moments.csv"));
        var estimate = Estimator.Estimate(model, data, new() { Free = ["*.offer_rate_unemployed"] });
        Assert.That(estimate.Free[0].Value, Is.EqualTo(0.6023).Within(0.003));
        Assert.That(estimate.Searches[0].Converged);
    }

    [Test]
    public void A_search_that_starts_on_a_plateau_is_restarted([Values] SearchMethod method)
    {
        var model = Toy.Of(at => [Math.Max(at["x"], 1.5)], new Parameter("x", 0) { Scale = 1 });
        var estimate = Estimator.Estimate(model, Toy.Data(0.01, 2.5), new() { Method = method });
        Assert.That(estimate["x"].Value, Is.EqualTo(2.5).Within(1e-3));
    }

    [TestCase(0, Identification.Identified)]
    [TestCase(1, Identification.NotConverged)]
    [TestCase(100, Identification.Identified)]
    public void A_search_that_is_cut_short_gives_no_interval(int iterations, Identification status)
    {
        var model = Toy.Of(at => [Math.Exp(at["x"])], new Parameter("x", 5) { Scale = 1 });
        var estimate = Estimator.Estimate(model, Toy.Data(0.01, 2), new() { MaxIterations = iterations });
        Assert.That(estimate["x"].Status, Is.EqualTo(status));
        Assert.That(estimate["x"].Lower is null, Is.EqualTo(status == Identification.NotConverged));
        Assert.That(estimate.Covariance.Unidentified.Count, Is.EqualTo(status == Identification.NotConverged ? 1 : 0));
    }

    [Test]
    public void A_search_that_cannot_follow_its_derivatives_has_stalled_and_gives_no_interval(
        [Values(0, 20)] int bootstrap
    )
    {
        var estimate = Estimator.Estimate(Sawtooth(), Toy.Data(0.01, 0), new() { Bootstrap = bootstrap });
        Assert.That(estimate.Searches[0], Has.Property("Stalled").True.And.Property("Converged").False);
        Assert.That(
            estimate["x"],
            Is.EqualTo(new ParameterEstimate("x", 1, 1, Identification.Stalled, null, null, null))
        );
        Assert.That(estimate.Warnings, Has.Some.Contains("stalled"));
        Assert.That(estimate.Covariance.Unidentified, Is.EqualTo(new[] { "x" }));
    }
}
