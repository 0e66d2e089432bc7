using Emax.Models.JobSearch;
using LifeCycle = Emax.Models.JobSearch.LifeCycle;

namespace Emax.Tests;

/// <summary>The job-search model against closed forms, and in hard corners.</summary>
public class TheoryTests
{
    private static readonly JobSearchSettings Quarterly = new() { PeriodLengths = [1], PeriodStarts = [1] };

    /// <summary>With no offers and a limit that never binds, consumption is a known share of lifetime wealth, and welfare its utility.</summary>
    [TestCase(0.7)]
    [TestCase(1.0)]
    [TestCase(3.0)]
    public void Without_offers_consumption_and_welfare_have_a_closed_form(double gamma)
    {
        var settings = Quarterly with { WorkingQuarters = 44, WealthMax = 200_000, WealthPoints = 401 };
        var solved = Workers.WholeLife(Workers.OneType(settings, ("offer_rate_unemployed", 0), ("layoff_rate", 0), ("risk_aversion", gamma), ("log_wealth_mean", 11), ("log_wealth_sd", 0.001)));
        var life = solved.Policy.Life;
        double growth = Math.Pow(0.98 * 1.015, 1 / gamma);
        double First(double wealth) => (wealth + Enumerable.Range(0, 44).Sum(t => 700 / Math.Pow(1.015, t))) / Enumerable.Range(0, 144).Sum(t => Math.Pow(growth / 1.015, t));
        foreach (int point in new[] { 150, 250, 350 })
            Assert.That(PolicyTables.Consumption(solved.Policy, 0, 0, point), Is.EqualTo(First(life.Grids[0][point])).Within(1e-4).Percent);

        double start = First(life.BorrowingLimit(1) + Math.Exp(11));
        double Utility(double c) => gamma == 1 ? Math.Log(c) : (Math.Pow(c, 1 - gamma) - 1) / (1 - gamma);
        Assert.That(Welfare.InUtils(solved), Is.EqualTo(Enumerable.Range(0, 144).Sum(t => Math.Pow(0.98, t) * Utility(start * Math.Pow(growth, t)))).Within(1e-3).Percent);
    }

    /// <summary>In that case consumption is proportional to lifetime wealth, and so is the consumption equivalent of a grant.</summary>
    [TestCase(0.7)]
    [TestCase(1.0)]
    [TestCase(3.0)]
    public void Without_offers_a_grant_is_worth_its_share_of_lifetime_wealth(double gamma)
    {
        var model = Workers.OneType(Quarterly with { WorkingQuarters = 44, WealthMax = 200_000, WealthPoints = 401 },
            ("offer_rate_unemployed", 0), ("risk_aversion", gamma), ("log_wealth_mean", 11), ("log_wealth_sd", 0.001), ("borrowing_share", 0));
        var effects = Effects.Of(model, [new("grant") { Changes = [new("*.grant", ChangeKind.Set, 8000)] }]);
        double lifetime = Math.Exp(11) + Enumerable.Range(0, 44).Sum(t => 700 / Math.Pow(1.015, t));
        Assert.That(effects.Rows.First(row => row.Outcome.Name == "consumption_equivalent").Change, Is.EqualTo(8000 / lifetime).Within(0.05).Percent);
    }

    /// <summary>Someone who always works at one wage: scaling wages and wealth scales consumption, and the work term must stay out of the equivalent.</summary>
    [TestCase(0.7)]
    [TestCase(2.0)]
    public void The_consumption_equivalent_leaves_the_work_term_untouched(double gamma)
    {
        var model = Workers.OneType(new() { WagePoints = 2, WageMin = 3000, WageMax = 3000.1, WealthMax = 400_000, WealthPoints = 401 },
            ("offer_rate_unemployed", 1), ("layoff_rate", 0), ("transfers", 1), ("borrowing_share", 0), ("wage_growth", 0), ("wage_growth_squared", 0),
            ("risk_aversion", gamma), ("work_disutility", 0.3 * Math.Pow(3000, 1 - gamma)), ("log_wealth_mean", 9), ("log_wealth_sd", 0.01));
        var scaled = model.With(model.Settings with { WageMin = 3300, WageMax = 3300.11 }, model.Parameters.With("*.log_wealth_mean", 9 + Math.Log(1.1)));
        var (before, after) = (Workers.WholeLife(model), Workers.WholeLife(scaled));
        // The two solutions count utility in different money units.
        for (int point = 0; point < after.InitialMass.Length; point++)
        {
            double unit = Math.Pow(1.1, 1 - gamma), shift = before.Policy.Life.Utility.Shift * (unit - 1) / (1 - gamma);
            after.Policy.StartValue[point] = unit * after.Policy.StartValue[point] + shift * (LifeCycle.GeometricSum(0.98, 162) + Math.Pow(0.98, 162) * after.Policy.Life.RetirementAnnuity);
        }
        double[] work = Welfare.DiscountedWork(model.Solver, [before.Type]);
        Assert.That(work[0], Is.EqualTo(LifeCycle.GeometricSum(0.98, 162)).Within(1e-6).Percent);
        Assert.That(Welfare.ConsumptionEquivalents([before], work, [after]).First().Value, Is.EqualTo(0.1).Within(2e-4));
    }

