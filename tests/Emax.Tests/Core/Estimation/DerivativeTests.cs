using CsCheck;

namespace Emax.Tests;

public class DerivativeTests
{
    private static Slopes Differentiate(Func<double, double?> function, Axis axis, Stencil stencil)
    {
        double[] ValuesAfter(Move move) => function(move.Distance) is { } value ? [value] : null;
        var differences = new FiniteDifferences([axis], stencil, isSmooth: true);
        return differences.Of([function(0).Value], moves => [.. moves.Select(ValuesAfter)]);
    }

    /// <summary>A line with a jump just above 1.</summary>
    private static double Jumping(double x) => x + (x > 1.001 ? 0.05 : 0);

    [Test]
    public void A_parabola_is_differentiated_exactly_within_any_bounds([Values(1, 2)] int stencil)
    {
        var cases = Gen.Select(
            Gen.Double[-5, 5].Array[2],
            Gen.Double[0.01, 0.5],
            Gen.Double[0.001, 1],
            Gen.Double[0, 1]
        );
        Compare.ForAll(cases, 300, item =>
        {
            var (terms, step, below, above) = item;
            double? Parabola(double x)
            {
                Assert.That(x, Is.InRange(-below, above));
                return 1 + terms[0] * x + terms[1] * x * x;
            }

            var slopes = Differentiate(Parabola, new(step, below, above), (Stencil)stencil);
            Assert.That(slopes.Best[0, 0], Is.EqualTo(terms[0]).Within(1e-9));
        });
    }

    [Test]
    public void Five_points_differentiate_a_quartic_exactly()
    {
        var slopes = Differentiate(x => Math.Pow(1 + x, 4), new(0.1), Stencil.FivePoint);
        Assert.That(slopes.Best[0, 0], Is.EqualTo(4).Within(1e-12));
    }

    [Test]
    public void A_side_without_a_solution_leaves_the_other([Values(0, 1, 2)] int stencil)
    {
        var slopes = Differentiate(x => x > 0 ? null : 3 * x, new(0.1), (Stencil)stencil);
        Assert.That(slopes.Best[0, 0], Is.EqualTo(3).Within(1e-12));
    }

    [TestCase(1.0, true)]
    [TestCase(2.0, false)]
    public void A_standard_error_beside_a_jump_gets_a_warning(double truth, bool warns)
    {
        var model = Toy.Of(at => [Jumping(at["x"])], new Parameter("x", truth) { Scale = 1 });
        var estimate = Estimator.Estimate(model, Toy.Data(0.1, Jumping(truth)));
        Assert.That(estimate.Warnings.Any(warning => warning.Contains("two widths disagree")), Is.EqualTo(warns));
    }

    [TestCase(1.0, true)]
    [TestCase(2.0, false)]
    public void The_interval_of_an_effect_beside_a_jump_gets_a_warning(double x, bool warns)
    {
        var model = Toy.Of(at => [at["policy"] * Jumping(at["x"])], new("x", x) { Scale = 1 }, new("policy", 0));
        var experiment = new Experiment("On") { Changes = [new("policy", ChangeKind.Set, 1)] };
        var effects = Effects.Of(
            model,
            [experiment],
            covariance: new(
                ["x"],
                new[,]
                {
                    { 0.01 },
                }
            )
        );
        Assert.That(effects.Warnings.Any(warning => warning.Contains("two widths disagree")), Is.EqualTo(warns));
    }

    [Test]
    public void The_error_of_an_effect_on_couples_is_half_its_change_over_a_standard_error_either_side()
    {
        const string Path = "hs_0-1.husband.offer_rate_nonemployed";
        var file = ModelFile.Load(Needs.Fixture("couples-transfers.toml"));
        Effect[] Run(double rate, ParameterCovariance covariance = null) =>
            [
                .. Effects
                    .Of(file.Model, file.Experiments, file.Model.Parameters.With(Path, rate), covariance)
                    .Rows.Where(row =>
                        row.Outcome is { Type: OutcomeKey.AllTypes, Name: "nonemployment_wife" or "wage_wife" }
                    ),
            ];

        var expected = Run(0.1694).Zip(Run(0.1494), (up, down) => Math.Abs(up.Change.Value - down.Change.Value) / 2);
        var errors = Run(
                0.1594,
                new(
                    [Path],
                    new[,]
                    {
                        { 1e-4 },
                    }
                )
            )
            .Select(row => row.Se.Value)
            .ToList();
        Assert.That(errors, Has.Count.EqualTo(2).And.EqualTo(expected).Within(1).Percent);
        Assert.That(errors, Is.EquivalentTo(new[] { 0.0015, 0.38 }).Using<double>((a, b) => Math.Abs(a / b - 1) < 0.1));
    }
}
