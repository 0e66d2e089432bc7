using Emax.Tests.Models.Custom;
using MathNet.Numerics.RootFinding;

namespace Emax.Tests.Core.Experiments;

/// <summary>One period in which people work or not, by a logit. All of it has a closed form.</summary>
public class PolicyDesignTests
{
    private const string Economy = """
        model = "custom"
        settings.periods = 1
        states.working = { values = [0, 1], start = 0 }
        choices = [{ name = "decide", choose = ["working"] }]
        ranges = { tax_rate = [-0.9, 0.99], benefit = [0.01, 2] }
        [economy]
        income = "if(working, wage * (1 - tax_rate), benefit)"
        utility = "-effort_cost * working + 0 * unused"
        risk_aversion = "risk_aversion"
        discount_factor = 0.9
        taste_shock = 0.5
        [moments]
        employment = { mean = "working" }
        surplus = { sum = "if(working, wage * tax_rate, -benefit)" }
        [parameters]
        risk_aversion = 2
        unused = 0.3
        [groups.poor]
        policy = { tax_rate = 0, benefit = 0.3 }
        labor = { wage = 1, effort_cost = 0.2 }
        [groups.rich]
        policy = { tax_rate = 0, benefit = 0.3 }
        labor = { wage = 2, effort_cost = 0.1 }

        """;

    private static readonly Model Model = CustomFile.Load(Economy);
    private static readonly Balance ByTax = new("*.tax_rate", "surplus");
    private static readonly Goal BestBenefit = new("welfare", [new("*.benefit", 0.1, 0.9)]);
    private static readonly Experiment OnPoor = new("Reform") { Groups = ["poor"], Balance = ByTax with { At = 0 } };
    private static readonly Worker Poor = new(Wage: 1, Cost: 0.2);
    private static readonly Worker Rich = new(Wage: 2, Cost: 0.1);

    [Test]
    public void The_best_benefit_satisfies_the_condition_of_Baily_and_Chetty()
    {
        var effects = Effects.Of(Model, [OnPoor with { Goal = BestBenefit }]);
        double benefit = Row(effects, "poor.policy.benefit").Value.Value;
        double tax = Row(effects, "poor.policy.tax_rate").Value.Value;
        Assert.That(tax, Is.EqualTo(Poor.BalancingTax(benefit)).Within(1e-8));

        double LogIdle(double at) => Math.Log(1 - Poor.Employment(at, Poor.BalancingTax(at)));
        double elasticity = (LogIdle(benefit * Math.Exp(1e-4)) - LogIdle(benefit * Math.Exp(-1e-4))) / 2e-4;
        double gapInMarginalUtility = Math.Pow((1 - tax) / benefit, 2) - 1;
        Assert.That(gapInMarginalUtility, Is.EqualTo(elasticity / Poor.Employment(benefit, tax)).Within(0.01).Percent);
        Assert.That(effects.Warnings, Is.Empty);
    }

    [Test]
    public void The_intervals_are_those_of_optimising_again_at_other_estimates()
    {
        const double Se = 0.02;
        var covariance = new ParameterCovariance(
            ["poor.labor.effort_cost"],
            new[,]
            {
                { Se * Se },
            }
        );
        var effects = Effects.Of(Model, [OnPoor with { Goal = BestBenefit }], covariance: covariance);

        double[] Figures(double cost)
        {
            var worker = Poor with { Cost = cost };
            double Worth(double benefit) => worker.Welfare(benefit, worker.BalancingTax(benefit));
            double best = Brent.FindRoot(benefit => (Worth(benefit + 1e-4) - Worth(benefit - 1e-4)) / 2e-4, 0.15, 0.42);
            double tax = worker.BalancingTax(best);
            return
            [
                best,
                tax,
                worker.Employment(best, tax) - worker.Employment(0.3, 0),
                Worth(best) - worker.Welfare(0.3, 0),
            ];
        }
        var expected = Figures(0.21).Zip(Figures(0.19), (above, below) => Math.Abs(above - below) / 0.02 * Se);
        string[] names = ["poor.policy.benefit", "poor.policy.tax_rate", "employment", "welfare"];
        Assert.That(names.Select(name => Row(effects, name).Se), Is.EqualTo(expected).Within(2).Percent);
    }

    [Test]
    public void One_budget_covers_the_groups_by_their_weights_at_every_point_of_a_sweep()
    {
        var experiment = new Experiment("Redistribute")
        {
            Sweeps = [new("poor.policy.benefit", ChangeKind.Set, [0.2, 0.3, 0.45])],
            Balance = ByTax,
            Weights = new Dictionary<string, double> { ["rich"] = 1, ["poor"] = 3 },
        };
        static double Budget(double benefit, double tax) =>
            0.75 * Poor.Surplus(benefit, tax) + 0.25 * Rich.Surplus(0.3, tax);

        var taxes = Effects
            .Of(Model, [experiment])
            .Rows.Where(row => row.Outcome.Name.EndsWith("tax_rate", StringComparison.Ordinal))
            .ToList();
        Assert.That(taxes, Has.Count.EqualTo(6));
        foreach (var row in taxes)
        {
            double tax = row.Value.Value;
            Assert.That(Budget(row.Amounts[0], tax), Is.EqualTo(Budget(0.3, 0)).Within(1e-7 * Math.Abs(tax)));
            Assert.That(Math.Sign(tax), Is.EqualTo(Math.Sign(row.Amounts[0] - 0.3)), "No change needs no tax at all.");
        }
    }

