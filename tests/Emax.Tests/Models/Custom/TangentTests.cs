using Emax.Models.Custom;
using Emax.Native;

namespace Emax.Tests.Models.Custom;

/// <summary>Derivatives that are carried through the solver, against differences of whole solves.</summary>
public class TangentTests
{
    /// <summary>Shorter or coarser, and away from the kinks of their formulas.</summary>
    private static readonly Dictionary<string, string[]> Examples = new()
    {
        ["search-and-savings"] = ["settings.periods=60", "states.base_wage.cells=21"],
        ["retirement"] = [],
        ["benefit-expiry"] = ["settings.periods=20", "settings.observed=8", "*.benefit_quarters=2.5"],
        ["benefit-exhaustion"] =
        [
            "settings.periods=34",
            "solver.wealth_points=21",
            "states.effort.values=[0, 0.2, 0.5]",
            "*.benefit_months=6.5",
        ],
        ["mccall"] = ["economy.taste_shock=200"],
    };

    private static IEnumerable<string> ExampleNames => Examples.Keys;

    [Test]
    public void The_examples_have_the_derivatives_of_differences([ValueSource(nameof(ExampleNames))] string name) =>
        AssertMatches(new(Example(name)), name);

    [Test]
    public void So_they_have_at_other_parameters([Values("search-and-savings", "retirement", "mccall")] string name)
    {
        var model = Example(name);
        var random = new Random(20);
        double[] values = [.. model.Parameters.Select(parameter => parameter.Value * (1 - 0.1 * random.NextDouble()))];
        AssertMatches(new(model, model.Parameters.WithValues(values)), name);
    }

    [TestCase(false, 4)]
    [TestCase(true, 10)]
    public void So_has_every_number_of_a_random_model(bool hasWealth, int count)
    {
        for (int seed = 0; seed < count; seed++)
            AssertMatches(new(WithParameters(seed, hasWealth)), $"Seed {seed}");
    }

    [Test]
    public void Every_instruction_set_has_them([Values] bool hasWealth)
    {
        var model = WithParameters(seed: 0, hasWealth);
        foreach (string isa in Kernel.InstructionSets)
            AssertMatches(new(CustomModel.Of(model.Definition, model.Types, new(Kernel.Load(isa)))), isa);
    }

    [Test]
    public void They_do_not_depend_on_the_threads(
        [Values("search-and-savings", "benefit-expiry", "benefit-exhaustion")] string name
    )
    {
        var check = new TangentCheck(Example(name));
        double?[] On(int threads) =>
            [.. check.Tangents(threads).Nearby.SelectMany(set => set.Select(own => own.Value))];
        Assert.That(On(2), Is.EqualTo(On(1)));
    }

    [TestCase("mccall", TestName = "There are none for sharp choices without wealth")]
    [TestCase("rust-1987", TestName = "There are none without an end")]
    [TestCase("retirement", "economy.risk_aversion=0", TestName = "There are none for linear utility")]
    [TestCase("retirement", "economy.consumption_weight=working", TestName = "There are none at a weight of zero")]
    [TestCase("retirement", "economy.risk_aversion=12", TestName = "There are none for utility too small for floats")]
    [TestCase(
        "retirement",
        "economy.income=worked * (pay + (pay > 20))",
        TestName = "There are none where a formula jumps"
    )]
    [TestCase(
        "benefit-expiry",
        "*.offer_rate=0",
        "wealth.debt_limit=2000",
        TestName = "There are none where a new draw may move a natural limit"
    )]
    [TestCase("retirement", "economy.taste_shock=pay - 20", TestName = "There are none where taste shocks begin")]
    [TestCase("retirement", "wealth.bequest=pay - 20", TestName = "There are none where a bequest begins")]
    [TestCase(
        "retirement",
        "economy.risk_aversion=pay / 40",
        TestName = "There are none where utility gains its constant"
    )]
    public void Differences_take_over(string name, params string[] overrides) =>
        Assert.That(new TangentCheck(CustomFile.Example(name, overrides)).Tangents(), Is.Null);

    [Test]
    public void The_twin_has_none() =>
        Assert.That(
            new TangentCheck(CustomFile.Load(CustomFile.TextOf("retirement"), Backend.Managed)).Tangents(),
            Is.Null
        );

    [Test]
    public void A_comparison_that_makes_no_jump_has_them() =>
        AssertMatches(new(CustomFile.Example("retirement", "economy.income=worked * if(pay > 5, pay, 5)")), "");

    [TestCase(2, false)]
    [TestCase(3, true)]
    public void They_are_offered_only_for_enough_parameters(int count, bool areOffered)
    {
        var model = Example("mccall");
        var centre = model.Parameters;
        ParameterSet[] nearby = [.. centre.Take(count).Select(own => centre.With(own.Path, own.Value + 1e-6))];
        Assert.That(
            ((IHasTangents)model).TangentsAt(new(centre, "all"), nearby, new()) is not null,
            Is.EqualTo(areOffered)
        );
    }

    /// <summary>Nobody is offered work at the centre, and somebody is beside it.</summary>
    [Test]
    public void People_appear_where_a_chance_rises_from_zero()
    {
        var model = CustomFile.Example(
            "benefit-expiry",
            [.. Examples["benefit-expiry"], "*.offer_rate=0", "wealth.debt_limit=0"]
        );
        var beside = model.Parameters.With("*.offer_rate", 1e-6);
        var tangents = model.TangentsOf(new(model.Parameters, "all"), [beside], new()).Find();
        double working = 1 - model.Moments(beside).Value("unemployment", 2);
        Assert.That(1 - tangents.Nearby[0].Value("unemployment", 2), Is.EqualTo(working).Within(0.1).Percent);
    }

