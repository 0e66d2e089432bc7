using Emax.Models.JobSearch;
using Emax.Native;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Emax.Tests.Models.Custom;

public class ClosedFormTests
{
    private const string Saver = """
        model = "custom"
        [settings]
        periods = 12
        [solver]
        wealth_max = 300
        [economy]
        income = "pay"
        risk_aversion = "gamma"
        discount_factor = "patience"
        [wealth]
        interest_rate = 0.04
        debt_limit = "limit"
        start = 50
        [moments]
        spent = { mean = "consumption" }
        held = { mean = "wealth" }
        [parameters]
        pay = 10
        gamma = 3
        patience = 0.9
        limit = 0
        """;

    [TestCase("mccall", 1e-8, 1e-8)]
    [TestCase("retirement", 0.0007, 0.01)]
    [TestCase("benefit-expiry", 0.005, 0.015)]
    [TestCase("search-and-savings", 0.005, 0.015)]
    public void An_example_gives_the_moments_of_an_independent_implementation(
        string name,
        double onShares,
        double onMoney
    )
    {
        var moments = CustomFile.Example(name).Moments();
        double leastMoney = name is "mccall" or "retirement" ? 0 : 1000;
        foreach (var (key, value) in MomentsFile.Read(Needs.Fixture($"{name}-expected.csv")).Moments)
        {
            bool isMoney =
                key.Variable.Split('_')[^1] is "wealth" or "consumption" or "surplus" || key.Variable == "mean_wage";
            double tolerance = isMoney ? onMoney * Math.Max(leastMoney, Math.Abs(value.Value)) : onShares;
            Assert.That(moments.Find(key).Value, Is.EqualTo(value).Within(tolerance), $"{key}");
        }
    }

    /// <summary>
    /// A job is taken if w - b is at least β λ / (1 - β (1 - δ)) times the mean excess of offers over w.
    /// </summary>
    [TestCase(0.9, 40)]
    [TestCase(0.995, 400)]
    [TestCase(0.9999, 400)]
    public void Without_end_McCalls_worker_has_the_reservation_wage_of_the_closed_form(double discount, int cells)
    {
        string[] endless =
        [
            "settings.periods=infinite",
            "settings.observed=stationary",
            $"economy.discount_factor={discount}",
            $"states.wage.cells={cells}",
        ];
        var moments = CustomFile.Example("mccall", endless).Moments();

        double Edge(double cell) => Math.Log(500) + cell * Math.Log(16) / cells;
        double Cdf(double cell) => Normal.CDF(7.6, 0.35, Edge(cell));
        var offers = Enumerable
            .Range(0, cells)
            .Select(cell =>
                (Wage: Math.Exp(Edge(cell + 0.5)), Chance: (Cdf(cell + 1) - Cdf(cell)) / (Cdf(cells) - Cdf(0)))
            )
            .ToList();
        double Excess(double wage) => offers.Sum(offer => offer.Chance * Math.Max(0, offer.Wage - wage));
        double reservation = Brent.FindRoot(
            wage => wage - 800 - discount * 0.5 / (1 - discount * 0.97) * Excess(wage),
            500,
            8000,
            1e-9
        );
        double finding = 0.5 * offers.Where(offer => offer.Wage > reservation).Sum(offer => offer.Chance);
        Assert.That(moments.Value("job_finding"), Is.EqualTo(finding).Within(1e-12));
        Assert.That(moments.Value("unemployment"), Is.EqualTo(0.03 / (0.03 + finding)).Within(1e-10));
    }

