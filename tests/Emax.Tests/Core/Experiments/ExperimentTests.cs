namespace Emax.Tests;

public class ExperimentTests
{
    /// <summary>y = a·b + c in each of two groups.</summary>
    private static Model Product() =>
        Model.FromFunction(
            new(new("g.a", 1), new("g.b", 2), new("g.c", 0), new("h.a", 3), new("h.b", 5), new("h.c", 1)),
            ["g", "h"],
            (at, group) => [new Moment(Toy.Key(1, group), at[$"{group}.a"] * at[$"{group}.b"] + at[$"{group}.c"])]
        );

    [Test]
    public void A_policy_that_changes_nothing_has_an_effect_of_exactly_zero(
        [Values("solver.method=continuous", "solver.method=grid", "solver.careers=300")] string setting
    )
    {
        var model = Workers.Published(2007, setting);
        var effects = Effects.Of(
            model,
            [
                new("scale")
                {
                    Changes = [new("*", ChangeKind.Scale, 1), new("*.transfers", ChangeKind.Shift, 0)],
                    KeepInitialState = true,
                },
                new("itself") { Swap = new("black", model.Blocks), Groups = ["black"] },
            ]
        );
        Assert.That(
            effects.Rows.Select(row => row.Change).Distinct(),
            Is.SubsetOf(new double?[] { 0, null }).And.Contain(0.0)
        );
        Assert.That(Workers.Published(2007, setting).Moments(), Is.EqualTo(model.Moments()));
    }

    [Test]
    public void Swapping_every_block_gives_the_other_group(
        [Values(2006, 2007)] int year,
        [Values("solver.moments=exact", "solver.careers=300")] string setting
    )
    {
        var model = Workers.Published(year, setting, "white.grant=500");
        var blackAsWhite = new Scenario(model.Parameters, "black") { Swap = new("white", model.Blocks) };
        using var swapped = model.Solve(blackAsWhite, new());
        using var white = model.Solve(new(model.Parameters, "white"), new());
        Assert.That(swapped.Outcomes(byType: true), Is.EqualTo(white.Outcomes(byType: true)));
    }

    [Test]
    public void The_default_rule_multiplies_marginal_shares_and_a_pairing_keeps_the_groups_own()
    {
        var model = Workers.Published(2006);
        var black = new Scenario(model.Parameters, "black");
        var whiteLabor = new BlockSwap("white", ["labor"]);

        var crossed = model.TypesOf(black with { Swap = whiteLabor });
        const double MarginalShares = (0.2138 + 0.0322 + 0.3096) * (0.2633 + 0.0716);
        Assert.That(crossed.Single(type => type.Label == "221").Share, Is.EqualTo(MarginalShares).Within(1e-12));

        var reversed = new Dictionary<string, IReadOnlyList<int>> { ["labor"] = [2, 1] };
        var paired = model.TypesOf(black with { Swap = whiteLabor with { Pairing = reversed } })[0];
        Assert.That(paired.Label, Is.EqualTo("111"));
        Assert.That(paired.Share, Is.EqualTo(0.4359));
        Assert.That(paired.Circumstances.Labor.LogWageMean, Is.EqualTo(7.71));
    }

    [Test]
    public void Shapley_values_their_range_and_their_errors_are_those_worked_by_hand()
    {
        var gap = Decomposition.Of(Product(), "g", "h", covariance: Toy.Variance("h.a", 0.01))["y.mean", 1];
        Assert.That(gap.Contributions.Select(part => part.Amount), Is.EqualTo(new[] { 7.0, 6, 1 }).Within(1e-12));
        Assert.That((gap["a"].Least, gap["a"].Most, gap["a"].Alone), Is.EqualTo((4.0, 10.0, 4.0)));
        Assert.That(
            gap.Contributions.Select(part => part.Se).Append(gap.Se),
            Is.EqualTo(new[] { 0.35, 0.15, 0, 0.5 }).Within(1e-9)
        );
    }

    [Test]
    public void Contributions_sum_to_every_gap_and_welfare_is_not_decomposed_across_tastes()
    {
        var result = Decomposition.Of(Workers.Published(2006), "black", "white");
        foreach (var gap in result.Gaps)
        {
            double unexplained = gap.Size - gap.Contributions.Sum(part => part.Amount);
            Assert.That(Math.Abs(unexplained) / (1 + Math.Abs(gap.To)), Is.LessThan(1e-13));
        }
        Assert.That(result.Gaps.Select(gap => gap.Outcome.Name), Does.Contain("first_wage").And.Not.Contain("welfare"));
    }