    [Test]
    public void The_cost_is_split_into_its_mechanical_part_its_financing_and_behaviour()
    {
        var experiment = OnPoor with
        {
            Changes = [new("*.benefit", ChangeKind.Set, 0.4)],
            Balance = ByTax with { By = -0.01 },
        };
        var effects = Effects.Of(Model, [experiment]);
        double employed = Poor.Employment(0.3, 0);
        double mechanical = -0.1 * (1 - employed);
        double financing = employed * Row(effects, "poor.policy.tax_rate").Value.Value;
        string[] names =
        [
            "surplus",
            "surplus_mechanical",
            "surplus_financing",
            "surplus_behavioral",
            "surplus_imbalance",
        ];
        double[] expected = [-0.01, mechanical, financing, -0.01 - mechanical - financing, 0];
        Assert.That(names.Select(name => Row(effects, name).Change), Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void A_reform_that_cannot_be_paid_for_ends_at_the_top_of_the_Laffer_curve()
    {
        var effects = Effects.Of(Model, [OnPoor with { Balance = ByTax with { At = 0.6 } }]);
        double top = Enumerable.Range(0, 9900).Select(i => i / 1e4).MaxBy(tax => Poor.Surplus(0.3, tax));
        Assert.That(Row(effects, "poor.policy.tax_rate").Value, Is.EqualTo(top).Within(2e-4));
        Assert.That(Row(effects, "surplus_imbalance").Value, Is.EqualTo(Poor.Surplus(0.3, top) - 0.6).Within(1e-6));
        Assert.That(effects.Warnings, Has.One.Contains("No value of *.tax_rate balances surplus. It comes nearest at"));
    }

    [Test]
    public void A_bound_and_a_flat_objective_are_named()
    {
        var goal = new Goal("employment", [new("*.benefit", 0.1, 0.9), new("unused", 0, 1)]) { Minimizes = true };
        var effects = Effects.Of(Model, [OnPoor with { Balance = null, Goal = goal }]);
        Assert.That(Row(effects, "poor.policy.benefit").Value, Is.EqualTo(0.9));
        Assert.That(Row(effects, "unused").Value, Is.EqualTo(0.3));
        Assert.That(effects.Warnings, Has.One.Contains("0.9, is at a bound").And.One.Contains("is flat in unused"));
    }

    [Test]
    public void Searches_find_the_tops_of_random_tilted_and_kinked_hills([Range(1, 30)] int seed)
    {
        var random = new Random(seed);
        int count = 1 + seed % 3;
        double[] top = [.. Enumerable.Range(0, count).Select(_ => 0.02 + 0.96 * random.NextDouble())];
        double tilt = 20 * random.NextDouble();
        double kink = seed % 2;
        Balanced At(double[] levers, Balanced near, bool isRough, RunOptions run)
        {
            double[] off = [.. levers.Zip(top, (lever, best) => lever - best)];
            double height =
                -off.Sum(own => Math.Exp(own) - own) - tilt * Math.Pow(off.Sum(), 2) - kink * Math.Abs(off[0]);
            return new(new(levers, 0, height, 0), IsBalanced: true);
        }

        var goal = new Goal("height", [.. top.Select(_ => new Instrument("", 0, 1))]);
        var found = new GoalSearch(goal, At, new()).From(new double[count]);
        Assert.That(found.Best.Trial.Levers, Is.EqualTo(top).Within(kink == 0 ? 1e-4 : 5e-3));
    }

    [Test]
    public void Balances_find_the_near_root_of_random_Laffer_curves_or_else_their_top([Range(1, 40)] int seed)
    {
        var random = new Random(seed);
        double top = 0.1 + 0.7 * random.NextDouble();
        double need = 1.3 * top * top * (1.3 * random.NextDouble() - 0.3);
        PolicyTrial At(double tax) => new([], tax, 0, tax > 0.95 ? double.NaN : tax * (2 * top - tax) - need);

        var end = new BudgetSearch(At, (-1, 1), unit: seed % 2 == 0 ? 1 : 0.1).From(near: null);
        Assert.That(end.IsBalanced, Is.EqualTo(need < top * top));
        double expected = top - Math.Sqrt(Math.Max(0, top * top - need));
        Assert.That(end.Trial.Adjustment, Is.EqualTo(expected).Within(end.IsBalanced ? 1e-7 : 1e-4));
    }

    [Test]
    public void A_budget_that_jumps_across_its_target_is_not_called_balanced()
    {
        static PolicyTrial At(double tax) => new([], tax, 0, tax - 0.3 + (tax > 0.25 ? 0.1 : 0));
        var end = new BudgetSearch(At, (-1, 1), unit: 1).From(near: null);
        Assert.That((end.IsBalanced, end.Jumps), Is.EqualTo((false, true)));
        Assert.That(end.Trial.Adjustment, Is.EqualTo(0.25).Within(1e-9));
    }

    [Test]
    public void A_batch_gives_the_command_s_results_and_report()
    {
        using var scratch = new Scratch();
        const string Experiment = """
            [[experiments]]
            name = "Best"
            weights = { poor = 0.7, rich = 0.3 }
            sweep = { set = "*.effort_cost", values = [0.1, 0.3] }
            balance = { adjust = "*.tax_rate", outcome = "surplus", at = 0 }
            maximize = { outcome = "welfare", over = { "poor.policy.benefit" = [0.1, 0.9], rich.policy.benefit = [0.1, 0.9] } }
            """;
        scratch.Write("model.toml", Economy + Experiment);
        scratch.Emax("experiment ~/model.toml --threads 1 --out ~/direct");
        scratch.Emax("batch plan experiment ~/model.toml --out ~/batch");
        scratch.Emax("batch submit ~/batch --local");
        scratch.Emax("report ~/direct");
        scratch.Emax("report ~/batch");
        foreach (
            string file in (string[])
                ["experiments.csv", "tables/objective_curves.csv", "tables/costs.csv", "tables/incidence.csv"]
        )
            Assert.That(scratch.Rows($"batch/{file}"), Is.Not.Empty.And.EqualTo(scratch.Rows($"direct/{file}")), file);

        var gaps = scratch.Rows("direct/experiments.csv").Where(row => row["group"] == "rich less poor");
        var ofEmployment = gaps.First(row => row["outcome"] == "employment");
        double expected = Rich.Employment(0.3, 0) - Poor.Employment(0.3, 0);
        Assert.That(Scratch.Number(ofEmployment["baseline"]), Is.EqualTo(expected).Within(1e-12));
    }

    [TestCase("balance = { adjust = '*.tax_rate', outcome = 'surpluss' }", "surpluss")]
    [TestCase("balance = { adjust = '*.tax_rate', outcome = 'employment', period = 4 }", "has the periods 1 to 1")]
    [TestCase("balance = { adjust = '*.tax_rate', outcome = 'surplus', at = 0, by = 1 }", "at or by, but not both")]
    [TestCase("balance = { adjust = '*.tax_rate', outcome = 'surplus' }, weights = { poor = 1 }", "and so rich too")]
    [TestCase(
        "balance = { adjust = 'rich.*.tax_rate', outcome = 'surplus' }, groups = ['poor']",
        "no parameter of its groups"
    )]
    [TestCase("set = { unused = 1 }, weights = { poor = 1, rich = 1 }", "weights have no use")]
    [TestCase("maximize = { outcome = 'welfare', over = { '*.benefit' = [0.5, 0.2] } }", "lower below upper")]
    [TestCase("maximize = { outcome = 'welfare', over = { '*.benefit' = [0.5, 3] } }", "at most 2")]
    [TestCase("maximize = { outcome = 'welfare', over = { '*.benefit' = [0.5] } }", "needs a range")]
    [TestCase("maximize = { outcome = 'welfare', over = {} }", "1 to 5 instruments")]
    [TestCase("maximize = { outcome = 'welfare', over = { risk_aversion = [1, 3] } }", "changes tastes")]
    [TestCase(
        "maximize = { outcome = 'welfare', over = { '*.benefit' = [0.2, 1], 'poor.*.benefit' = [0.2, 1] } }",
        "more than once"
    )]
    public void A_mistake_in_a_design_is_named(string keys, string complaint)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("model.toml", $"experiments = [{{ name = 'Bad', {keys} }}]\n{Economy}");
        void Run()
        {
            var file = ModelFile.Load(path);
            Effects.Of(file.Model, file.Experiments);
        }
        Assert.That(Assert.Throws<InputException>(Run).Message, Does.Contain(complaint));
    }

    private static Effect Row(Effects effects, string outcome) =>
        effects.Rows.Single(row => row.Outcome.Name == outcome);

    private sealed record Worker(double Wage, double Cost)
    {
        public double Employment(double benefit, double tax) => Math.Exp(2 * (AtWork(tax) - Welfare(benefit, tax)));

        public double Welfare(double benefit, double tax) =>
            Math.Log(Math.Exp(2 * AtWork(tax)) + Math.Exp(2 * (1 - 1 / benefit))) / 2;

        public double Surplus(double benefit, double tax) =>
            Employment(benefit, tax) * (Wage * tax + benefit) - benefit;

        public double BalancingTax(double benefit) => Brent.FindRoot(tax => Surplus(benefit, tax), 0, 0.2, 1e-14);

        private double AtWork(double tax) => 1 - 1 / (Wage * (1 - tax)) - Cost;
    }
}
