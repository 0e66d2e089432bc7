using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

public class OveridentificationTests
{
    private const double People = 1000;

    /// <summary>Two equal cells, a third in a fixed ratio to them, and the rest.</summary>
    private static Model FourCells(double ratio)
    {
        double[] Shares(double p) => [p, p, ratio * p, 1 - (2 + ratio) * p];
        static Moment Cell(double share, int i) => new(new("g", "x", 1, $"p{i}"), share) { IsShare = true };
        var parameter = new Parameter("p", 0.25) { Domain = new(0.01, 0.33) };
        return Model.FromFunction(new(parameter), ["g"], (at, _) => Shares(at["p"]).Select(Cell));
    }

    private static Targets Clustered(double[] seen, double[] truth, double designEffect)
    {
        var data = Toy.Counted(People, seen);
        var multinomial = Matrix<double>.Build.Dense(4, 4, (i, j) =>
            ((i == j ? truth[i] : 0) - truth[i] * truth[j]) / People
        );
        MomentKey[] keys = [.. data.Moments.Select(moment => moment.Key)];
        return data with { Covariance = new(keys, (designEffect * multinomial).ToArray()) };
    }

    [Test]
    public void It_is_Pearsons_chi_square_over_the_design_effect([Values(1, 3)] double designEffect)
    {
        double[] seen = [0.26, 0.24, 0.25, 0.25];
        double[] equal = [0.25, 0.25, 0.25, 0.25];
        var search = Estimator.Estimate(FourCells(1), Clustered(seen, equal, designEffect)).Searches[0];
        double pearson = People * 2 * 0.01 * 0.01 / 0.25;
        Assert.That(search.Overidentification.DegreesOfFreedom, Is.EqualTo(2));
        Assert.That(search.Overidentification.Statistic, Is.EqualTo(pearson / designEffect).Within(0.1).Percent);
    }

    [Test]
    public void A_rare_cell_that_the_sample_happens_to_leave_empty_does_not_reject_a_true_model()
    {
        double[] seen = [0.31, 0.29, 0, 0.4];
        var estimate = Estimator.Estimate(FourCells(0.002), Clustered(seen, seen, 1));
        Assert.That(estimate.Searches[0].Overidentification.PValue, Is.GreaterThan(0.3));
        Assert.That(estimate.Warnings, Has.None.Contains("rejects"));
    }

    [Test]
    public void A_rejection_without_a_covariance_says_that_it_may_be_false()
    {
        double[] seen = [0.31, 0.29, 0, 0.4];
        var withCounts = Estimator.Estimate(FourCells(0.5), Toy.Counted(People, seen));
        var withCovariance = Estimator.Estimate(FourCells(0.5), Clustered(seen, seen, 1));
        Assert.That(withCounts.Warnings, Has.One.Contains("rejects a true model too often"));
        Assert.That(withCovariance.Warnings, Has.None.Contains("rejects a true model too often"));
    }

    [TestCase(
        0.002,
        new[] { 0.29, 0.29, 0.05, 0.37 },
        TestName = "A_cell_that_the_model_wrongly_leaves_rare_rejects_it"
    )]
    [TestCase(0.5, new[] { 0.31, 0.29, 0, 0.4 }, TestName = "A_cell_that_the_model_wrongly_fills_rejects_it")]
    public void A_false_model_is_rejected(double ratio, double[] seen)
    {
        var estimate = Estimator.Estimate(FourCells(ratio), Clustered(seen, seen, 1));
        Assert.That(estimate.Searches[0].Overidentification.PValue, Is.LessThan(1e-6));
        Assert.That(estimate.Warnings, Has.Some.Contains("the data rejects the model"));
    }
}