    [Test]
    public void A_type_that_no_direction_changes_still_counts()
    {
        var model = WithParameters(seed: 1, hasWealth: true);
        var beside = model.Parameters.With("all.tastes.2.taste", 0.6 + 1e-6);
        var tangents = model.TangentsOf(new(model.Parameters, "all"), [beside], new()).Find();
        Assert.That(Compare.Largest(tangents.Nearby[0], model.Moments(beside)), Is.LessThan(1e-9));
    }

    [Test]
    public void An_estimation_ends_where_it_does_without_them()
    {
        var model = CustomFile.Example(
            "benefit-expiry",
            [.. Examples["benefit-expiry"], "states.wage.cells=3", "solver.wealth_points=31"]
        );
        string[] free =
        [
            "all.labor.offer_rate",
            "all.labor.layoff_rate",
            "all.labor.log_wage_sd",
            "all.taste.search_cost",
        ];
        var truth = free.Aggregate(model.Parameters, (all, path) => all.With(path, 0.8 * all[path]));
        var moments = model.Moments(truth).Where(moment => moment.Value > 0);
        Targets data = new(new(moments.Select(moment => moment with { Se = 0.01 * moment.Value })));
        var options = new EstimationOptions
        {
            Free = free,
            Weighting = Weighting.InverseVariance,
            Means = true,
        };
        ParameterSet EstimateOf(Model own) =>
            Estimator.Estimate(own, data, options, new() { Threads = 1 }, diagnose: false).Parameters;

        var counted = new WithCountedTangents(model);
        var (with, without) = (EstimateOf(counted), EstimateOf(new WithoutTangents(model)));
        Assert.That(counted.Given, Is.GreaterThan(1));
        foreach (string path in free)
            Assert.That(with[path], Is.EqualTo(without[path]).Within(1e-6).And.EqualTo(truth[path]).Within(1e-6), path);
    }

    private static CustomModel Example(string name) => CustomFile.Example(name, Examples[name]);

    private static void AssertMatches(TangentCheck check, string label) =>
        Assert.That(check.Mismatches(), Is.Empty, label);

    /// <summary>
    /// A random model with a parameter in each of its numbers, which with wealth take two batches. Every other starts
    /// from one amount, every fourth has natural debt limits, and every third has a state that is ruled out.
    /// </summary>
    private static CustomModel WithParameters(int seed, bool hasWealth)
    {
        var random = new RandomModel(seed, hasWealth, isInfinite: false);
        var numbers = new List<string>();
        string Scaled(string key, object formula)
        {
            numbers.Add($"p{numbers.Count + 1} = 1");
            return FormattableString.Invariant($"{key}='p{numbers.Count} * ({formula})'");
        }
        List<string> changes =
        [
            Scaled("economy.income", random.Income.Text),
            Scaled("economy.consumption_weight", random.Weight.Text),
            Scaled("economy.discount_factor", random.Discount.Text),
            Scaled("economy.risk_aversion", random.RiskAversion == 0.5 ? 0.4 : random.RiskAversion),
            Scaled("economy.money_unit", random.MoneyUnit),
            Scaled("economy.taste_shock", hasWealth ? random.TasteShock : 0.3),
            Scaled("shocks.offered.log_sd", 0.4),
            Scaled("moments.total.sum", "income"),
            Scaled("moments.total.discount", "0.9 - 0.1 * skill"),
        ];
        if (seed % 3 == 0)
            changes.Add($"economy.utility='{random.Utility.Text} + log(not (mood < 0 and pay == 0))'");
        if (hasWealth)
        {
            changes.AddRange(
                "solver.wealth_points=37",
                Scaled("wealth.interest_rate", random.Interest),
                Scaled("wealth.debt_limit", seed % 4 == 0 ? 20 : random.DebtLimit),
                Scaled("wealth.bequest", random.Bequest),
                Scaled("wealth.bequest_shift", 0.5),
                seed % 2 == 0 ? Scaled("wealth.start", 2) : Scaled("wealth.start.log_mean", 1.8),
                Scaled("moments.rich.mean", "wealth > 2.5 * p1"),
                Scaled("moments.middle.of", "consumption"),
                "moments.middle.quantile=0.37"
            );
        }
        string text = random.Text.Replace(
            "[parameters]",
            $"[parameters]\n{string.Join('\n', numbers)}",
            StringComparison.Ordinal
        );
        return CustomFile.Load(text, Backend.Automatic, [.. changes]);
    }

    private class WithoutTangents(CustomModel model) : Model
    {
        public override string Name => model.Name;

        public override ParameterSet Parameters => model.Parameters;

        public override IReadOnlyList<string> Groups => model.Groups;

        protected CustomModel Inner => model;

        public override Solution Solve(Scenario scenario, SolveOptions options) => model.Solve(scenario, options);
    }

    private sealed class WithCountedTangents(CustomModel model) : WithoutTangents(model), IHasTangents
    {
        private readonly List<Tangents> given = [];

        public int Given => given.Count(tangents => tangents is not null);

        public Tangents TangentsAt(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options)
        {
            given.Add(((IHasTangents)Inner).TangentsAt(centre, nearby, options));
            return given[^1];
        }
    }
}
