using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

/// <summary>
/// What a fit of many parameters uses: common changes, the secant search, coarse grids and errors from misses.
/// </summary>
public class LongFitTests
{
    private static readonly Targets Bare = new(
        new MomentSet(Toy.Observed.Select((value, i) => new Moment(Toy.Key(i), value)))
    );

    private static double[] ValuesOf(Estimate estimate) => [.. estimate.Free.Select(row => row.Value)];

    [Test]
    public void Errors_from_the_misses_are_those_of_least_squares(
        [Values(SearchMethod.LevenbergMarquardt, SearchMethod.Secant)] SearchMethod method
    )
    {
        var options = new EstimationOptions
        {
            Method = method,
            Errors = StandardErrors.Misses,
            Tolerance = 1e-12,
        };
        var estimate = Estimator.Estimate(Toy.Linear(), Bare, options);

        var coefficients = Toy.Design.Solve(Toy.Observed);
        double variance = Math.Pow((Toy.Observed - Toy.Design * coefficients).L2Norm(), 2) / (6 - 3);
        var errors = (variance * Toy.Design.TransposeThisAndMultiply(Toy.Design).Inverse()).Diagonal().PointwiseSqrt();
        Assert.That(ValuesOf(estimate), Is.EqualTo(coefficients.ToArray()).Within(1e-6));
        Assert.That(estimate.Free.Select(row => row.Se.Value), Is.EqualTo(errors.ToArray()).Within(1e-6));
        Assert.That(estimate.Searches.Single().Overidentification, Is.Null);
        Assert.That(estimate.Notes, Has.One.Contains("says nothing of sampling"));
    }

    [Test]
    public void A_perfect_fit_gives_no_errors_from_its_misses()
    {
        var options = new EstimationOptions { Errors = StandardErrors.Misses, Moments = ["y/0-2"] };
        var estimate = Estimator.Estimate(Toy.Linear(), Bare, options);
        Assert.That(estimate.Free.Select(row => row.Se), Is.All.Null);
        Assert.That(estimate.Warnings, Has.One.Contains("no moments are left over"));
    }

    [Test]
    public void Parameters_in_overlapping_lists_move_by_the_sum_of_their_changes()
    {
        var options = new EstimationOptions
        {
            Together =
            [
                ["a", "b", "c"],
                ["b", "c"],
            ],
            Errors = StandardErrors.Misses,
            Tolerance = 1e-12,
        };
        var estimate = Estimator.Estimate(Toy.Linear(), Bare, options);

        var start = Vector<double>.Build.Dense([0, 0.1, 3]);
        var lists = Matrix<double>.Build.DenseOfColumnArrays([1, 1, 1], [0, 1, 1]);
        var restricted = start + lists * (Toy.Design * lists).Solve(Toy.Observed - Toy.Design * start);
        Assert.That(ValuesOf(estimate), Is.EqualTo(restricted.ToArray()).Within(1e-6));
        Assert.That(estimate.Searches.Single().Dimensions, Is.EqualTo(2));
        Assert.That(estimate.Free[1].Se, Is.EqualTo(estimate.Free[2].Se).Within(1e-9).And.Positive);
    }

    [Test]
    public void A_list_stops_where_its_first_member_meets_a_bound()
    {
        var model = Toy.Of(at => [at["a"], at["b"]], new("a", 0.1), new("b", 0.7) { Domain = Domain.Probability });
        var estimate = Estimator.Estimate(
            model,
            Toy.Data(1, 5, 5),
            new()
            {
                Together =
                [
                    ["a", "b"],
                ],
            }
        );
        Assert.That(ValuesOf(estimate), Is.EqualTo(new[] { 0.4, 1 }).Within(1e-8));
        Assert.That(estimate.Free.Select(row => row.Status), Is.All.EqualTo(Identification.AtBound));
    }

