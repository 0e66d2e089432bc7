using CsCheck;
using Emax.Models.FamilySearch;
using Emax.Native;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The continuous method against a closed form, simulated couples and the paper's fine grid.</summary>
public class ContinuousWagesTests
{
    private static readonly string[] OneType = [$"{Group}.shares.*=0", $"{Group}.shares.21=1"];

    private static readonly string[] RiskNeutral = ["*.has_wealth=0", "*.risk_aversion=0", "*.joint_leisure=0"];

    private static readonly FamilySettings SmallContinuous = Small with { Method = FamilyMethod.Continuous };

    /// <summary>Moments that choices move, with roughly the errors that they have in a sample of the SIPP.</summary>
    private static readonly (string Variable, string Cell, double Se)[] Surveyed =
    [
        ("status", "ue", 0.005),
        ("status", "eu", 0.012),
        ("from_ue", "ee", 0.015),
        ("from_eu", "ee", 0.0034),
        ("from_ee", "ue", 0.00075),
        ("from_ee", "eu", 0.0008),
        ("job_to_job_husband", "any", 0.0008),
        ("job_to_job_wife", "any", 0.0008),
        ("wage_husband", "employed", 29),
        ("wage_wife", "employed", 22),
        ("wealth", "ee", 4500),
    ];

    /// <summary>
    /// A cell is 7% wide, so that the grid misses the wage by up to 3.5%. Spreading offers evenly over a cell misses
    /// job finding by an eighth of the square of their fall across it, which in these tails is 0.7%.
    /// </summary>
    [Test]
    public void Risk_neutral_spouses_have_the_reservation_wage_and_the_job_finding_of_the_closed_form()
    {
        Compare.ForAll(Gen.Select(Gen.Double[0.15, 0.4], Gen.Double[0, 0.1], Gen.Double[100, 600]), 12, draw =>
        {
            var (whenOut, whenWorking, transfers) = draw;
            var husband = Published.Husband with
            {
                OfferRateNonemployed = whenOut,
                OfferRateEmployed = whenWorking,
                Transfers = transfers,
            };
            AssertIsLoneSearcher(Published with { Husband = husband });
        });
    }

    /// <summary>
    /// His reservation wage never moves, whether she turns every offer down, or takes, changes and loses jobs.
    /// </summary>
    [Test]
    public void Those_who_took_a_wage_in_the_cell_of_their_reservation_wage_do_not_quit_it(
        [Values(20_000, -20_000)] int herLeisure
    )
    {
        string[] herMarket = [$"*.wife.leisure_*={herLeisure}", "*.wife.offer_rate_*=0.3", "*.wife.layoff_rate=0.1"];
        var model = LoadContinuous([.. RiskNeutral, .. herMarket, "solver.tolerance=1e-11"]);
        var rules = model.SolveTypes(new(model.Parameters, Group), threads: 1).Single().Rules;
        Assert.That(rules.Choices.Incumbents.Moves, Is.Not.Empty);

        var moments = MomentsOnOneThread(StartingFrom(model, new StartingCouple(0, 0, 0, Months: 40, Weight: 1)));

        Assert.That(moments[Group, "separation_husband", 0, "any"], Is.EqualTo(0.0057).Within(1e-9));
    }