    [Test]
    public void A_sweep_tries_every_pair_and_effects_carry_delta_method_errors()
    {
        Experiment sweep = new("s")
        {
            Groups = ["g"],
            Sweeps = [new("g.a", ChangeKind.Shift, [1, 2]), new("g.c", ChangeKind.Set, [0, 10])],
        };
        var covariance = new ParameterCovariance(
            ["g.b"],
            new[,]
            {
                { 0.04 },
            }
        )
        {
            Unidentified = ["g.b"],
        };
        var effects = Effects.Of(Product(), [sweep], covariance: covariance);
        Assert.That(effects.Rows.Select(row => row.Change), Is.EqualTo(new[] { 2.0, 12, 4, 14 }));
        Assert.That(effects.Rows.Select(row => row.Se), Is.EqualTo(new[] { 0.2, 0.2, 0.4, 0.4 }).Within(1e-9));
        Assert.That(effects.Warnings, Has.Some.Contains("does not identify"));
    }

    [Test]
    public void The_error_of_an_effect_respects_that_shares_sum_to_one()
    {
        var estimate = Estimator.Estimate(Toy.Shares(0.4, 0.4, 0.2), Toy.Counted(400, 0.5, 0.3, 0.2));
        var effects = Effects.Of(
            Toy.Shares(0.4, 0.4, 0.2),
            [new("s") { Changes = [new("p0", ChangeKind.Set, 0.75)] }],
            estimate.Parameters,
            estimate.Covariance
        );
        Assert.That(effects.Rows.Select(row => row.Value), Is.EqualTo(new[] { 0.75, 0.15, 0.1 }).Within(1e-5));
        Assert.That(effects.Rows[0].Se, Is.EqualTo(0.025).Within(0.1).Percent);
    }

    [TestCase("g.d", 1, "No parameter matches 'g.d'")]
    [TestCase("g.a", double.PositiveInfinity, "must be a finite number")]
    public void A_bad_experiment_is_refused_before_any_solve(string path, double amount, string message)
    {
        var model = Model.FromFunction(Product().Parameters, ["g", "h"], (_, _) =>
            throw new InvalidOperationException("solved")
        );
        Assert.That(
            Compare.Refusal(() =>
                Effects.Of(model, [new("good"), new("bad") { Changes = [new(path, ChangeKind.Set, amount)] }])
            ),
            Does.Contain("'bad'").And.Contain(message)
        );
    }

    /// <summary>Wealth at graduation is measured from the limit, so looser credit alone makes people poorer.</summary>
    [Test]
    public void Looser_credit_helps_when_initial_wealth_is_held_and_warns_when_it_is_not()
    {
        var model = Workers.OneType(new() { WealthMax = 300_000, WealthPoints = 301 });
        Effects Loosen(bool keep) =>
            Effects.Of(
                model,
                [new("credit") { Changes = [new("*.borrowing_share", ChangeKind.Shift, 0.1)], KeepInitialState = keep }]
            );
        var held = Loosen(true);
        Assert.That(held.Rows.First(row => row.Outcome == new OutcomeKey("wealth", 1)).Change, Is.Zero.Within(1e-6));
        Assert.That(held.Rows.First(row => row.Outcome.Name == "consumption_equivalent").Change, Is.Positive);
        Assert.That(held.Warnings, Is.Empty);
        Assert.That(Loosen(false).Warnings, Has.Some.Contains("keep_initial_state"));
    }

    [Test]
    public void Grants_and_transfers_cost_what_they_pay()
    {
        var effects = Effects.Of(
            Workers.OneType(new(), ("offer_rate_unemployed", 0)),
            [new("both") { Changes = [new("*.grant", ChangeKind.Set, 900), new("*.transfers", ChangeKind.Shift, 50)] }]
        );
        double? Cost(string name) => effects.Rows.First(row => row.Outcome.Name == name).Change;
        double transfers = Enumerable.Range(0, 40).Sum(quarter => 50 / Math.Pow(1.015, quarter));
        Assert.That(Cost("cost_grants"), Is.EqualTo(900).Within(1e-8));
        Assert.That(Cost("cost_transfers"), Is.EqualTo(transfers).Within(1e-8));
    }
}
