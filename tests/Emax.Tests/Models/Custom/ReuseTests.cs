using Emax.Models.Custom;
using Emax.Native;

namespace Emax.Tests.Models.Custom;

/// <summary>A solve near another does again only what its parameters touch, and has the same bits.</summary>
public class ReuseTests
{
    [Test]
    public void Starting_wealth_and_moments_need_no_backward_pass(
        [Values("log_start", "poverty_line")] string parameter,
        [Values("{ log_mean = 'log_start', log_sd = 0.7 }", "'exp(log_start)'")] string start,
        [Values] bool isInfinite
    )
    {
        var model = Small(isInfinite, start);
        using var near = Solve(model, model.Parameters);
        var moved = model.Parameters.With(parameter, 1.1);
        using var reused = Solve(model, moved, near);
        Assert.That(reused.Policies, Has.Length.EqualTo(2).And.EqualTo(near.Policies));
        AssertSame(reused, Solve(model, moved));
    }

    [Test]
    public void Only_the_type_whose_rules_change_is_solved_again()
    {
        var model = Small();
        using var near = Solve(model, model.Parameters);
        var moved = model.Parameters.With("all.tastes.2.taste", 0.5).With("log_start", 1.1);
        using var reused = Solve(model, moved, near);
        Assert.That(reused.Policies.Intersect(near.Policies), Is.EqualTo(near.Policies[..1]));
        AssertSame(reused, Solve(model, moved));
    }

    [Test]
    public void Rules_last_as_long_as_any_solution_holds_them()
    {
        var model = Small();
        var first = Solve(model, model.Parameters);
        using var second = Solve(model, model.Parameters.With("log_start", 1.1), first);
        first.Dispose();
        first.Dispose();

        // This solve would take the tables, had they been given back.
        Solve(model, model.Parameters.With("slope", 0.1)).Dispose();
        var moved = model.Parameters.With("log_start", 0.3);
        AssertSame(Solve(model, moved, second), Solve(model, moved));
        AssertSame(Solve(model, moved, first), Solve(model, moved));
    }

    [Test]
    public void Types_that_differ_only_in_their_start_share_their_rules()
    {
        var model = Small(start: "'exp(log_start + taste)'", ignoresTaste: true);
        using var both = Solve(model, model.Parameters);
        Assert.That(both.Policies, Has.Length.EqualTo(1));
        var second = model.TypesOf(new(model.Parameters, "all"))[1];
        Assert.That(both.Results.Last().Welfare, Is.EqualTo(model.ResultOf(second, second, false, new()).Welfare));
    }

    [Test]
    public void No_rules_are_kept_where_every_parameter_enters_them()
    {
        var model = CustomFile.Example("retirement");
        Assert.That(Solve(model, model.Parameters).Policies, Is.Empty);
    }

    private static CustomModel Small(
        bool isInfinite = false,
        string start = "'exp(log_start)'",
        bool ignoresTaste = false
    )
    {
        string text = new RandomModel(seed: 1, hasWealth: true, isInfinite)
            .Text.Replace("[parameters]", "[parameters]\nlog_start = 0.8\npoverty_line = 1.5", StringComparison.Ordinal)
            .Replace("{ log_mean = 0.8, log_sd = 0.7 }", start, StringComparison.Ordinal)
            .Replace("taste * ", ignoresTaste ? "slope * " : "taste * ", StringComparison.Ordinal);
        string[] changes =
        [
            "solver.wealth_points=21",
            "settings.observed=2",
            "moments.poor.mean=wealth < poverty_line",
        ];
        return CustomFile.Load(text, Backend.Automatic, changes);
    }

    private static CustomSolution Solve(CustomModel model, ParameterSet parameters, Solution near = null) =>
        (CustomSolution)model.Solve(new(parameters, "all"), new() { Near = near });

    private static void AssertSame(CustomSolution reused, CustomSolution fresh)
    {
        Assert.That(reused.Moments, Is.EqualTo(fresh.Moments));
        Assert.That(reused.PolicyOutcomes(byType: true), Is.EqualTo(fresh.PolicyOutcomes(byType: true)));
    }
}