    /// <summary>
    /// Iskhakov, Jørgensen, Rust and Schjerning (2017): a worker picks the best date to retire, and given that date
    /// spreads what they have over the periods up to the first in which they would run out.
    /// </summary>
    [TestCase(5)]
    [TestCase(15)]
    [TestCase(18)]
    public void Retirement_has_the_consumption_function_of_the_closed_form_with_its_jumps(int period)
    {
        var model = CustomFile.Example("retirement", "solver.wealth_points=2001");
        using var policy = model.PolicyOf(model.TypesOf(new(model.Parameters, "all"))[0], 20, new());
        var rules = policy.InOrder(period).Last();
        int worker = Array.FindIndex(rules.Stage.Layer.Lived, state =>
            model.Definition.States.Describe(state) == "working = 1 and worked = 1"
        );

        var plans = Enumerable.Range(0, 2001).Select(point => BestPlan(rules.Stage.Now[point], 21 - period)).ToList();
        bool IsNearJump(int point) =>
            plans[Math.Max(0, point - 4)].YearsOfWork != plans[Math.Min(2000, point + 4)].YearsOfWork;
        int[] compared = [.. Enumerable.Range(0, 1800).Where(point => !IsNearJump(point))];
        Assert.That(compared.Select(point => plans[point].YearsOfWork).Distinct().Count(), Is.GreaterThan(1));
        foreach (int point in compared)
        {
            double consumption = rules.Stage.Now[point] + 20 - model.Definition.Shape.Row(rules.Savings, worker)[point];
            Assert.That(
                consumption,
                Is.EqualTo(plans[point].Consumption).Within(0.1).Percent,
                $"At {rules.Stage.Now[point]}"
            );
        }
    }

    /// <summary>
    /// With no limit but that of repaying, consumption grows by (β R)^(1/γ), and uses up all that is ever had.
    /// </summary>
    [TestCase(10, 1e6, 3)]
    [TestCase(0, 0, 3)]
    [TestCase(0, 40, 1)]
    [TestCase(10, 1e6, 0.4)]
    public void Under_the_natural_limit_consumption_is_that_of_the_permanent_income(
        double pay,
        double limit,
        double gamma
    )
    {
        var moments = CustomFile
            .Load(Saver, Backend.Automatic, $"pay={pay}", $"limit={limit}", $"gamma={gamma}")
            .Moments();
        double growth = Math.Pow(0.9 * 1.04, 1 / gamma);
        double Present(double rate) => Enumerable.Range(0, 12).Sum(t => Math.Pow(rate / 1.04, t));
        double first = (50 + pay * Present(1)) / Present(growth);
        for (int t = 0; t < 12; t++)
            Assert.That(moments.Value("spent", t + 1), Is.EqualTo(first * Math.Pow(growth, t)).Within(0.1).Percent);
    }

    [TestCase(0.9)]
    [TestCase(0.9999)]
    public void Without_end_a_saver_consumes_the_share_of_the_closed_form(double patience)
    {
        double interest = 0.5 * (1 / patience - 1);
        string[] endless =
        [
            "settings.periods=infinite",
            "settings.observed=3",
            "pay=0",
            $"patience={patience}",
            $"wealth.interest_rate={interest}",
        ];
        double share = 1 - Math.Pow(patience * (1 + interest), 1 / 3.0) / (1 + interest);
        Assert.That(
            CustomFile.Load(Saver, Backend.Automatic, endless).Moments().Value("spent", 1),
            Is.EqualTo(50 * share).Within(1e-3).Percent
        );
    }

    [TestCase(0.9, 1, 60)]
    [TestCase(0.99, 11, 0)]
    public void Without_risk_aversion_all_is_spent_at_once_or_saved_to_the_end(
        double patience,
        int period,
        double spent
    )
    {
        var model = CustomFile.Load(
            Saver,
            Backend.Automatic,
            "gamma=0",
            $"patience={patience}",
            "solver.wealth_max=1000"
        );
        Assert.That(model.Moments().Value("spent", period), Is.EqualTo(spent).Within(1e-6));
        Assert.That(model.Roughness, Does.Contain("risk aversion"));
    }

