using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

public class InferenceTests
{
    private static readonly Matrix<double> UsersWeights = Matrix<double>.Build.Dense(6, 6, (i, j) =>
        (i == j ? 2 + i : 0) + 0.5
    );

    private static Matrix<double> WeightsOf(Weighting weighting) =>
        weighting switch
        {
            Weighting.Identity => Matrix<double>.Build.DenseIdentity(6),
            Weighting.InverseVariance => Matrix<double>.Build.DenseOfDiagonalVector(1 / Toy.Noise.Diagonal()),
            Weighting.Optimal => Toy.Noise.Inverse(),
            _ => UsersWeights,
        };

    /// <summary>Weighted least squares: the estimates are this matrix times the data.</summary>
    private static Matrix<double> Response(Matrix<double> weights) =>
        (Toy.Design.Transpose() * weights * Toy.Design).Inverse() * Toy.Design.Transpose() * weights;

    [Test]
    public void A_linear_model_has_the_closed_form_estimates_errors_sensitivities_and_test(
        [Values(Weighting.Identity, Weighting.InverseVariance, Weighting.Optimal, Weighting.Matrix)] Weighting weighting
    )
    {
        var options = new EstimationOptions
        {
            Weighting = weighting,
            Weights = weighting == Weighting.Matrix ? Toy.Named(UsersWeights) : null,
        };
        var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData(), options);

        var response = Response(WeightsOf(weighting));
        var errors = (response * Toy.Noise * response.Transpose()).Diagonal().PointwiseSqrt();
        Assert.That(estimate.Free.Select(row => row.Value), Is.EqualTo(response * Toy.Observed).Within(1e-6));
        Assert.That(estimate.Free.Select(row => row.Se), Is.EqualTo(errors).Within(1e-8));
        Assert.That(
            estimate.Sensitivities.Select(row => row.PerUnit),
            Is.EqualTo(response.ToRowMajorArray()).Within(1e-8)
        );

