using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>Types that are solved for their outcomes are remembered, and that changes no number.</summary>
public class TypeMemoryTests
{
    private static readonly SolveOptions ForOutcomes = new() { OutcomesOnly = true };
    private static readonly SolveOptions ForBaseline = ForOutcomes with { IsBaseline = true };

    [Test]
    public void A_swap_solves_only_the_types_that_no_solution_before_it_had()
    {
        var model = Small();
        using var unrelated = new Solution(new MomentSet());
        int Solved(Scenario scenario)
        {
            using var solution = model.SolveTypes(scenario, ForBaseline with { Near = unrelated });
            return solution.Types.Count(type => type.HeldPolicy is not null);
        }

        var swap = new Scenario(model.Parameters, "black") { Swap = new("white", ["labor"]) };
        Assert.That(Solved(swap), Is.EqualTo(8));
        Assert.That(Solved(swap), Is.Zero);
        Assert.That(Solved(new(model.Parameters, "white") { Swap = new("black", ["wealth", "taste"]) }), Is.Zero);
        Assert.That(
            Solved(swap with { Parameters = model.Parameters.With("white.labor.1.layoff_rate", 0.2) }),
            Is.EqualTo(4)
        );
    }

    [Test]
    public void Remembered_types_give_the_bits_of_fresh_ones(
        [Values(
            "solver.method=continuous",
            "solver.method=grid",
            "solver.careers=5",
            "settings.wealth_quantiles=[0.5]"
        )]
            string setting
    )
    {
        var used = Small(setting);
        var baseline = new Scenario(used.Parameters, "black");
        Scenario[] scenarios =
        [
            baseline,
            baseline with
            {
                Swap = new("white", ["taste"]),
            },
            new(used.Parameters, "white") { Swap = new("black", ["labor", "wealth"]) },
            baseline with
            {
                Parameters = used.Parameters.With("black.grant", 700),
            },
        ];
        foreach (var scenario in scenarios.Concat(scenarios))
            Assert.That(
                OutcomesOf(used, scenario, baseline),
                Is.EqualTo(OutcomesOf(Small(setting), scenario, baseline))
            );
    }

    [Test]
    public void Moments_and_first_baselines_are_never_taken_from_memory([Values] bool isBaseline)
    {
        var model = Small();
        var scenario = new Scenario(model.Parameters, "black");
        model.Solve(scenario, ForOutcomes).Dispose();
        using var solution = model.SolveTypes(scenario, isBaseline ? ForBaseline : new());
        Assert.That(solution.Types.Select(type => type.HeldPolicy), Has.None.Null);
    }

    [Test]
    public void It_forgets_what_has_long_not_been_wanted()
    {
        var model = Workers.OneType(Workers.Small);
        var solved = Workers.WholeLife(model);
        WorkerType Granted(int dollars) =>
            solved.Type with
            {
                Endowment = solved.Type.Endowment with { Grant = dollars },
            };

        var memory = new TypeMemory(model.Settings, keepsMasses: false);
        for (int dollars = 0; dollars < 20_000; dollars++)
        {
            memory.Remember(solved with { Type = Granted(dollars) });
            Assert.That(memory.Find(Granted(0)), Is.Not.Null);
        }
        Assert.That(memory.Find(Granted(1)), Is.Null);
        Assert.That(memory.Find(Granted(19_000)), Is.Not.Null);
    }

    private static JobSearchModel Small(params string[] settings) =>
        Workers.Published(2007, ["solver.wealth_points=21", "solver.wage_points=9", .. settings]);

    private static Outcome[] OutcomesOf(Model model, Scenario scenario, Scenario baseline)
    {
        using var before = model.Solve(baseline, ForBaseline);
        using var after = model.Solve(scenario, ForOutcomes with { Near = before });
        return
        [
            .. after.Outcomes(byType: true),
            .. after.PolicyOutcomes(byType: true),
            .. after.OutcomesAgainst(before, byType: true),
        ];
    }
}