    [Test]
    public void Moments_of_wealth_are_those_of_the_lognormal_that_it_starts_from()
    {
        string text = Saver.Replace("start = 50", "start = { log_mean = 3, log_sd = 0.5 }", StringComparison.Ordinal);
        string[] added =
        [
            "moments.rich.mean=wealth > 25",
            "moments.if_rich.mean=wealth",
            "moments.if_rich.among=wealth > 25",
            "moments.spread.sd=log(1 + wealth)",
            "moments.top.quantile=0.9",
            "moments.top.of=wealth",
            "moments.flush.mean=consumption > 14",
            "moments.middle.quantile=0.5",
            "moments.middle.of=consumption",
        ];
        var moments = CustomFile.Load(text, Backend.Automatic, added).Moments();
        double score = (Math.Log(25) - 3) / 0.5;
        Assert.That(moments.Value("rich", 1), Is.EqualTo(Normal.CDF(0, 1, -score)).Within(0.002));
        Assert.That(
            moments.Value("if_rich", 1),
            Is.EqualTo(Math.Exp(3.125) * Normal.CDF(0, 1, 0.5 - score) / Normal.CDF(0, 1, -score)).Within(0.3).Percent
        );
        Assert.That(moments.Value("top", 1), Is.EqualTo(LogNormal.InvCDF(3, 0.5, 0.9)).Within(0.3).Percent);

        // Consumption rises with wealth, so its median is that of whoever has the median wealth.
        double OfStart(double wealth) =>
            CustomFile.Load(Saver, Backend.Automatic, $"wealth.start={wealth}").Moments().Value("spent", 1);
        Assert.That(moments.Value("middle", 1), Is.EqualTo(OfStart(Math.Exp(3))).Within(0.1).Percent);
        Assert.That(
            moments.Value("flush", 1),
            Is.EqualTo(1 - LogNormal.CDF(3, 0.5, Brent.FindRoot(wealth => OfStart(wealth) - 14, 1, 100, 1e-4)))
                .Within(0.003)
        );
    }

    [Test]
    public void The_written_out_job_search_model_agrees_with_the_built_in_one()
    {
        var custom = CustomFile.Example("search-and-savings");
        var values = custom.Parameters.Where(parameter => parameter.Path.StartsWith("all.", StringComparison.Ordinal));
        var paths = values.ToDictionary(
            parameter => parameter.Path.Insert(parameter.Path.LastIndexOf('.'), ".1"),
            parameter => parameter.Value
        );
        foreach (string trend in new[] { "offer_trend_unemployed", "offer_trend_employed", "layoff_trend" })
            paths[$"all.labor.1.{trend}"] = 0;
        var builtIn = new JobSearchModel(
            paths,
            new()
            {
                PeriodLengths = [1],
                PeriodStarts = [1],
                WealthPoints = 401,
            }
        ).Moments();

        var moments = custom.Moments();
        for (int year = 1; year <= 10; year++)
        {
            Assert.That(
                moments.Value("unemployment", year),
                Is.EqualTo(builtIn["all", "status", year, "unemployed"]).Within(0.003)
            );
            Assert.That(
                moments.Value("mean_wealth", year),
                Is.EqualTo(builtIn["all", "wealth", year, "mean"]).Within(1.2).Percent
            );
        }
    }

    private static (int YearsOfWork, double Consumption) BestPlan(double wealth, int left)
    {
        (double Value, double First) Follow(int years)
        {
            double Income(int t) => t <= years ? 20 : 0;
            var (held, value, first) = (wealth, 0.0, 0.0);
            for (int t = 0; t < left; t++)
            {
                double Spread(int count) =>
                    (held + Enumerable.Range(t, count).Sum(Income)) * 0.02 / (1 - Math.Pow(0.98, count));
                double consumption = Enumerable.Range(1, left - t).Min(Spread);
                first = t == 0 ? consumption : first;
                value += Math.Pow(0.98, t) * (Math.Log(consumption) - (t < years ? 1 : 0));
                held += Income(t) - consumption;
            }
            return (value, first);
        }
        int best = Enumerable.Range(1, left).MaxBy(years => Follow(years).Value);
        return (best, Follow(best).First);
    }
}
