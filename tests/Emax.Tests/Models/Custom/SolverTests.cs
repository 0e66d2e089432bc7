using Emax.Models.Custom;

namespace Emax.Tests.Models.Custom;

public class SolverTests
{
    [Test]
    public void Results_do_not_depend_on_the_threads([Values("search-and-savings", "benefit-expiry")] string name)
    {
        var model = CustomFile.Example(name);
        var onOne = model.Moments(run: new() { Threads = 1 });
        Assert.That(Compare.Largest(model.Moments(run: new() { Threads = 3 }), onOne), Is.Zero);
    }

    [Test]
    public void A_life_that_is_held_in_stretches_has_the_same_rules()
    {
        var model = CustomFile.Example("retirement");
        var solver = model.SolverOf(model.TypesOf(new(model.Parameters, "all"))[0], model.Space, new());
        double[] SavingsOf(Policy policy) => [.. policy.InOrder(20).SelectMany(rules => rules.Savings.ToArray())];
        using var whole = new LifePolicy(solver, period => period != 9, LifePolicy.MostEntriesKept);
        using var cut = new LifePolicy(solver, period => period != 9, mostEntries: 3 * solver.TableLength);
        Assert.That(SavingsOf(cut), Is.EqualTo(SavingsOf(whole)));
        Assert.That(
            SavingsOf(cut),
            Is.EqualTo(SavingsOf(whole)),
            "The second time, the first stretch is solved again."
        );
    }

    /// <summary>
    /// The retirement model's savings jump at every date of retirement, even under a small taste shock.
    /// </summary>
    [Test]
    public void With_taste_shocks_the_moments_are_continuous()
    {
        string[] changes = ["economy.taste_shock=0.02", "solver.wealth_points=61", "moments.rich.mean=wealth > 40"];
        var model = CustomFile.Example("retirement", changes);
        Assert.That(model.Roughness, Is.Null);
        MomentSet At(int k) =>
            model.Moments(model.Parameters.With("*.work_disutility", 0.8 + k * 1e-4), new() { Threads = 1 });
        MomentSet[] path = [.. Enumerable.Range(0, 2001).Select(At)];
        double LargestChange(int steps, string variable) =>
            path.Zip(path.Skip(steps), (first, next) => Math.Abs(next.Value(variable, 12) - first.Value(variable, 12)))
                .Max();

        // A jump would be as large over one step as over ten.
        foreach (string variable in new[] { "employment", "mean_wealth", "rich" })
            Assert.That(LargestChange(1, variable), Is.LessThan(0.15 * LargestChange(10, variable)), variable);
    }

    [Test]
    public void Without_taste_shocks_the_model_says_that_it_is_rough_unless_there_is_nothing_to_choose()
    {
        Assert.That(CustomFile.Example("mccall").Roughness, Does.Contain("taste_shock"));
        Assert.That(
            CustomFile.Example("mccall", "choices.3.when=(wage == 0 and not offer) or laid_off").Roughness,
            Is.Null
        );
    }

    [Test]
    public void Only_reachable_states_are_kept_and_offers_are_listed_once()
    {
        Assert.That(CustomFile.Example("retirement").Space.StatePeriods, Is.EqualTo(2 + 19 * 3));
        var space = CustomFile.Example("search-and-savings").Space;
        Assert.That(space.Layers.Distinct().Count(), Is.EqualTo(2));
        Assert.That(space.Layers[^1].Graph.Offers, Has.Length.EqualTo(51));
    }

    [Test]
    public void Euler_errors_fall_on_finer_grids()
    {
        double MeanError(int points)
        {
            var model = CustomFile.Example("benefit-expiry", $"solver.wealth_points={points}", "settings.periods=45");
            return new EulerErrors(model, new(model.Parameters, "all"), new()).Mean.Value;
        }
        Assert.That(MeanError(101), Is.InRange(1e-6, 1e-3).And.LessThan(MeanError(26) / 5));
    }

    [Test]
    public void The_dead_need_no_consumption_and_count_as_a_shorter_horizon_does()
    {
        string[] mortal =
        [
            "states.alive.values=[0, 1]",
            "states.alive.start=1",
            "shocks.survives.chance=0.95 * alive + 0.05 * (period == 1)",
            "choices.1.set.alive=survives",
            "choices.2.set.alive=survives",
            "economy.consumption_weight=alive",
            "economy.utility=-work_disutility * working * alive",
            "economy.income=pay * worked * alive",
            "moments.mean_consumption.among=alive",
            "economy.risk_aversion=2",
            "economy.money_unit=20",
        ];
        var withDeath = CustomFile.Example("retirement", mortal).Moments();
        var impatient = CustomFile
            .Example(
                "retirement",
                "economy.discount_factor=0.98 * 0.95",
                "economy.risk_aversion=2",
                "economy.money_unit=20"
            )
            .Moments();
        for (int period = 1; period <= 20; period++)
            Assert.That(
                withDeath.Value("mean_consumption", period),
                Is.EqualTo(impatient.Value("mean_consumption", period)).Within(1e-6).Percent
            );
    }
}
