using Emax.Models.JobSearch;
using LifeCycle = Emax.Models.JobSearch.LifeCycle;

namespace Emax.Tests;

/// <summary>The job-search model against closed forms, and in hard corners.</summary>
public class TheoryTests
{
    private const double Discount = 0.98;
    private const double GrossReturn = 1.015;
    private const double Transfers = 700;
    private const int WorkingQuarters = 44;
    private const int RetiredQuarters = 100;

    /// <summary>A short life, solved quarter by quarter on a fine grid that nobody leaves.</summary>
    private static readonly JobSearchSettings Quarterly = new()
    {
        PeriodLengths = [1],
        PeriodStarts = [1],
        WorkingQuarters = WorkingQuarters,
        WealthMax = 200_000,
        WealthPoints = 401,
    };

    private static readonly double LifetimeTransfers = SumOver(WorkingQuarters, t =>
        Transfers / Math.Pow(GrossReturn, t)
    );

    /// <summary>
    /// With a limit that never binds, consumption is a known share of lifetime wealth, and welfare its utility.
    /// </summary>
    [TestCase(0.7)]
    [TestCase(1.0)]
    [TestCase(3.0)]
    public void Without_offers_consumption_and_welfare_have_a_closed_form(double riskAversion)
    {
        const int Quarters = WorkingQuarters + RetiredQuarters;
        var solved = Workers.WholeLife(RichWithoutOffers(riskAversion, ("layoff_rate", 0)));
        var life = solved.Policy.Life;
        double growth = Math.Pow(Discount * GrossReturn, 1 / riskAversion);
        double costOfPath = SumOver(Quarters, t => Math.Pow(growth / GrossReturn, t));
        double FirstConsumption(double wealth) => (wealth + LifetimeTransfers) / costOfPath;
        foreach (int point in new[] { 150, 250, 350 })
        {
            double expected = FirstConsumption(life.Grids[0][point]);
            Assert.That(
                PolicyTables.Consumption(solved.Policy, 0, 0, point),
                Is.EqualTo(expected).Within(1e-4).Percent
            );
        }

        double first = FirstConsumption(life.BorrowingLimit(1) + Math.Exp(11));
        double Utility(double consumption) =>
            riskAversion == 1
                ? Math.Log(consumption)
                : (Math.Pow(consumption, 1 - riskAversion) - 1) / (1 - riskAversion);
        double welfare = SumOver(Quarters, t => Math.Pow(Discount, t) * Utility(first * Math.Pow(growth, t)));
        Assert.That(Welfare.InUtils(solved), Is.EqualTo(welfare).Within(1e-3).Percent);
    }

    /// <summary>
    /// Consumption is then proportional to lifetime wealth, and so is the consumption equivalent of a grant.
    /// </summary>
    [TestCase(0.7)]
    [TestCase(1.0)]
    [TestCase(3.0)]
    public void Without_offers_a_grant_is_worth_its_share_of_lifetime_wealth(double riskAversion)
    {
        const double Grant = 8000;
        var model = RichWithoutOffers(riskAversion, ("borrowing_share", 0));
        var effects = Effects.Of(model, [new("grant") { Changes = [new("*.grant", ChangeKind.Set, Grant)] }]);

        var equivalent = effects.Rows.First(row => row.Outcome.Name == "consumption_equivalent");
        double lifetimeWealth = Math.Exp(11) + LifetimeTransfers;
        Assert.That(equivalent.Change, Is.EqualTo(Grant / lifetimeWealth).Within(0.05).Percent);
    }

    /// <summary>For someone who always works at one wage, scaling wages and wealth scales consumption.</summary>
    [TestCase(0.7)]
    [TestCase(2.0)]
    public void The_consumption_equivalent_leaves_the_work_term_untouched(double riskAversion)
    {
        const int Career = 162;
        const double Scale = 1.1;
        var model = Workers.OneType(
            new()
            {
                WagePoints = 2,
                WageMin = 3000,
                WageMax = 3000.1,
                WealthMax = 400_000,
                WealthPoints = 401,
            },
            ("offer_rate_unemployed", 1),
            ("layoff_rate", 0),
            ("transfers", 1),
            ("borrowing_share", 0),
            ("wage_growth", 0),
            ("wage_growth_squared", 0),
            ("risk_aversion", riskAversion),
            ("work_disutility", 0.3 * Math.Pow(3000, 1 - riskAversion)),
            ("log_wealth_mean", 9),
            ("log_wealth_sd", 0.01)
        );
        var higherWages = model.Settings with { WageMin = 3300, WageMax = 3300.11 };
        var higherWealth = model.Parameters.With("*.log_wealth_mean", 9 + Math.Log(Scale));
        var before = Workers.WholeLife(model);
        var after = Workers.WholeLife(model.With(higherWages, higherWealth));

        // The two solutions count utility in different money units.
        double unit = Math.Pow(Scale, 1 - riskAversion);
        double shiftPerQuarter = before.Policy.Life.Utility.Shift * (unit - 1) / (1 - riskAversion);
        double discountedCareer = LifeCycle.GeometricSum(Discount, Career);
        double discountedLife = discountedCareer + Math.Pow(Discount, Career) * after.Policy.Life.RetirementAnnuity;
        for (int point = 0; point < after.InitialMass.Length; point++)
            after.Policy.StartValue[point] = unit * after.Policy.StartValue[point] + shiftPerQuarter * discountedLife;

        double[] work = Welfare.DiscountedWork([before]);
        Assert.That(work[0], Is.EqualTo(discountedCareer).Within(1e-6).Percent);
        Assert.That(
            Welfare.ConsumptionEquivalents([before], work, [after]).First().Value,
            Is.EqualTo(0.1).Within(2e-4)
        );
    }

