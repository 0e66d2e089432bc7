using CsCheck;

namespace Emax.Tests;

public class SearchTests
{
    private static readonly string[] EveryA = ["*.a"];

    private static Model Rosenbrock() =>
        Toy.Of(at => [10 * (at["y"] - at["x"] * at["x"]), at["x"]], new("x", -1.2), new("y", 1));

    private static Model TwoGroups() =>
        Model.FromFunction(new(new Parameter("g.a", 1), new Parameter("h.a", 5)), ["g", "h"], (at, group) =>
            [new Moment(Toy.Key(0, group), at[$"{group}.a"])]
        );

    private static Targets TwoGroupsData() =>
        new(new MomentSet(new Moment(Toy.Key(0), 2) { Se = 1 }, new Moment(Toy.Key(0, "h"), 4) { Se = 1 }));

    [Test]
    public void Every_method_follows_Rosenbrocks_valley([Values] SearchMethod method)
    {
        var estimate = Estimator.Estimate(Rosenbrock(), Toy.Data(1, 0, 1), new() { Method = method });
        Assert.That(estimate.Free.Select(row => row.Value), Has.All.EqualTo(1).Within(1e-3));
        Assert.That(estimate.Searches[0].Converged);
    }

    [Test]
    public void Every_method_stops_at_a_bound([Values] SearchMethod method)
    {
        var estimate = Estimator.Estimate(
            Rosenbrock(),
            Toy.Data(1, 0, 1),
            new()
            {
                Method = method,
                Tolerance = 1e-8,
                Bounds = new Dictionary<string, Domain> { ["x"] = new(-2, 0.5) },
            }
        );
        Assert.That(estimate.Free.Select(row => row.Value), Is.EqualTo(new[] { 0.5, 0.25 }).Within(1e-3));
    }

    [Test]
    public void Starting_at_the_optimum_is_a_normal_result([Values] SearchMethod method)
    {
        var estimate = Estimator.Estimate(
            Toy.Shares(0.5, 0.3, 0.2),
            Toy.Counted(100, 0.5, 0.3, 0.2),
            new() { Method = method }
        );
        Assert.That(estimate.Free.Select(row => row.Value), Is.EqualTo(new[] { 0.5, 0.3, 0.2 }));
        Assert.That(estimate.Warnings, Is.Empty);
    }

    [TestCase(1e-6, 1e6)]
    [TestCase(1e6, 1e-3)]
    public void A_start_of_the_wrong_size_still_finds_the_optimum(double start, double truth)
    {
        var model = Toy.Of(at => [at["x"], at["x"]], new Parameter("x", start));
        var estimate = Estimator.Estimate(model, Toy.Data(0.1 * truth, 0.9 * truth, 1.1 * truth));
        Assert.That(estimate["x"].Value, Is.EqualTo(truth).Within(0.01).Percent);
    }

    [Test]
    public void The_multistart_finds_what_a_local_search_misses_on_any_number_of_threads()
    {
        var model = Toy.Of(at => [3 * Math.Sin(3 * at["x"]), at["x"]], new Parameter("x", 4));
        var options = new EstimationOptions { Bounds = new Dictionary<string, Domain> { ["x"] = new(-6, 6) } };
        Estimate Global(int threads) =>
            Estimator.Estimate(model, Toy.Data(1, 0, 0), options with { Starts = 6 }, new() { Threads = threads });
        Assert.That(Estimator.Estimate(model, Toy.Data(1, 0, 0), options).Criterion, Is.GreaterThan(1));
        Assert.That(Global(2).Criterion, Is.LessThan(1e-9));
        Assert.That(Global(2).Searches[0].StartsAtBest, Is.InRange(2, 5));
        Assert.That(Global(2).Free, Is.EqualTo(Global(1).Free));
    }

    [Test]
    public void A_failed_trial_point_is_logged_and_the_search_goes_on()
    {
        var model = Toy.Of(
            at => at["x"] > 1.8 ? throw new SolveException("too far") : [Math.Pow(at["x"], 5)],
            new Parameter("x", 1) { Scale = 10 }
        );
        var estimate = Estimator.Estimate(model, Toy.Data(1, Math.Pow(1.7, 5)));
        Assert.That(estimate["x"].Value, Is.EqualTo(1.7).Within(1e-6));
        Assert.That(estimate.Warnings, Has.Some.Contains("too far"));
    }

