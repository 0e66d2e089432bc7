using CsCheck;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The kernel's tangents against finite differences of whole solves.</summary>
public class TangentTests
{
    /// <summary>
    /// In scales. It is shorter than a search's, so that few differences straddle a kink of the moments.
    /// </summary>
    private const double Step = 1e-7;

    /// <summary>Of a parameter's largest derivative.</summary>
    private const double Tolerance = 1e-3;

    private static readonly JobSearchSettings WithEveryMoment = Workers.Small with
    {
        WealthPoints = 21,
        TransitionGaps = [1, 3],
        WageLags = [0, 2],
        WealthQuantiles = [0.75],
        WageQuantiles = [0.5],
    };

    private static readonly (string, double)[] Additions =
    [
        ("labor.1.employed_at_start", 0.4),
        ("wealth.1.interest_rate", 0.02),
        ("wealth.1.wealth_max", 70_000),
        ("taste.1.discount_factor", 0.97),
        ("survey.wage_error_sd", 0.2),
        ("survey.small_wealth", 400),
    ];

    [Test]
    public void Every_instruction_set_gives_the_derivatives_of_the_twin_by_every_parameter()
    {
        var twin = WithEveryAddition(Engine.For(Backend.Managed));
        var differences = Differences(twin);
        foreach (var engine in Workers.Kernels)
            AssertAgree(WithEveryAddition(engine), differences);
    }

    [Test]
    public void Tangents_equal_differences_on_random_parameters() =>
        Compare.ForAll(Workers.Random.Where(HasTangents), 40, changes =>
        {
            // Sizes on either side of a whole vector.
            int points = 60 + (int)(changes.ValueOf("offer_rate_unemployed") * 9);
            var model = Workers.OneType(Workers.Small with { WealthPoints = points, TransitionGaps = [2] }, changes);
            AssertAgree(model, Differences(model));
        });

    [TestCase("risk_aversion", 1)]
    [TestCase("risk_aversion", 1.000001)]
    [TestCase("borrowing_share", 0)]
    [TestCase("offer_rate_employed", 0)]
    [TestCase("layoff_rate", 0)]
    [TestCase("work_disutility", 0)]
    [TestCase("labor.1.employed_at_start", 0)]
    [TestCase("wage_growth", -0.25, Description = "Late jobs cannot pay the interest on debt.")]
    public void Tangents_equal_differences_at_the_edges(string name, double value)
    {
        var model = Workers.OneType(Workers.Small, (name, value));
        AssertAgree(model, Differences(model));
    }

    [Test]
    public void Tangents_equal_differences_at_the_published_parameters_and_grids()
    {
        // This type of Rendon (2007) is nearly neutral to risk, and often quits.
        (string, double)[] published =
        [
            ("offer_rate_unemployed", 0.693),
            ("log_wage_mean", 7.19),
            ("borrowing_share", 0.0227),
            ("transfers", 312),
            ("risk_aversion", 0.3),
            ("work_disutility", 0.99),
        ];
        var model = Workers.OneType(new(), published);
        AssertAgree(model, Differences(model));
    }

    [Test]
    public void A_groups_tangents_are_those_of_its_solves_and_the_same_bits_on_any_thread_count()
    {
        var model = Workers.Published(2007, "solver.wealth_points=21", "solver.wage_points=9");
        var centre = new Scenario(model.Parameters, "white");
        var nearby = Neighbours(model.Parameters, "white.");
        Tangents On(int threads) => ((IHasTangents)model).TangentsAt(centre, nearby, new() { Threads = threads });
        var tangents = On(1);
        Assert.That(On(2).Nearby, Is.EqualTo(tangents.Nearby));

        var atCentre = MomentsOf(model, centre);
        Assert.That(tangents.AtCentre, Is.EqualTo(atCentre));
        foreach (var (parameters, moments) in nearby.Zip(tangents.Nearby))
        {
            double[] expected = Slopes(atCentre, MomentsOf(model, centre with { Parameters = parameters }));
            Assert.That(Error(Slopes(atCentre, moments), expected), Is.LessThan(Tolerance));
        }
    }

    [TestCase(9, 700, Description = "It would round too much.")]
    [TestCase(6, 1e-5, Description = "It overflows.")]
    public void Where_single_precision_fails_plain_solves_give_the_derivatives(double riskAversion, double transfers)
    {
        var model = Workers.OneType(
            Workers.Small,
            ("risk_aversion", riskAversion),
            ("transfers", transfers),
            ("work_disutility", 0)
        );
        var centre = new Scenario(model.Parameters, "all");
        var nearby = Neighbours(model.Parameters, "all.");
        Assert.That(ByTangents(model, nearby), Is.Null);
        Assert.That(
            ((IHasTangents)model).TangentsAt(centre, nearby, new()).Nearby,
            Is.EqualTo(nearby.Select(parameters => MomentsOf(model, centre with { Parameters = parameters })))
        );
    }

    [Test]
    public void A_few_parameters_are_left_to_differences()
    {
        var model = Workers.OneType(Workers.Small);
        Tangents By(string prefix) =>
            ((IHasTangents)model).TangentsAt(new(model.Parameters, "all"), Neighbours(model.Parameters, prefix), new());
        Assert.That(By("all.wealth."), Is.Null);
        Assert.That(By("all.taste."), Is.Not.Null);
    }

