using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Emax.Tests;

public class SampleStatisticTests
{
    private static readonly Gen<double[]> Samples = Gen.Double[-1000, 1000].Array[60, 200];

    [Test]
    public void With_equal_weights_a_quantile_is_Hazens([Values(0.25, 0.5, 0.9)] double share) =>
        Compare.ForAll(Samples, 50, values =>
        {
            double expected = values.QuantileCustom(share, QuantileDefinition.Hazen);
            Assert.That(ValuesOf(values, share).Average(), Is.EqualTo(expected).Within(1e-8));
        });

    [Test]
    public void The_error_of_a_normal_median_is_the_textbooks()
    {
        const int Count = 10_000;
        double[] values = [.. Enumerable.Range(0, Count).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / Count))];
        double error = ValuesOf(values, 0.5).StandardDeviation() / Math.Sqrt(Count);
        Assert.That(error, Is.EqualTo(Math.Sqrt(Math.PI / 2 / Count)).Within(0.1).Percent);
    }

    [Test]
    public void Weights_move_a_quantile()
    {
        // Weights that rise in proportion give the distribution function x squared.
        (double, double)[] sorted = [.. Enumerable.Range(1, 1000).Select(i => (i / 1000.0, (double)i))];
        var median = new SampleQuantile(sorted, 0.5);
        double found = sorted.Sum(row => row.Item2 * median.ValueOf(row.Item1)) / sorted.Sum(row => row.Item2);
        Assert.That(found, Is.EqualTo(Math.Sqrt(0.5)).Within(0.002));
    }

    [Test]
    public void A_quantile_with_few_beyond_it_is_left_empty() =>
        Assert.That(ValuesOf([.. Enumerable.Range(0, 30).Select(i => (double)i)], 0.9), Has.All.NaN);

    [Test]
    public void With_equal_weights_a_covariance_is_the_unbiased_one() => Compare.ForAll(Samples, 50, firsts =>
        {
            double[] seconds = [.. firsts.Select((value, i) => value / 2 + i)];
            var covariance = new SampleCovariance();
            foreach (var (first, second) in firsts.Zip(seconds))
                covariance.Add(first, second, weight: 3);
            double found = firsts.Zip(seconds, covariance.ValueOf).Average();
            Assert.That(found, Is.EqualTo(firsts.Covariance(seconds)).Within(1e-6));
        });

    private static double[] ValuesOf(double[] values, double share)
    {
        var quantile = new SampleQuantile([.. values.Order().Select(value => (value, 2.0))], share);
        return Array.ConvertAll(values, quantile.ValueOf);
    }
}