    [Test]
    public void Groups_are_searched_apart_unless_tied()
    {
        var apart = Estimator.Estimate(TwoGroups(), TwoGroupsData());
        var tied = Estimator.Estimate(TwoGroups(), TwoGroupsData(), new() { Ties = [EveryA] });
        Assert.That(apart.Searches, Has.Count.EqualTo(2));
        Assert.That(tied.Searches, Has.Count.EqualTo(1));
        Assert.That(tied.Free.Select(row => row.Value), Has.Exactly(2).EqualTo(3).Within(1e-6));
        Assert.That(tied.Free.Select(row => row.Se), Has.Exactly(2).EqualTo(Math.Sqrt(0.5)).Within(1e-6));
    }

    [Test]
    public void Fixed_parameters_stay_and_cannot_be_tied_to_free_ones()
    {
        var options = new EstimationOptions { Fixed = ["h.*"] };
        var estimate = Estimator.Estimate(TwoGroups(), TwoGroupsData(), options);
        Assert.That(estimate.Parameters["h.a"], Is.EqualTo(5));

        string refusal = Compare.Refusal(() =>
            Estimator.Estimate(TwoGroups(), TwoGroupsData(), options with { Ties = [EveryA] })
        );
        Assert.That(refusal, Does.Contain("h.a, which is fixed"));
    }

    [Test]
    public void Every_point_of_the_search_is_a_valid_parameter_set_that_keeps_its_ties_and_bounds()
    {
        var model = Workers.Published(2007);
        var options = new EstimationOptions
        {
            Ties =
            [
                ["*.labor.2.share"],
                ["*.transfers"],
            ],
            Bounds = new Dictionary<string, Domain> { ["black.labor.2.share"] = new(0.3, 0.6) },
        };
        var free = new FreeParameters(model, model.Parameters, options, model.Groups);
        var space = new ParameterSpace(
            model.Parameters,
            ParameterSpace.CoordinatesOf(model.Parameters, free),
            free.ShareSets
        );
        Compare.ForAll(Gen.Double[-100, 100].Array[space.Dimensions], 200, point =>
        {
            var at = space.At(space.Clamp(point));
            Assert.That(
                at["white.labor.2.share"],
                Is.EqualTo(at["black.labor.2.share"]).Within(1e-12).And.InRange(0.3 - 1e-12, 0.6 + 1e-12)
            );
            Assert.That(at["white.taste.2.transfers"], Is.EqualTo(at["black.taste.1.transfers"]));
        });
    }

    [Test]
    public void Known_parameters_come_back_from_ten_years_of_model_moments()
    {
        var truth = ModelFile.Load("one-type");
        var start = ModelFile.Load(
            "one-type",
            ["*.layoff_rate=0.14", "*.log_wage_mean=7.3", "*.offer_rate_employed=0.2", "*.log_wealth_mean=8"]
        );
        var exactMoments = new MomentSet(truth.Model.Moments().Select(moment => moment with { N = 1000 }));
        var estimate = Estimator.Estimate(start.Model, new(exactMoments), start.Estimation);
        Assert.That(
            estimate.Parameters.CopyValues(),
            Is.EqualTo(truth.Model.Parameters.CopyValues()).Within(0.01).Percent
        );
    }

    [TestCase("solver.method=grid", "paper's grid")]
    [TestCase("solver.careers=200", "simulated careers")]
    public void A_search_with_derivatives_warns_where_moments_are_step_functions(string setting, string reason)
    {
        var estimate = Estimator.Estimate(
            Workers.Published(2006, setting),
            Workers.Nlsy(),
            new() { Free = ["black.labor.1.layoff_rate"], Groups = ["black"] }
        );
        Assert.That(estimate.Warnings, Has.Some.Contains(reason));
        Assert.That(estimate.Criterion, Is.LessThan(estimate.Searches[0].StartCriterion));
    }
}
