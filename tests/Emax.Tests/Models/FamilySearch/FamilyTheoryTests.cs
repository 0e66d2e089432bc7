using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>Closed forms, known results, and values from an independent implementation.</summary>
public class FamilyTheoryTests
{
    [Test]
    public void Without_events_and_with_balanced_interest_a_couple_lives_on_income_and_interest(
        [Values(0.5, 1, 1.36)] double aversion
    )
    {
        var still = new Searcher(0, 0, 0, 6, 1, 100, 0);
        var household = Published with
        {
            Husband = still,
            Wife = still,
            JointLeisure = 0,
            RiskAversion = aversion,
            DiscountFactor = 1 / (1 + Published.InterestRate),
        };
        var (settings, problem) = (Small with { Tolerance = 1e-12 }, household.On(Small));
        var rules = new CoupleSolver(settings, Engine.For(Backend.Automatic)).Iterate(
            household,
            problem,
            new double[problem.TableLength],
            new()
            {
                most_rounds = 300,
                passes = 16,
                tolerance = 1e-12,
            },
            1
        );
        foreach (var (point, his, hers) in States(problem))
        {
            double consumption =
                problem.Income(his, hers) + household.InterestRate * problem.Wealth[point] / problem.GrossInterest;
            double utility =
                aversion == 1 ? Math.Log(consumption) : (Math.Pow(consumption, 1 - aversion) - 1) / (1 - aversion);
            Assert.That(rules.NextWealth(point, his, hers), Is.EqualTo(problem.Wealth[point]).Within(1e-7));
            Assert.That(
                rules.PaperValue(point, his, hers),
                Is.EqualTo(utility / (1 - household.DiscountFactor)).Within(1e-7)
            );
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
        double[] Single(Searcher spouse)
        {
            double[] offers = settings.Wages().OfferProbabilities(spouse.LogWageMean, spouse.LogWageSd),
                flows = [spouse.Transfers + spouse.Leisure, .. settings.Wages().Midpoints],
                value = new double[31];
            for (int step = 0; step < 8000; step++)
            {
                value =
                [
                    .. flows.Select(
                        (flow, job) =>
                        {
                            double offer = job == 0 ? spouse.OfferRateNonemployed : spouse.OfferRateEmployed,
                                layoff = job == 0 ? 0 : spouse.LayoffRate,
                                held = Math.Max(value[0], value[job]);
                            return flow
                                + household.DiscountFactor
                                    * (
                                        layoff * value[0]
                                        + (1 - offer - layoff) * held
                                        + offer
                                            * offers
                                                .Select((chance, cell) => chance * Math.Max(held, value[cell + 1]))
                                                .Sum()
                                    );
                        }
                    ),
                ];
            }
            return value;
        }

        var (rules, he, she) = (Solve(household, settings), Single(household.Husband), Single(household.Wife));
        foreach (var (_, his, hers) in States(rules.Problem))
        {
            Assert.That(
                rules.PaperValue(0, his, hers) + 1 / (1 - household.DiscountFactor),
                Is.EqualTo(he[his] + she[hers]).Within(1e-8).Percent
            );
            Assert.That(
                (rules.ReservationWage(true, 0, hers), rules.ReservationWage(false, 0, his)),
                Is.EqualTo((rules.ReservationWage(true, 0, 0), rules.ReservationWage(false, 0, 0)))
            );
        }
    }

    [Test]
    public void Identical_spouses_are_interchangeable()
    {
        var rules = Solve(Published with { Wife = Published.Husband }, new() { WagePoints = 25 });
        Assert.That(
            States(rules.Problem)
                .Max(at =>
                    Math.Abs(rules.PaperValue(at.Point, at.His, at.Hers) - rules.PaperValue(at.Point, at.Hers, at.His))
                ),
            Is.LessThan(1e-8)
        );
    }

    [Test]
    public void Risk_averse_spouses_take_turns_as_breadwinner_as_in_Guler_Guvenen_and_Violante()
    {
        var spouse = Published.Husband with { OfferRateEmployed = 0, LayoffRate = 0 };
        var rules = Solve(
            (Published with { Husband = spouse, Wife = spouse, HasWealth = false, RiskAversion = 2 }).WithoutLeisure(),
            new()
        );
        double[] wages = rules.Problem.Husband.Incomes,
            lowest = [.. Enumerable.Range(0, 102).Select(job => rules.ReservationWage(true, 0, job).Value)];
        int[] held = [.. Enumerable.Range(1, 101).Where(job => wages[job] >= lowest[0])];
        Assert.That(lowest, Is.Ordered);
        Assert.That(
            held.Where(job => wages[job] < 1183).Select(job => Math.Abs(Math.Log(lowest[job] / wages[job]))).ToList(),
            Is.Not.Empty.And.All.LessThan(1.001 * new FamilySettings().Wages().Width)
        );
        Assert.That((wages[100], lowest[100]), Is.EqualTo((9493.0, 1616.0)).Within(1));
        Assert.That(held.Any(hers => held.Any(his => rules.Choose(0, his, hers) == (his, 0))));
    }

    [Test]
    public void The_full_solution_is_monotone_and_has_the_reference_values()
    {
        var rules = Solve(Published, new());
        Assert.That(
            States(rules.Problem)
                .Count(at =>
                    (
                        at.Point > 0
                        && (
                            rules.Value(at.Point, at.His, at.Hers) <= rules.Value(at.Point - 1, at.His, at.Hers)
                            || rules.NextWealth(at.Point, at.His, at.Hers)
                                < rules.NextWealth(at.Point - 1, at.His, at.Hers)
                        )
                    )
                    || (
                        at.His > 1
                        && rules.Value(at.Point, at.His, at.Hers) < rules.Value(at.Point, at.His - 1, at.Hers)
                    )
                    || (
                        at.Hers > 1
                        && rules.Value(at.Point, at.His, at.Hers) < rules.Value(at.Point, at.His, at.Hers - 1)
                    )
                ),
            Is.Zero
        );
        double[] At(int point) =>
            [
                rules.PaperValue(point, 0, 0),
                rules.PaperValue(point, 51, 0),
                rules.PaperValue(point, 0, 51),
                rules.PaperValue(point, 51, 51),
            ];
        Assert.That(rules.Problem.Wealth[0], Is.EqualTo(-600.34).Within(0.005));
        Assert.That(At(0), Is.EqualTo(new[] { 608.6241, 611.9359, 612.5185, 613.7431 }).Within(0.001));
        Assert.That(At(50), Is.EqualTo(new[] { 611.1318, 612.7368, 613.2515, 614.2600 }).Within(0.001));
        Assert.That(
            new[] { rules.Consumption(50, 0, 0), rules.Consumption(50, 51, 51) },
            Is.EqualTo(new[] { 1465.6, 2593.1 }).Within(0.5).Percent
        );
    }

    [Test]
    public void Without_leisure_reservation_wages_never_fall_with_wealth_or_the_spouses_wage([Values] bool ofHusband)
    {
        var rules = Solve(Published.WithoutLeisure(), new());
        double[][] lowest =
        [
            .. Enumerable
                .Range(0, rules.Problem.Wealth.Count(wealth => wealth <= 200_000))
                .Select(point =>
                    Enumerable.Range(0, 102).Select(job => rules.ReservationWage(ofHusband, point, job).Value).ToArray()
                ),
        ];
        Assert.That(lowest, Has.Length.GreaterThan(1).And.All.Ordered);
        Assert.That(Enumerable.Range(0, 102).Select(job => lowest.Select(row => row[job]).ToArray()), Is.All.Ordered);
    }
}