    [Test]
    public void Starting_couples_have_not_chosen_yet_so_those_below_the_reservation_wage_quit()
    {
        var model = LoadContinuous(RiskNeutral);
        var rules = model.SolveTypes(new(model.Parameters, Group), threads: 1).Single().Rules;
        double reservation = rules.ReservationWage(Spouse.Husband, position: 0, spouseJob: 0).Value;
        double shareBelow = rules.Wages.PositionOf(reservation) % 1;
        var events = rules.Problem.Husband.Events[FamilySettings.JobOf(rules.Wages, reservation)];

        var moments = MomentsOnOneThread(
            StartingFrom(model, new StartingCouple(0, reservation, 0, Months: 2, Weight: 1))
        );

        double expected = events.lose + events.keep * shareBelow;
        Assert.That(moments[Group, "separation_husband", 0, "any"], Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void Exact_moments_are_those_of_simulated_couples_with_real_valued_wages()
    {
        var exact = MomentsOnOneThread(LoadContinuous());
        var simulated = MomentsOnOneThread(LoadContinuous("solver.moments=simulated"));

        Assert.That(InErrors(exact).Zip(InErrors(simulated), Gap), Is.All.LessThan(0.3));
        foreach (var moment in exact.Where(moment => moment.Key.Variable == "higher_segment"))
            Assert.That(simulated.Find(moment.Key).Value, Is.EqualTo(moment.Value).Within(0.005));
    }

    /// <summary>The grid misses the moves from job to job within a cell, by 0.5 errors even on 101 cells.</summary>
    [Test]
    public void Half_of_the_cells_give_the_moments_of_the_papers_grid()
    {
        var onGrid = MomentsOnOneThread(Load([.. OneType, "solver.wealth_points=41"]));
        var gaps = InErrors(MomentsOnOneThread(LoadContinuous("solver.wage_points=50"))).Zip(InErrors(onGrid), Gap);

        var ofOthers = gaps.Where((_, i) => !Surveyed[i].Variable.StartsWith("job_to_job", StringComparison.Ordinal));
        Assert.That(ofOthers, Is.All.LessThan(0.3));
    }

    [TestCase("husband.transfers")]
    [TestCase("husband.log_wage_mean_high")]
    [TestCase("wife.leisure_low")]
    [TestCase("couple.risk_aversion")]
    public void Derivatives_over_tiny_steps_are_those_over_wide_ones_as_on_the_grid_they_are_not(string name)
    {
        Assert.That(DisagreementOfDerivatives(LoadContinuous(), name), Is.LessThan(0.1));
        Assert.That(DisagreementOfDerivatives(LoadContinuous("solver.method=grid"), name), Is.GreaterThan(0.1));
    }

    [Test]
    public void Without_a_convex_stretch_ironed_savings_are_the_best_ones()
    {
        var settings = Small with { Tolerance = 1e-11 };
        var neverQuitting = Published.WithoutLeisure() with
        {
            Husband = Published.Husband with { OfferRateEmployed = Published.Husband.OfferRateNonemployed },
            Wife = Published.Wife with { OfferRateEmployed = Published.Wife.OfferRateNonemployed, Leisure = 0 },
        };
        var best = Solve(neverQuitting, settings, threads: 1);
        var ironed = best.WithContinuousWages();

        var states = States(best.Problem).Select(at => best.Problem.Column(at.His, at.Hers) + at.Point);
        Assert.That(states.Max(state => Math.Abs(ironed.Savings[state] - best.Savings[state])), Is.LessThan(1e-7));
    }

    [Test]
    public void Months_keep_the_mass_and_leave_none_negative() => Compare.ForAll(RandomHouseholds.All, 20, household =>
        {
            var solver = SolverFor(SmallContinuous);
            var rules = solver.Solve(household, threads: 1);
            var mass = new double[rules.Problem.TableLength];
            foreach (var (point, his, hers) in States(rules.Problem))
                mass[rules.Problem.Column(his, hers) + point] = 1;
            double before = mass.Sum();

            solver.Move(rules, rules.Problem, mass, settled: new double[mass.Length]);
            for (int month = 0; month < 5; month++)
                solver.Move(rules, rules.Problem, mass, settled: mass);

            Assert.That(mass.Sum(), Is.EqualTo(before).Within(1e-9));
            Assert.That(mass.Min(), Is.GreaterThan(-1e-14));
        });

    [Test]
    public void The_kernel_and_the_twin_give_the_same_moments(
        [ValueSource(typeof(Kernel), nameof(Kernel.InstructionSets))] string isa
    )
    {
        var example = Load();
        var noCouples = new Dictionary<string, StartingCouple[]>();
        MomentSet MomentsOn(string name) =>
            MomentsOnOneThread(
                new FamilySearchModel(
                    (example.Parameters, [.. example.Groups]),
                    SmallContinuous,
                    noCouples,
                    EngineNamed(name)
                ).Selecting([Group])
            );

        Assert.That(Compare.Largest(MomentsOn(isa), MomentsOn("managed")), Is.LessThan(1e-9));
    }

    [Test]
    public void A_leisure_unit_only_restates_the_leisure_values()
    {
        var inDollars = LoadContinuous();
        double factor = Math.Pow(500, 1.36 - 1);
        var leisure = inDollars.Parameters.Where(parameter => parameter.Path.Contains("leisure"));
        var restated = leisure.Select(parameter => Setting(parameter.Path, factor * parameter.Value));

        var inUnits = LoadContinuous(["settings.leisure_unit=500", .. restated]);

        Assert.That(Compare.Largest(MomentsOnOneThread(inUnits), MomentsOnOneThread(inDollars)), Is.LessThan(1e-9));
    }

    private static FamilySearchModel LoadContinuous(params string[] overrides) =>
        Load([Continuous, Coarse, "solver.wealth_points=41", .. OneType, .. overrides]);

    private static FamilySearchModel StartingFrom(FamilySearchModel model, StartingCouple couple) =>
        model.StartingFrom(new Dictionary<string, StartingCouple[]> { [Group] = [couple] });

    private static void AssertIsLoneSearcher(Household household)
    {
        var settings = new FamilySettings { Method = FamilyMethod.Continuous, WagePoints = 50 };
        var solver = SolverFor(settings);
        var rules = solver.Solve(household with { RiskAversion = 0, HasWealth = false, JointLeisure = 0 }, threads: 1);
        var mass = new double[rules.Problem.TableLength];
        mass[0] = 1;
        solver.Move(rules, rules.Problem, mass, settled: mass);

        var alone = new LoneSearcher(household.Husband, household.DiscountFactor, settings);
        double finding = household.Husband.OfferRateNonemployed * alone.ShareOfOffersAbove(alone.ReservationWage);
        double? reservation = rules.ReservationWage(Spouse.Husband, position: 0, spouseJob: 0);
        Assert.That(reservation, Is.EqualTo(alone.ReservationWage).Within(0.5).Percent);
        Assert.That(mass.Skip(rules.Problem.Column(1, 0)).Sum(), Is.EqualTo(finding).Within(1).Percent);
    }

    private static double[] InErrors(MomentSet moments) =>
        Array.ConvertAll(Surveyed, moment => moments[Group, moment.Variable, 0, moment.Cell] / moment.Se);

    private static double Gap(double first, double second) => Math.Abs(first - second);

    /// <summary>Between central steps of 0.01% and 1.5% of a scale, relative to the derivative's length.</summary>
    private static double DisagreementOfDerivatives(FamilySearchModel model, string name)
    {
        int index = model.Parameters.IndexOf($"{Group}.{name}");

        double[] MomentsAfter(double step)
        {
            double[] values = model.Parameters.CopyValues();
            values[index] += step * model.Parameters[index].Scale.Value;
            return InErrors(MomentsOnOneThread(model, model.Parameters.WithValues(values)));
        }

        double[] SlopesOver(double step) =>
            [.. MomentsAfter(step).Zip(MomentsAfter(-step), (above, below) => (above - below) / (2 * step))];

        double[] wide = SlopesOver(0.015);
        double[] tiny = SlopesOver(1e-4);
        return MathNet.Numerics.Distance.Euclidean(wide, tiny) / Math.Sqrt(wide.Sum(slope => slope * slope));
    }
}
