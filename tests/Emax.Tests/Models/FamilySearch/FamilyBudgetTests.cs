using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The tax on earnings, and the present value of taxes less transfers.</summary>
public class FamilyBudgetTests
{
    private const string Tax = "*.tax_rate=0.2";

    private static readonly OutcomeKey Surplus = new("surplus", 0);

    private static IEnumerable<string> AllEngines => Engines;

    [Test]
    public void Couples_who_never_move_pay_a_perpetuity()
    {
        var model = LoadSmall(Tax, "*.offer_rate_*=0", "*.layoff_rate=0", "*.leisure_*=0", "*.wife.transfers=50");
        double[] wages = model.Settings.Wages().Midpoints;
        StartingCouple[] starts = [new(5000, wages[8], wages[4], 3, Weight: 3), new(70, wages[6], 0, 9, Weight: 1)];
        using var solution = Solved(model.StartingFrom(new Dictionary<string, StartingCouple[]> { [Group] = starts }));

        double monthly = 0.75 * 0.2 * (wages[8] + wages[4]) + 0.25 * (0.2 * wages[6] - 50);
        double perpetuity = monthly * (1 + Published.InterestRate) / Published.InterestRate;
        var outcomes = solution.PolicyOutcomes(byType: true).ToList();
        Assert.That(outcomes.Select(outcome => outcome.Key.Type), Is.EqualTo(new[] { "all", "11", "21", "22" }));
        Assert.That(outcomes.Select(outcome => outcome.Value), Is.All.EqualTo(perpetuity).Within(1e-9).Percent);
    }

    [TestCase(Tax)]
    [TestCase("*.tax_rate=-0.1", "*.husband.transfers=900", "*.wife.leisure_*=0.04")]
    [TestCase(Tax, "*.has_wealth=0")]
    [TestCase(Tax, "solver.wealth_spacing=uniform", "settings.discount_factor=0.998")]
    [TestCase(Tax, "solver.mode=replication")]
    [TestCase(Tax, Continuous, "*.husband.transfers=400", "*.wife.leisure_*=0.02")]
    [TestCase(Tax, Continuous, "*.has_wealth=0", "*.husband.transfers=400")]
    public void The_surplus_is_the_discounted_sum_over_the_months(params string[] overrides)
    {
        using var solution = Solved(LoadSmall(overrides));
        double[] byType = Array.ConvertAll(solution.Types, tallied => SurplusMonthByMonth(solution, tallied.Rules));
        double mean = solution.Types.Zip(byType, (tallied, own) => tallied.Type.Share * own).Sum();

        var found = solution.PolicyOutcomes(byType: true).Select(outcome => outcome.Value.Value);
        Assert.That(found, Is.EqualTo(byType.Prepend(mean)).Within(1e-7).Percent);
    }

    [Test]
    public void A_tax_acts_as_lower_wages_would_but_wages_are_reported_before_it()
    {
        string Lowered(string path) => Setting(path, Load().Parameters[path] + Math.Log(0.8));
        var means = Load().Parameters.Select(parameter => parameter.Path).Where(path => path.Contains("log_wage_mean"));
        var lowPaid = LoadSmall([.. means.Select(Lowered), "solver.wage_min=240", "solver.wage_max=8000"]);

        Dictionary<string, double> OutcomesOf(FamilySearchModel model, double wageFactor)
        {
            StartingCouple[] starts = [new(900, 1500 * wageFactor, 800 * wageFactor, 30, 1), new(0, 0, 0, 30, 1)];
            using var solution = Solved(
                model.StartingFrom(new Dictionary<string, StartingCouple[]> { [Group] = starts })
            );
            return solution
                .Outcomes(byType: false)
                .ToDictionary(outcome => outcome.Key.Name, outcome => outcome.Value.Value);
        }

        var taxed = OutcomesOf(LoadSmall(Tax), wageFactor: 1);
        foreach (var (name, value) in OutcomesOf(lowPaid, wageFactor: 0.8))
        {
            double expected = name.StartsWith("wage_", StringComparison.Ordinal) ? value / 0.8 : value;
            Assert.That(taxed[name], Is.EqualTo(expected).Within(1e-7).Percent, name);
        }
    }

    [Test]
    public void Simulated_couples_earn_gross_wages_and_live_on_net_ones([Values("grid", "continuous")] string method)
    {
        using var scratch = new Scratch();
        const string Grid = "--set solver.wage_points=12 --set *.has_wealth=0 --set *.transfers=100";
        scratch.Emax($"simulate {Example} {Grid} --set solver.method={method} --set {Tax} --people 20 --out ~");

        double Income(string wage) => Scratch.Number(wage) == 0 ? 100 : 0.8 * Scratch.Number(wage);
        var rows = scratch.Rows("panel.csv");
        var incomes = rows.Select(row => Income(row["wage_husband"]) + Income(row["wage_wife"]));
        Assert.That(rows.Select(row => Scratch.Number(row["consumption"])), Is.EqualTo(incomes).Within(1e-9));
    }

