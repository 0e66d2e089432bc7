using System.Runtime.Intrinsics;
using CsCheck;
using Emax.Models.Education;
using MathNet.Numerics;

namespace Emax.Tests.Education;

/// <summary>The arithmetic of smooth choices, against the library's and against numerical integration.</summary>
public class LaneTests
{
    private const string Seed = "0000000000aa";

    [Test]
    public void Exponentials_and_logarithms_are_the_librarys() =>
        Gen.Double[-290, 690]
            .Sample(
                x =>
                {
                    Assert.That(Lanes.Exp(Lanes.All(x))[2] / Math.Exp(x), Is.EqualTo(1).Within(1e-10));
                    Assert.That(Lanes.Log(Lanes.All(Math.Exp(x)))[1], Is.EqualTo(x).Within(1e-10));
                },
                seed: Seed,
                iter: 2000,
                threads: 1
            );

    [Test]
    public void An_option_is_worth_the_integral_of_its_gain_over_the_shock() =>
        Gen.Select(Gen.Double[-400, 400], Gen.Double[20, 500])
            .Sample(
                (advantage, sd) =>
                {
                    var shock = new LogisticShock(sd);
                    double Density(double draw) =>
                        1 / (4 * shock.Scale * Math.Pow(Math.Cosh(draw / (2 * shock.Scale)), 2));
                    double Above(double from, Func<double, double> value) =>
                        Integrate.GaussLegendre(
                            draw => value(draw) * Density(draw),
                            from,
                            Math.Max(from, 0) + 20 * sd,
                            512
                        );

                    var gain = shock.Gain(Lanes.All(advantage), out var chance);
                    Assert.That(gain[0], Is.EqualTo(Above(-advantage, draw => advantage + draw)).Within(1e-6));
                    Assert.That(chance[3], Is.EqualTo(Above(-advantage, _ => 1)).Within(1e-9));
                    Assert.That(shock.Chance(Lanes.All(advantage))[1], Is.EqualTo(chance[3]).Within(1e-14));
                    Assert.That(Math.Sqrt(2 * Above(0, draw => draw * draw)), Is.EqualTo(sd).Within(1e-6));
                },
                seed: Seed,
                iter: 50,
                threads: 1
            );

    [Test]
    public void Knots_hold_a_straight_line_exactly_even_a_year_beyond_the_last() =>
        Gen.Select(Gen.Int[0, 4], Gen.Int[17, 66], Gen.Int[2, 8], Gen.Double[0, 1])
            .Sample(
                (level, age, knots, share) =>
                {
                    var nodes = new ExperienceNodes((Level)level, age, knots);
                    double experience = share * (nodes.Years[^1] + 1);
                    double[] weights = nodes.WeightsAt(experience);
                    Assert.That(weights.Sum(), Is.EqualTo(1).Within(1e-8));
                    Assert.That(
                        weights.Zip(nodes.Years, (weight, years) => weight * years).Sum(),
                        Is.EqualTo(experience).Within(1e-7)
                    );
                },
                seed: Seed,
                iter: 500,
                threads: 1
            );

    [Test]
    public void A_transition_and_its_reverse_give_the_same_expectation([Range(2, 5)] int size)
    {
        var random = new Random(size);
        var move = Transition.Of(size, (_, _) => random.NextDouble());
        Vector256<double>[] Table() =>
            [.. Enumerable.Range(0, 6 * size).Select(_ => Lanes.Of(_ => random.NextDouble()))];
        double Product(Vector256<double>[] one, Vector256<double>[] other) => one.Zip(other, Vector256.Dot).Sum();
        var (values, masses, expected, moved) = (Table(), Table(), Table(), Table());

        move.Apply(values, expected, run: 3);
        move.Reversed.Apply(masses, moved, run: 3);

        Assert.That(Product(masses, expected), Is.EqualTo(Product(moved, values)).Within(1e-11));
        double first = Enumerable.Range(0, size).Sum(to => move[0, to] * values[3 * to][0]);
        Assert.That(expected[0][0], Is.EqualTo(first).Within(1e-13));
    }
}
