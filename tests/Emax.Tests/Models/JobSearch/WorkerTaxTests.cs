using Emax.Models.JobSearch;
using MathNet.Numerics.Statistics;

namespace Emax.Tests;

/// <summary>The job-search model's tax on earnings, and its surplus.</summary>
public class WorkerTaxTests
{
    private const double GrossReturn = 1.015;
    private const double Transfers = 700;

    private static readonly OutcomeKey SurplusOfAll = new("surplus", 0, OutcomeKey.AllTypes);

    [Test]
    public void A_tax_is_a_fall_of_all_wages_that_reported_wages_do_not_show(
        [Values] JobSearchMethod method,
        [Values(null, 300)] int? careers,
        [Values(0.3, -0.2)] double tax
    )
    {
        double kept = 1 - tax;
        var settings = Workers.Small with { Method = method, SimulatedCareers = careers };
        var lowerGrid = settings with { WageMin = kept * settings.WageMin, WageMax = kept * settings.WageMax };
        var taxed = OutcomesOf(With(Workers.OneType(settings), "tax_rate", tax));
        var lowered = OutcomesOf(Workers.OneType(lowerGrid, ("log_wage_mean", 7.6 + Math.Log(kept))));

        Assert.That(taxed.Keys, Is.EqualTo(lowered.Keys));
        foreach (var (key, value) in taxed.Where(outcome => outcome.Key != SurplusOfAll))
        {
            double net = key.Name is "wage" or "first_wage" ? kept * value : value;
            Assert.That(net, Is.EqualTo(lowered[key]).Within(1e-7 * Math.Max(1, Math.Abs(net))), $"{key}");
        }
    }

    [Test]
    public void Every_instruction_set_equals_the_twin_under_a_tax([Values] JobSearchMethod method)
    {
        var settings = Workers.Small with { Method = method };
        Dictionary<OutcomeKey, double> On(Engine engine) =>
            OutcomesOf(With(Workers.OneType(settings, engine), "tax_rate", 0.4));
        var twin = On(Engine.For(Backend.Managed));
        foreach (var engine in Workers.Kernels)
        {
            foreach (var (key, value) in On(engine))
                Assert.That(value, Is.EqualTo(twin[key]).Within(1e-7 * Math.Max(1, Math.Abs(value))), $"{key}");
        }
    }

    /// <summary>The later periods are years, and the type's own return is not the budget's.</summary>
    [TestCase(0)]
    [TestCase(1)]
    public void Where_all_work_at_one_wage_or_none_do_the_surplus_is_an_annuity(int working)
    {
        const double Wage = 3000;
        var settings = Workers.Small with { WagePoints = 2, WageMin = Wage, WageMax = Wage + 1e-4 };
        var model = Workers.OneType(
            settings,
            ("offer_rate_unemployed", working),
            ("layoff_rate", 0),
            ("wage_growth", 0),
            ("wage_growth_squared", 0),
            ("work_disutility", 0),
            ("wealth.1.interest_rate", 0.04)
        );
        double annuity = (1 - Math.Pow(GrossReturn, -settings.WorkingQuarters)) / (1 - 1 / GrossReturn);
        double expected = annuity * (working == 1 ? 0.25 * Wage : -Transfers) - 500;
        var outcomes = OutcomesOf(With(With(model, "tax_rate", 0.25), "grant", 500));
        Assert.That(outcomes[SurplusOfAll], Is.EqualTo(expected).Within(1e-5).Percent);
    }

    [Test]
    public void The_surplus_is_the_mean_present_value_of_simulated_careers()
    {
        const int People = 40_000;
        const double Tax = 0.3;
        var settings = Workers.Small with { Method = JobSearchMethod.Grid, PeriodLengths = [1], PeriodStarts = [1] };
        var model = With(Workers.OneType(settings), "tax_rate", Tax);
        var solved = Workers.WholeLife(model);
        var simulator = new CareerSimulator(solved.Policy, solved.Start);
        var career = new Quarter[settings.WorkingQuarters];
        double PresentValue(int person)
        {
            simulator.Simulate(new KeyedRandom(1).For(person), career);
            return career
                .Select((now, t) => (now.Employed ? Tax * now.Wage : -Transfers) / Math.Pow(GrossReturn, t))
                .Sum();
        }

        var (mean, deviation) = Enumerable.Range(0, People).Select(PresentValue).MeanStandardDeviation();
        Assert.That(OutcomesOf(model)[SurplusOfAll], Is.EqualTo(mean).Within(3 * deviation / Math.Sqrt(People)));
    }