    [Test]
    public void Proposition_1_nobody_works_for_less_than_transfers_without_wage_growth(
        [Values] JobSearchMethod method
    ) => Compare.ForAll(Workers.Random, 40, changes =>
        {
            const double HighTransfers = 2500;
            // The proposition needs offers to come no faster on the job.
            double slowerOffers = changes.ValueOf("offer_rate_unemployed") * changes.ValueOf("offer_rate_employed");
            var model = Workers.OneType(
                Workers.Small with
                {
                    Method = method,
                    WagePoints = 31,
                },
                [
                    .. changes,
                    ("offer_rate_employed", slowerOffers),
                    ("offer_trend_employed", 0.01),
                    ("wage_growth", 0),
                    ("wage_growth_squared", 0),
                    ("transfers", HighTransfers),
                    ("borrowing_share", 0.05),
                ]
            );
            var policy = Workers.WholeLife(model).Policy;
            // A cell stands at its midpoint, so that is the wage of the lowest one that is wholly taken.
            double lowest = Enumerable
                .Range(0, policy.Periods)
                .Min(period => policy.Reservation(period).ToArray().Min());
            Assert.That(lowest + 0.5, Is.GreaterThanOrEqualTo(policy.Life.Wages.PositionOf(HighTransfers)));
        });

    [Test]
    public void When_every_offer_is_taken_unemployment_follows_the_two_state_chain(
        [Values] JobSearchMethod method,
        [Values(0, 0.3, 1)] double offers,
        [Values(0, 0.2, 1)] double layoffs
    )
    {
        var model = Workers.OneType(
            Workers.Small with
            {
                Method = method,
            },
            ("offer_rate_unemployed", offers),
            ("offer_rate_employed", offers),
            ("layoff_rate", layoffs),
            ("offer_trend_unemployed", 0),
            ("offer_trend_employed", 0),
            ("layoff_trend", 0),
            ("work_disutility", 0),
            ("transfers", 100)
        );
        var tally = Workers.WholeLife(model).Tally;
        double unemployed = 1;
        for (int period = 0; period < 12; period++)
        {
            double searching = unemployed + (1 - unemployed) * layoffs;
            unemployed = searching * (1 - offers);
            Assert.That(tally[period, Total.Unemployed], Is.EqualTo(unemployed).Within(1e-12));
        }
    }

    [Test]
    public void Moments_are_continuous_through_log_utility(
        [Values] JobSearchMethod method,
        [Values(-1e-9, 1e-9)] double distance
    )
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
        var settings = new JobSearchSettings { WagePoints = 204, WealthMin = -2000 };
        MomentSet On(JobSearchMethod method, int points) =>
            Workers
                .OneType(
                    settings with
                    {
                        Method = method,
                        WealthPoints = points,
                    },
                    ("work_disutility", 0),
                    (name, value)
                )
                .Moments();
        var smooth = On(JobSearchMethod.Continuous, 401);
        var grid = On(JobSearchMethod.Grid, 4001);
        foreach (int year in new[] { 1, 5, 10 })
        {
            Assert.That(
                smooth["all", "status", year, "unemployed"],
                Is.EqualTo(grid["all", "status", year, "unemployed"]).Within(0.005)
            );
            Assert.That(
                smooth["all", "wage", year, "mean"],
                Is.EqualTo(grid["all", "wage", year, "mean"]).Within(0.5).Percent
            );
            Assert.That(
                smooth["all", "wealth", year, "mean"],
                Is.EqualTo(grid["all", "wealth", year, "mean"]).Within(100)
            );
        }
    }

    [Test]
    public void Transfers_smaller_than_a_grid_step_leave_no_dead_state(
        [Values] JobSearchMethod method,
        [Values(1, 40, 326)] double transfers
    )
    {
        var policy = Workers.WholeLife(Workers.OneType(new() { Method = method }, ("transfers", transfers))).Policy;
        var consumption =
            from period in Enumerable.Range(0, policy.Periods)
            from point in Enumerable.Range(0, policy.Life.Grids[period].Count)
            select PolicyTables.Consumption(policy, period, 0, point);
        Assert.That(consumption.Min(), Is.Positive);
        Assert.That(policy.StartValue.All(double.IsFinite));
    }

    [TestCase(8_000, true)]
    [TestCase(200_000, false)]
    public void Mass_at_the_top_of_the_wealth_grid_is_warned_of(double top, bool warns)
    {
        var model = Workers.OneType(new() { WealthMax = top });
        using var solution = model.Solve(new(model.Parameters, "all"), new());
        bool warned = solution.Warnings.Any(warning =>
            warning.Contains("top of the wealth grid", StringComparison.Ordinal)
        );
        Assert.That(warned, Is.EqualTo(warns));
    }

    private static JobSearchModel RichWithoutOffers(double riskAversion, (string, double) change) =>
        Workers.OneType(
            Quarterly,
            ("offer_rate_unemployed", 0),
            ("risk_aversion", riskAversion),
            ("log_wealth_mean", 11),
            ("log_wealth_sd", 0.001),
            change
        );

    private static double SumOver(int quarters, Func<int, double> term) => Enumerable.Range(0, quarters).Sum(term);
}