        // In a linear model the test does not depend on the weights.
        var miss = Toy.Observed - Toy.Design * Response(Toy.Noise.Inverse()) * Toy.Observed;
        var test = estimate.Searches[0].Overidentification;
        Assert.That(test.Statistic, Is.EqualTo(miss * Toy.Noise.Inverse() * miss).Within(1e-6));
        Assert.That(test.DegreesOfFreedom, Is.EqualTo(3));
    }

    [TestCase(StandardErrors.Hessian, 0, 1e-4)]
    [TestCase(StandardErrors.FivePoint, 0, 1e-4)]
    [TestCase(StandardErrors.Sandwich, 1000, 7)]
    public void Under_optimal_weights_every_kind_of_error_is_that_of_generalised_least_squares(
        StandardErrors errors,
        int bootstrap,
        double percent
    )
    {
        var estimate = Estimator.Estimate(
            Toy.Linear(),
            Toy.LinearData(),
            new()
            {
                Weighting = Weighting.Optimal,
                Errors = errors,
                Bootstrap = bootstrap,
            }
        );
        var expected = (Toy.Design.Transpose() * Toy.Noise.Inverse() * Toy.Design).Inverse().Diagonal().PointwiseSqrt();
        Assert.That(estimate.Free.Select(row => row.Se.Value), Is.EqualTo(expected).Within(percent).Percent);
    }

    [TestCase(Weighting.ChiSquare, 0, 0.01)]
    [TestCase(Weighting.Optimal, 0, 0.01)]
    [TestCase(Weighting.ChiSquare, 1000, 7)]
    public void Shares_have_binomial_errors_on_their_own_scale(Weighting weighting, int bootstrap, double percent)
    {
        double[] shares = [0.5, 0.3, 0.2];
        var estimate = Estimator.Estimate(
            Toy.Shares(0.2, 0.2, 0.6),
            Toy.Counted(400, shares),
            new() { Weighting = weighting, Bootstrap = bootstrap }
        );
        Assert.That(estimate.Free.Select(row => row.Value), Is.EqualTo(shares).Within(1e-5));
        Assert.That(
            estimate.Free.Select(row => row.Se.Value),
            Is.EqualTo(shares.Select(p => Math.Sqrt(p * (1 - p) / 400))).Within(percent).Percent
        );
        Assert.That(estimate.Notes, Has.Some.Contains("sum to one").And.Some.Contains("independent draw"));
    }

    [Test]
    public void A_positive_parameter_gets_its_error_by_the_delta_method()
    {
        var estimate = Estimator.Estimate(
            Toy.Of(at => [at["x"] * at["x"]], new Parameter("x", 1) { Domain = Domain.Positive }),
            Toy.Data(0.3, 9)
        );
        Assert.That(
            new[] { estimate["x"].Value, estimate["x"].Se.Value },
            Is.EqualTo(new[] { 3, 0.3 / 6 }).Within(1e-6)
        );
    }

    [Test]
    public void Simulated_moments_inflate_the_variance_by_the_simulation_factor()
    {
        var model = Model.FromFunction(new(new Parameter("x", 1)), ["g"], (at, _) =>
            [new Moment(Toy.Key(0), at["x"]) { N = 400 }]
        );
        var estimate = Estimator.Estimate(model, new(new MomentSet(new Moment(Toy.Key(0), 2) { N = 100, Se = 0.1 })));
        Assert.That(estimate["x"].Se, Is.EqualTo(0.1 * Math.Sqrt(1.25)).Within(1e-9));
    }

    [Test]
    public void Unidentified_weak_and_bounded_parameters_are_flagged_and_get_no_interval()
    {
        var model = Toy.Of(
            at => [at["a"] + 2 * at["b"], at["a"] + 2 * at["b"] + at["c"], 1e-3 * at["weak"], at["rate"], at["c"]],
            new("a", 1),
            new("b", 1),
            new("c", 1),
            new("idle", 1),
            new("weak", 1) { Scale = 1 },
            new("rate", 0.5) { Domain = Domain.Probability }
        );
        var estimate = Estimator.Estimate(model, Toy.Data(0.1, 4, 6, 0.001, 1.2, 2), new() { Profiles = true });

        var statuses = new Dictionary<string, Identification>
        {
            ["a"] = Identification.NotIdentified,
            ["b"] = Identification.NotIdentified,
            ["c"] = Identification.Identified,
            ["idle"] = Identification.NotIdentified,
            ["weak"] = Identification.Weak,
            ["rate"] = Identification.AtBound,
        };
        Assert.That(estimate.Free.ToDictionary(row => row.Path, row => row.Status), Is.EqualTo(statuses));
        var withIntervals = estimate.Free.Where(row => row.Lower is not null).Select(row => row.Path);
        Assert.That(withIntervals, Is.EqualTo(new[] { "c" }));

        var search = estimate.Searches[0];
        var inWeakDirections = search
            .WeakDirections.SelectMany(direction => direction.Loadings)
            .Select(pair => pair.Key);
        Assert.That(search.Rank, Is.EqualTo(3));
        Assert.That(inWeakDirections.Distinct(), Is.EquivalentTo(new[] { "a", "b", "idle", "weak" }));

        // A profile reaches three standard errors, where the criterion has risen by their square.
        var highest = estimate.Profiles.Where(point => point.Path == "c").Max(point => point.OthersAdjusted);
        Assert.That(highest - estimate.Criterion, Is.EqualTo(9).Within(1e-3));
    }

    [Test]
    public void Duplicated_and_constant_moments_are_named_and_left_out_of_optimal_weights()
    {
        double[,] covariance =
        {
            { 1, 1, 0, 0 },
            { 1, 1, 0, 0 },
            { 0, 0, 0, 0 },
            { 0, 0, 0, 1 },
        };
        var data = Toy.Data(0, 1, 1, 5, 3) with
        {
            Covariance = Toy.Named(Matrix<double>.Build.DenseOfArray(covariance)),
        };
        var model = Toy.Of(at => Enumerable.Repeat(at["x"], 4), new Parameter("x", 1));
        var estimate = Estimator.Estimate(model, data, new() { Weighting = Weighting.Optimal });
        Assert.That(estimate["x"].Value, Is.EqualTo(2).Within(1e-6));
        Assert.That(
            estimate.Notes,
            Has.Some.Contains("g/y/1/mean duplicates g/y/0/mean")
                .And.Some.Contains("Without sampling variance in the data: g/y/2/mean")
        );
    }

    [Test]
    public void A_target_that_the_model_leaves_empty_is_reported(
        [Values(Weighting.InverseVariance, Weighting.Optimal)] Weighting weighting
    )
    {
        var model = Model.FromFunction(new(new Parameter("x", 1)), ["g"], (at, _) =>
            [new Moment(Toy.Key(0), at["x"]), new Moment(Toy.Key(1), null)]
        );
        var estimate = Estimator.Estimate(model, Toy.Data(0.1, 2, 3), new() { Weighting = weighting });
        Assert.That(new[] { estimate["x"].Value, estimate["x"].Se.Value }, Is.EqualTo(new[] { 2, 0.1 }).Within(1e-4));
        Assert.That(estimate.Warnings, Has.Some.Contains("nobody in g/y/1/mean"));
    }

    [Test]
    public void Weights_that_are_not_positive_semi_definite_are_refused()
    {
        var weights = Matrix<double>.Build.Dense(6, 6, (i, j) => i == j ? 1 : -0.9);
        Assert.That(
            Compare.Refusal(() =>
                Estimator.Estimate(Toy.Linear(), Toy.LinearData(), new() { Weights = Toy.Named(weights) })
            ),
            Does.Contain("not positive semi-definite")
        );
    }
}