    [Test]
    public void The_surplus_adds_up_over_types_and_is_the_same_however_the_group_was_solved()
    {
        var model = Workers.Published(2006, "solver.wealth_points=21", "solver.wage_points=9");
        var reform = new Scenario(model.Parameters.With("*.tax_rate", 0.1).With("*.grant", 900), "black");
        var forOutcomes = new SolveOptions { OutcomesOnly = true, Threads = 2 };
        using var fresh = model.SolveTypes(reform, new());
        Outcome[] surpluses = [.. fresh.PolicyOutcomes(byType: true)];
        double sum = fresh.Types.Zip(surpluses[1..], (solved, own) => solved.Type.Share * own.Value.Value).Sum();
        Assert.That(surpluses[0].Value, Is.EqualTo(sum).Within(1e-8));

        foreach (string undone in new[] { "*.tax_rate", "*.grant", "white.grant" })
        {
            var near = model.Solve(reform with { Parameters = reform.Parameters.With(undone, 0) }, forOutcomes);
            using var reusing = model.Solve(reform, forOutcomes with { Near = near });
            near.Dispose();
            Assert.That(reusing.PolicyOutcomes(byType: true), Is.EqualTo(surpluses), undone);
        }
    }

    [Test]
    public void The_rules_that_are_kept_give_the_tally_of_a_solve_of_every_state([Values] JobSearchMethod method)
    {
        var model = Workers.OneType(Workers.Small with { Method = method }, ("transfers", 1500));
        using var solution = model.SolveTypes(new(model.Parameters, "all"), new() { OutcomesOnly = true });
        double[] work = Welfare.DiscountedWork([Workers.WholeLife(model)]);
        Assert.That(Welfare.DiscountedWork(solution.Types), Is.EqualTo(work));
    }

    [Test]
    public void The_surplus_is_smooth_in_the_tax()
    {
        var model = Workers.OneType(new());
        double At(double tax) => OutcomesOf(With(model, "tax_rate", tax))[SurplusOfAll];
        double Slope(double step) => (At(0.1 + step) - At(0.1 - step)) / (2 * step);
        Assert.That(Slope(1e-6), Is.EqualTo(Slope(1e-2)).Within(1).Percent);
    }

    [Test]
    public void Without_a_response_a_reform_is_priced_at_the_baselines_earnings_and_unemployment()
    {
        var model = Workers.OneType(Workers.Small);
        var baseline = new Scenario(model.Parameters, "all");
        using var solution = model.Solve(baseline, new());
        double? Under(string name, double value) =>
            solution.WithoutResponse(SurplusOfAll, baseline with { Parameters = model.Parameters.With(name, value) });

        double surplus = solution.PolicyOutcomes(byType: false).Single().Value.Value;
        Assert.That(Under("*.layoff_rate", 0.5), Is.EqualTo(surplus));
        Assert.That(Under("*.transfers", 2 * Transfers), Is.EqualTo(2 * surplus).Within(1e-8));
        Assert.That(Under("*.grant", 800), Is.EqualTo(surplus - 800).Within(1e-8));

        // A tax drives people out of work, and so raises less than it would if they stayed.
        double withResponse = OutcomesOf(With(model, "tax_rate", 0.5))[SurplusOfAll];
        Assert.That(Under("*.tax_rate", 0.5), Is.GreaterThan(withResponse).And.GreaterThan(surplus));
        Assert.That(solution.WithoutResponse(SurplusOfAll with { Name = "welfare" }, baseline), Is.Null);
    }

    private static JobSearchModel With(JobSearchModel model, string name, double value) =>
        model.With(model.Settings, model.Parameters.With($"*.{name}", value));

    private static Dictionary<OutcomeKey, double> OutcomesOf(JobSearchModel model)
    {
        using var solution = model.Solve(new(model.Parameters, "all"), new() { OutcomesOnly = true });
        var outcomes = solution.Outcomes(byType: false).Concat(solution.PolicyOutcomes(byType: false));
        return outcomes.ToDictionary(outcome => outcome.Key, outcome => outcome.Value ?? 0);
    }
}
