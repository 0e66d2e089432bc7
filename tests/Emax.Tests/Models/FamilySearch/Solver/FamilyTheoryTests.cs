using Emax.Models.FamilySearch;
using Emax.Native;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>Closed forms, known results, and values from an independent implementation.</summary>
public class FamilyTheoryTests
{
    /// <summary>Nonemployment and the wage cells of the default grid.</summary>
    private const int Jobs = 102;

    private const int MiddleJob = 51;

    [Test]
    public void Without_events_and_with_balanced_interest_a_couple_lives_on_income_and_interest(
        [Values(0.5, 1, 1.36)] double aversion
    )
    {
        var still = new Searcher(
            OfferRateNonemployed: 0,
            OfferRateEmployed: 0,
            LayoffRate: 0,
            LogWageMean: 6,
            LogWageSd: 1,
            Transfers: 100,
            Leisure: 0
        );
        var household = Published with
        {
            Husband = still,
            Wife = still,
            JointLeisure = 0,
            RiskAversion = aversion,
            DiscountFactor = 1 / (1 + Published.InterestRate),
        };
        var rules = SolveFromZero(household, tolerance: 1e-12);

        var problem = rules.Problem;
        foreach (var (point, his, hers) in States(problem))
        {
            double wealth = problem.Wealth[point];
            double consumption = problem.Income(his, hers) + household.InterestRate * wealth / problem.GrossInterest;
            double value = PaperUtility(consumption, aversion) / (1 - household.DiscountFactor);
            Assert.That(rules.NextWealth(point, his, hers), Is.EqualTo(wealth).Within(1e-7));
            Assert.That(rules.PaperValue(point, his, hers), Is.EqualTo(value).Within(1e-7));
        }
    }

    [Test]
    public void Risk_neutral_spouses_without_wealth_are_two_single_searchers()
    {
        var settings = new FamilySettings { WagePoints = 30, Tolerance = 1e-12 };
        var household = Published with
        {
            HasWealth = false,
            RiskAversion = 0,
            JointLeisure = 0,
            Wife = Published.Wife with { Leisure = 400 },
        };
        var rules = Solve(household, settings);
        double[] heAlone = ValuesOfSingle(household.Husband, settings.Wages(), household.DiscountFactor);
        double[] sheAlone = ValuesOfSingle(household.Wife, settings.Wages(), household.DiscountFactor);

        double? Lowest(Spouse searcher, int spouseJob) => rules.ReservationWage(searcher, position: 0, spouseJob);
        foreach (var (_, his, hers) in States(rules.Problem))
        {
            // The paper's utility of c is then c - 1.
            double together = rules.PaperValue(0, his, hers) + 1 / (1 - household.DiscountFactor);
            Assert.That(together, Is.EqualTo(heAlone[his] + sheAlone[hers]).Within(1e-8).Percent);
            Assert.That(Lowest(Spouse.Husband, hers), Is.EqualTo(Lowest(Spouse.Husband, spouseJob: 0)));
            Assert.That(Lowest(Spouse.Wife, his), Is.EqualTo(Lowest(Spouse.Wife, spouseJob: 0)));
        }
    }

    [Test]
    public void Identical_spouses_are_interchangeable()
    {
        var rules = Solve(Published with { Wife = Published.Husband }, new() { WagePoints = 25 });
        double Asymmetry(int point, int his, int hers) =>
            Math.Abs(rules.PaperValue(point, his, hers) - rules.PaperValue(point, hers, his));

        double largest = States(rules.Problem).Max(state => Asymmetry(state.Point, state.His, state.Hers));
        Assert.That(largest, Is.LessThan(1e-8));
    }

    [Test]
    public void Risk_averse_spouses_take_turns_as_breadwinner_as_in_Guler_Guvenen_and_Violante()
    {
        var spouse = Published.Husband with { OfferRateEmployed = 0, LayoffRate = 0 };
        var household = Published with { Husband = spouse, Wife = spouse, HasWealth = false, RiskAversion = 2 };
        var rules = Solve(household.WithoutLeisure(), new());
        double[] wages = rules.Problem.Husband.Incomes;
        double[] lowest = ReservationWagesBySpouseJob(rules, Spouse.Husband, point: 0);
        int[] acceptable = [.. Enumerable.Range(1, Jobs - 1).Where(job => wages[job] >= lowest[0])];

        Assert.That(lowest, Is.Ordered);

        // Up to some wage, he takes whatever pays more than she earns.
        var lowPaid = acceptable.Where(job => wages[job] < 1183);
        double[] logGaps = [.. lowPaid.Select(job => Math.Abs(Math.Log(lowest[job] / wages[job])))];
        double cellWidth = new FamilySettings().Wages().Width;
        Assert.That(logGaps, Is.Not.Empty.And.All.LessThan(1.001 * cellWidth));
        Assert.That((wages[100], lowest[100]), Is.EqualTo((9493.0, 1616.0)).Within(1));

        bool SheQuits(int his, int hers) => rules.Choose(0, his, hers) == (his, 0);
        Assert.That(acceptable.Any(hers => acceptable.Any(his => SheQuits(his, hers))));
    }