    [Test]
    public void Lists_that_cannot_move_are_refused()
    {
        string Refusal(Model model, EstimationOptions options) =>
            Assert.Throws<InputException>(() => Estimator.Estimate(model, Bare, options)).Message;

        Assert.That(
            Refusal(
                Toy.Linear(),
                new()
                {
                    Together =
                    [
                        ["a", "b"],
                    ],
                    Ties =
                    [
                        ["b", "c"],
                    ],
                }
            ),
            Does.Contain("in both")
        );
        Assert.That(
            Refusal(
                Toy.Linear(),
                new()
                {
                    Together =
                    [
                        ["a", "b"],
                    ],
                    Fixed = ["b"],
                }
            ),
            Does.Contain("which is fixed")
        );
        Assert.That(
            Refusal(
                Toy.Linear(),
                new()
                {
                    Together =
                    [
                        ["a", "d"],
                    ],
                }
            ),
            Does.Contain("estimation.together")
        );
        Assert.That(Refusal(Toy.Linear(), new() { CoarseFirst = true }), Does.Contain("no coarse grids"));
    }

    [Test]
    public void The_secant_search_follows_a_curved_valley_with_fewer_solves()
    {
        const int Dimensions = 30;
        int Solves(SearchMethod method)
        {
            int solves = 0;
            IEnumerable<double> Rosenbrock(ParameterSet at)
            {
                Interlocked.Increment(ref solves);
                return at.Chunk(2)
                    .SelectMany(pair =>
                        new[] { 10 * (pair[1].Value - pair[0].Value * pair[0].Value), 1 - pair[0].Value }
                    );
            }
            var start = Enumerable
                .Range(0, Dimensions)
                .Select(k => new Parameter($"p{k}", k % 2 == 0 ? -1.2 + 0.01 * k : 1) { Scale = 1 });
            var options = new EstimationOptions
            {
                Method = method,
                Diagnostics = false,
                Restarts = false,
            };
            var estimate = Estimator.Estimate(
                Toy.Of(Rosenbrock, [.. start]),
                Toy.Data(1, new double[Dimensions]),
                options
            );
            Assert.That(ValuesOf(estimate), Is.All.EqualTo(1).Within(1e-5));
            return solves;
        }

        Assert.That(Solves(SearchMethod.Secant), Is.LessThan(Solves(SearchMethod.LevenbergMarquardt)));
    }

    [Test]
    public void A_coarse_start_ends_at_the_fine_minimum_and_resumes_without_solving_again()
    {
        var solves = new List<double>();
        var options = new EstimationOptions
        {
            CoarseFirst = true,
            Method = SearchMethod.Secant,
            Diagnostics = false,
        };
        var run = new RunOptions { Threads = 1, Checkpoint = new MemoryCheckpoint() };
        Estimate Estimate() => Estimator.Estimate(new GriddedModel(error: 0, solves), Toy.Data(1, 8), options, run);

        var first = Estimate();
        Assert.That(
            first.Free.Single(),
            Has.Property("Start").EqualTo(0.5).And.Property("Value").EqualTo(2).Within(1e-6)
        );
        Assert.That(solves, Is.Ordered.Descending.And.Contain(GriddedModel.CoarseError).And.Contain(0.0));

        solves.Clear();
        Assert.That(ValuesOf(Estimate()), Is.EqualTo(ValuesOf(first)));
        Assert.That(solves, Has.Count.EqualTo(2), "Each search solves only its own start.");
    }

    /// <summary>Its one moment is a cube, plus the error of its grid.</summary>
    private sealed class GriddedModel(double error, List<double> solves) : Model, IHasCoarseGrids
    {
        public const double CoarseError = 1;

        public override string Name => "gridded";

        public override ParameterSet Parameters { get; } = new(new Parameter("a", 0.5) { Scale = 1 });

        public override IReadOnlyList<string> Groups => ["g"];

        public Model OnCoarseGrids() => new GriddedModel(CoarseError, solves);

        public override Solution Solve(Scenario scenario, SolveOptions options)
        {
            solves.Add(error);
            return new(new(new Moment(Toy.Key(0), Math.Pow(scenario.Parameters["a"], 3) + error)));
        }
    }
}