    [Test]
    public void The_kernel_and_the_twin_give_the_same_surplus([ValueSource(nameof(AllEngines))] string engine)
    {
        var example = LoadSmall(Tax);
        var noCouples = new Dictionary<string, StartingCouple[]>();
        using var usual = Solved(example);
        using var other = Solved(new((example.Parameters, [.. example.Groups]), Small, noCouples, EngineNamed(engine)));

        Assert.That(SurplusOf(other), Is.EqualTo(SurplusOf(usual)).Within(1e-7).Percent);
        Assert.That(Compare.Largest(other.Moments, usual.Moments), Is.LessThan(1e-9));
    }

    [Test]
    public void Without_a_response_the_surplus_is_that_of_the_reform_under_the_old_rules()
    {
        var model = LoadSmall(Tax);
        var reform = new Scenario(
            Load("*.tax_rate=0.3", "*.husband.transfers=700", "*.wife.transfers=90").Parameters,
            Group
        );
        var household = FamilyParameters.TypesOf(reform)[0].Household;
        using var baseline = Solved(model);
        double expected = baseline.Types.Sum(tallied =>
            tallied.Type.Share * SurplusMonthByMonth(baseline, tallied.Rules with { Household = household })
        );

        Assert.That(baseline.WithoutResponse(Surplus, reform), Is.EqualTo(expected).Within(1e-7).Percent);
        Assert.That(baseline.WithoutResponse(Surplus, new(model.Parameters, Group)), Is.EqualTo(SurplusOf(baseline)));
        Assert.That(baseline.WithoutResponse(new("welfare", 0), reform), Is.Null);
    }

    [Test]
    public void As_interest_vanishes_the_surplus_tends_to_a_perpetuity_and_at_last_is_refused()
    {
        double MonthlyAt(double rate)
        {
            using var solution = Solved(LoadSmall(Tax, "*.has_wealth=0", Setting("settings.interest_rate", rate)));
            return rate * SurplusOf(solution);
        }

        Assert.That(MonthlyAt(1e-8), Is.EqualTo(MonthlyAt(1e-7)).Within(0.01).Percent);
        Assert.That(() => MonthlyAt(1e-17), Throws.TypeOf<SolveException>().With.Message.Contain("interest_rate"));
    }

    private static FamilySearchModel LoadSmall(params string[] overrides) =>
        Load([$"solver.wage_points={Small.WagePoints}", $"solver.wealth_points={Small.WealthPoints}", .. overrides]);

    private static FamilySolution Solved(FamilySearchModel model) =>
        (FamilySolution)model.Solve(new(model.Parameters, Group), new());

    private static double SurplusOf(Solution solution) => solution.PolicyOutcomes(byType: false).Single().Value.Value;

    /// <summary>Moves the whole distribution on, until discounting leaves 1e-12 of it.</summary>
    private static double SurplusMonthByMonth(FamilySolution solution, CoupleRules rules)
    {
        var (problem, household) = (rules.Problem, rules.Household);
        var mass = new double[problem.TableLength];
        foreach (var couple in solution.Cohort.Starts)
        {
            int his = FamilySettings.JobOf(rules.Wages, couple.HisWage);
            int column = problem.Column(his, FamilySettings.JobOf(rules.Wages, couple.HerWage));
            double position = rules.PositionOf(couple.Wealth);
            for (int point = 0; point < problem.Points; point++)
                mass[column + point] += couple.Weight * Math.Max(0, 1 - Math.Abs(position - point));
        }

        var discounted = new double[mass.Length];
        var settled = new double[mass.Length];
        for (double weight = 1 / mass.Sum(); weight > 1e-12; weight /= 1 + household.InterestRate)
        {
            for (int state = 0; state < mass.Length; state++)
                discounted[state] += weight * mass[state];
            solution.Solver.Move(rules, problem, mass, settled);
            settled = mass;
        }

        double Paid(Searcher spouse, int job) =>
            job == 0 ? -spouse.Transfers : household.TaxRate * rules.Wages.Midpoints[job - 1];
        return States(problem)
            .Sum(at =>
                discounted[problem.Column(at.His, at.Hers) + at.Point]
                * (Paid(household.Husband, at.His) + Paid(household.Wife, at.Hers))
            );
    }
}