    [Test]
    public void The_full_solution_is_monotone_and_has_the_reference_values()
    {
        var rules = Solve(Published, new());
        int violations = States(rules.Problem).Count(at => BreaksMonotonicity(rules, at.Point, at.His, at.Hers));
        Assert.That(violations, Is.Zero);

        double[] ValuesAt(int point) =>
            [
                rules.PaperValue(point, 0, 0),
                rules.PaperValue(point, MiddleJob, 0),
                rules.PaperValue(point, 0, MiddleJob),
                rules.PaperValue(point, MiddleJob, MiddleJob),
            ];
        Assert.That(rules.Problem.Wealth[0], Is.EqualTo(-600.34).Within(0.005));
        Assert.That(ValuesAt(0), Is.EqualTo(new[] { 608.6241, 611.9359, 612.5185, 613.7431 }).Within(0.001));
        Assert.That(ValuesAt(50), Is.EqualTo(new[] { 611.1318, 612.7368, 613.2515, 614.2600 }).Within(0.001));
        Assert.That(rules.Consumption(50, 0, 0), Is.EqualTo(1465.6).Within(0.5).Percent);
        Assert.That(rules.Consumption(50, MiddleJob, MiddleJob), Is.EqualTo(2593.1).Within(0.5).Percent);
    }

    [Test]
    public void Without_leisure_reservation_wages_never_fall_with_wealth_or_the_spouses_wage([Values] bool ofHusband)
    {
        var searcher = ofHusband ? Spouse.Husband : Spouse.Wife;
        var rules = Solve(Published.WithoutLeisure(), new());
        var points = Enumerable.Range(0, rules.Problem.Wealth.Count(wealth => wealth <= 200_000));
        double[][] byWealth = [.. points.Select(point => ReservationWagesBySpouseJob(rules, searcher, point))];
        var bySpouseJob = Enumerable.Range(0, Jobs).Select(job => Array.ConvertAll(byWealth, row => row[job]));

        Assert.That(byWealth, Has.Length.GreaterThan(1).And.All.Ordered);
        Assert.That(bySpouseJob, Is.All.Ordered);
    }

    /// <summary>The solver's own start would be the answer for a couple that stands still.</summary>
    private static CoupleRules SolveFromZero(Household household, double tolerance)
    {
        var problem = household.On(Small);
        var iteration = new emax_family_iteration
        {
            most_rounds = 300,
            passes = 16,
            tolerance = tolerance,
        };
        return SolverFor(Small).Iterate(household, problem, new double[problem.TableLength], iteration, threads: 1);
    }

    private static double PaperUtility(double consumption, double aversion) =>
        aversion == 1 ? Math.Log(consumption) : (Math.Pow(consumption, 1 - aversion) - 1) / (1 - aversion);

    /// <summary>A risk-neutral single's value of each job, by plain value iteration.</summary>
    private static double[] ValuesOfSingle(Searcher single, WageGrid wages, double discount)
    {
        double[] offers = wages.OfferProbabilities(single.LogWageMean, single.LogWageSd);
        double[] flows = [single.Transfers + single.Leisure, .. wages.Midpoints];
        var values = new double[flows.Length];

        double Expected(int job)
        {
            double offerRate = job == 0 ? single.OfferRateNonemployed : single.OfferRateEmployed;
            double layoffRate = job == 0 ? 0 : single.LayoffRate;
            double withoutOffer = Math.Max(values[0], values[job]);
            double withOffer = offers.Select((chance, cell) => chance * Math.Max(withoutOffer, values[cell + 1])).Sum();
            return layoffRate * values[0] + (1 - offerRate - layoffRate) * withoutOffer + offerRate * withOffer;
        }

        for (int step = 0; step < 8000; step++)
            values = [.. flows.Select((flow, job) => flow + discount * Expected(job))];
        return values;
    }

    private static double[] ReservationWagesBySpouseJob(CoupleRules rules, Spouse searcher, int point) =>
        [.. Enumerable.Range(0, Jobs).Select(job => rules.ReservationWage(searcher, point, job).Value)];

    /// <summary>Value must rise with wealth and never fall with a wage, and savings never fall with wealth.</summary>
    private static bool BreaksMonotonicity(CoupleRules rules, int point, int his, int hers)
    {
        double value = rules.Value(point, his, hers);
        if (point > 0 && value <= rules.Value(point - 1, his, hers))
            return true;
        if (point > 0 && rules.NextWealth(point, his, hers) < rules.NextWealth(point - 1, his, hers))
            return true;
        if (his > 1 && value < rules.Value(point, his - 1, hers))
            return true;
        return hers > 1 && value < rules.Value(point, his, hers - 1);
    }
}