    [Test]
    public void Rough_moments_and_the_twin_have_no_tangents()
    {
        JobSearchModel[] models =
        [
            Workers.OneType(Workers.Small with { Method = JobSearchMethod.Grid }),
            Workers.OneType(Workers.Small with { SimulatedCareers = 10 }),
            Workers.OneType(Workers.Small, Engine.For(Backend.Managed)),
        ];
        foreach (var model in models)
            Assert.That(
                ((IHasTangents)model).TangentsAt(
                    new(model.Parameters, "all"),
                    Neighbours(model.Parameters, "all."),
                    new()
                ),
                Is.Null
            );
    }

    private static bool HasTangents((string, double)[] changes) =>
        changes.ValueOf("risk_aversion") <= NearbyTypes.HighestRiskAversion;

    private static JobSearchModel WithEveryAddition(Engine engine)
    {
        var model = Workers.OneType(WithEveryMoment, engine, Additions);
        return model.With(model.Settings, model.Parameters.With("all.grant", 500).With("all.tax_rate", 0.1));
    }

    /// <summary>A step up in each parameter whose path starts so. A share takes its step from the others.</summary>
    private static ParameterSet[] Neighbours(ParameterSet parameters, string prefix, double step = Step)
    {
        ParameterSet Moved(int index)
        {
            double[] values = parameters.CopyValues();
            double distance = step * UnitOf(parameters[index]);
            values[index] = Math.Max(values[index] + distance, parameters[index].Domain.Lower);
            foreach (int share in parameters.ShareSets.FirstOrDefault(set => set.Contains(index)) ?? [])
                values[share] /= 1 + distance;
            return parameters.WithValues(values);
        }

        bool Moves(int index) =>
            parameters[index] is var own
            && own.Path.StartsWith(prefix, StringComparison.Ordinal)
            && (own.ShareOf is null || own.Value < 1);
        return [.. Enumerable.Range(0, parameters.Count).Where(Moves).Select(Moved)];
    }

    /// <summary>Utils shrink with risk aversion, and the disutility of work with them.</summary>
    private static double UnitOf(Parameter parameter) =>
        parameter.Path.EndsWith("work_disutility", StringComparison.Ordinal) && parameter.Value > 0
            ? parameter.Value
            : parameter.Unit;

    private static MomentSet MomentsOf(JobSearchModel model, Scenario scenario)
    {
        using var solution = model.Solve(scenario, new());
        return solution.Moments;
    }

    /// <summary>Null where the kernel gave none. No plain solve can stand in for them here.</summary>
    private static MomentSet[] ByTangents(JobSearchModel model, ParameterSet[] nearby)
    {
        Scenario[] scenarios =
        [
            .. nearby.Prepend(model.Parameters).Select(parameters => new Scenario(parameters, "all")),
        ];
        var near = new NearbyTypes(model.Solver, model.Solver.Engine.Kernel, []);
        var tallied = near.ByTangents([.. scenarios.Select(scenario => model.TypesOf(scenario).Single())]);
        return tallied?.Zip(scenarios, (type, scenario) => model.MomentsOf(scenario, [type])).ToArray();
    }

    /// <summary>By parameter, the slopes of a step up and of a step down.</summary>
    private static (double[] Up, double[] Down)[] Differences(JobSearchModel model)
    {
        var centre = model.Moments();
        IEnumerable<double[]> Towards(int side) =>
            Neighbours(model.Parameters, "", side * Step).Select(at => Slopes(centre, model.Moments(at), side));
        return [.. Towards(1).Zip(Towards(-1))];
    }

    /// <summary>A kink may lie within the step on one side, but hardly on both.</summary>
    private static void AssertAgree(JobSearchModel model, (double[] Up, double[] Down)[] differences)
    {
        var nearby = Neighbours(model.Parameters, "");
        var moments = ByTangents(model, nearby);
        Assert.That(moments, Has.Length.EqualTo(differences.Length + 1));
        Assert.That(
            differences.Count(slopes => slopes.Up.Max(Math.Abs) > 0.01),
            Is.GreaterThan(4),
            "parameters that matter"
        );
        foreach (var (k, (up, down)) in differences.Index())
        {
            double[] slopes = Slopes(moments[0], moments[k + 1]);
            string moved = nearby[k].Except(model.Parameters).Single().Path;
            Assert.That(Math.Min(Error(slopes, up), Error(slopes, down)), Is.LessThan(Tolerance), moved);
        }
    }

    /// <summary>
    /// Absolute for shares, and relative above one. Ratios among less than a thousandth of all people are left out:
    /// their quits are a difference of much larger tangents, which single precision gets to only 1e-4.
    /// </summary>
    private static double[] Slopes(MomentSet centre, MomentSet moved, int side = 1)
    {
        bool HasBothStates(MomentKey key) =>
            centre[key.Group, "status", key.Period, "employed"] is > 1e-3 and < 1 - 1e-3;
        bool IsSolid(Moment moment) =>
            moment.Value is not null && (moment.Key.Variable is "status" or "wealth" || HasBothStates(moment.Key));
        double SlopeOf(Moment at) =>
            (moved.Find(at.Key).Value.Value - at.Value.Value) / Math.Max(1, Math.Abs(at.Value.Value)) / (side * Step);
        return [.. centre.Where(IsSolid).Select(SlopeOf)];
    }

    /// <summary>Differences are good to about 1e-6, so smaller derivatives than this are judged against it.</summary>
    private static double Error(double[] actual, double[] expected)
    {
        const double LeastSlope = 0.01;
        return actual.Zip(expected, (a, b) => Math.Abs(a - b)).Max() / Math.Max(LeastSlope, expected.Max(Math.Abs));
    }
}