    [Test]
    public void Proposition_1_nobody_works_for_less_than_transfers_without_wage_growth([Values] JobSearchMethod method) => Compare.ForAll(Workers.Random, 40, changes =>
    {
        var model = Workers.OneType(Workers.Small with { Method = method, WagePoints = 31 },
        [
            .. changes, ("offer_rate_employed", changes[0].Item2 * changes[1].Item2), ("offer_trend_employed", 0.01), ("wage_growth", 0), ("wage_growth_squared", 0), ("transfers", 2500), ("borrowing_share", 0.05),
        ]);
        var policy = Workers.WholeLife(model).Policy;
        // A cell stands at its midpoint, so that is the wage of the lowest one that is wholly taken.
        double lowest = Enumerable.Range(0, policy.Periods).Min(p => policy.Reservation(p).ToArray().Min());
        Assert.That(lowest + 0.5, Is.GreaterThanOrEqualTo(policy.Life.Wages.PositionOf(2500)));
    });

    [Test]
    public void When_every_offer_is_taken_unemployment_follows_the_two_state_chain([Values] JobSearchMethod method, [Values(0, 0.3, 1)] double offers, [Values(0, 0.2, 1)] double layoffs)
    {
        var model = Workers.OneType(Workers.Small with { Method = method }, ("offer_rate_unemployed", offers), ("offer_rate_employed", offers), ("layoff_rate", layoffs),
            ("offer_trend_unemployed", 0), ("offer_trend_employed", 0), ("layoff_trend", 0), ("work_disutility", 0), ("transfers", 100));
        var tally = Workers.WholeLife(model).Tally;
        double unemployed = 1;
        for (int p = 0; p < 12; p++)
            Assert.That(tally[p, Total.Unemployed], Is.EqualTo(unemployed = (unemployed + (1 - unemployed) * layoffs) * (1 - offers)).Within(1e-12));
    }

    [Test]
    public void Moments_are_continuous_through_log_utility([Values] JobSearchMethod method, [Values(-1e-9, 1e-9)] double distance)
    {
        MomentSet At(double gamma) => Workers.OneType(new() { Method = method }, ("risk_aversion", gamma)).Moments();
        Assert.That(Compare.Largest(At(1 + distance), At(1)), Is.LessThan(1e-7));
    }

    /// <summary>The two methods share no savings step, so on fine grids each checks the other.</summary>
    [TestCase("risk_aversion", 0.1)]
    [TestCase("risk_aversion", 1)]
    [TestCase("risk_aversion", 5)]
    [TestCase("borrowing_share", 0)]
    [TestCase("log_wage_mean", 2)]
    [TestCase("log_wage_mean", 40)]
    public void In_hard_corners_the_two_methods_agree_on_fine_grids(string name, double value)
    {
        MomentSet On(JobSearchMethod method, int points) =>
            Workers.OneType(new() { Method = method, WealthPoints = points, WagePoints = 204, WealthMin = -2000 }, ("work_disutility", 0), (name, value)).Moments();
        var (smooth, grid) = (On(JobSearchMethod.Continuous, 401), On(JobSearchMethod.Grid, 4001));
        foreach (int year in new[] { 1, 5, 10 })
        {
            Assert.That(smooth["all", "status", year, "unemployed"], Is.EqualTo(grid["all", "status", year, "unemployed"]).Within(0.005));
            Assert.That(smooth["all", "wage", year, "mean"], Is.EqualTo(grid["all", "wage", year, "mean"]).Within(0.5).Percent);
            Assert.That(smooth["all", "wealth", year, "mean"], Is.EqualTo(grid["all", "wealth", year, "mean"]).Within(100));
        }
    }

    [Test]
    public void Transfers_smaller_than_a_grid_step_leave_no_dead_state([Values] JobSearchMethod method, [Values(1, 40, 326)] double transfers)
    {
        var policy = Workers.WholeLife(Workers.OneType(new() { Method = method }, ("transfers", transfers))).Policy;
        var consumption = from p in Enumerable.Range(0, policy.Periods) from point in Enumerable.Range(0, policy.Life.Grids[p].Count) select PolicyTables.Consumption(policy, p, 0, point);
        Assert.That(consumption.Min(), Is.Positive);
        Assert.That(policy.StartValue.All(double.IsFinite));
    }

    [TestCase(8_000, true)]
    [TestCase(200_000, false)]
    public void Mass_at_the_top_of_the_wealth_grid_is_warned_of(double top, bool warns)
    {
        var model = Workers.OneType(new() { WealthMax = top });
        using var solution = model.Solve(new(model.Parameters, "all"), new());
        Assert.That(solution.Warnings.Any(warning => warning.Contains("top of the wealth grid", StringComparison.Ordinal)), Is.EqualTo(warns));
    }
}
