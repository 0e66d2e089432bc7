using CsCheck;
using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The solution and the calibration, against arithmetic, the paper's equations and each other.</summary>
public class MatchingTests
{
    private static readonly ModelFile File = ModelFile.Load("cordoba-isojarvi-li");
    private static readonly MatchingModel Model = (MatchingModel)File.Model;
    private static readonly Profile[] Profiles = Profile.From(File.ReadData().Moments);
    private static readonly Workforce Men = Model.Solve(new(Model.Parameters, "white_male_all")).Group;

    private static IEnumerable<MatchingSolution> Solutions =>
        Model.Groups.Select(group => Model.Solve(new(Model.Parameters, group)));

    [Test]
    public void Two_ages_can_be_worked_out_by_hand()
    {
        var solution = new MatchingSolution(
            "g",
            new()
            {
                DiscountFactor = 0.9,
                VacancyCost = 1,
                PensionYears = 0,
            },
            new(25, 1, [0, 0.1], [1], [0.5], [new(0.1, 0.1, 0.2, 0.1)], [0.8, 0.1, 0.1])
        );
        var first = solution.Cells[0][0];
        Assert.That(
            new[]
            {
                first.OfU.Finding,
                first.OfN.Finding,
                first.FromU.Wage,
                first.FromN.Wage,
                solution.AtAge("employment", 1),
                solution.AtAge("wage", 1),
            },
            Is.EqualTo(new[] { 0.36, 0.084375, 0.65734798, 0.62764319, 0.6844375, 0.65931377 }).Within(1e-8)
        );
    }

    [Test]
    public void Masses_sum_to_one_and_every_wage_splits_the_surplus()
    {
        Assert.That(Model.Groups, Has.Count.EqualTo(20));
        foreach (var solution in Solutions)
        {
            Assert.That(solution.Masses.Select(age => age.Sum(mass => mass.All)), Is.All.EqualTo(1).Within(1e-12));
            Assert.That(
                solution
                    .Masses.SelectMany(age => age)
                    .Min(mass => Math.Min(Math.Min(mass.FromU, mass.FromN), Math.Min(mass.U, mass.N))),
                Is.GreaterThanOrEqualTo(0)
            );
            Assert.That(
                solution
                    .Cells.SelectMany(age => age)
                    .Max(cell =>
                        Math.Abs(cell.FromU.ToFirm - (cell.FromU.ToWorker - cell.Unemployed))
                        + Math.Abs(cell.FromN.ToFirm - (cell.FromN.ToWorker - cell.Nonparticipant))
                    ),
                Is.LessThan(1e-10)
            );
        }
    }

    [Test]
    public void With_one_threat_point_wages_are_the_papers_equations_11_and_15([Values(0.5, 0.65)] double power)
    {
        var economy = new Economy { Threat = Threat.Unemployment, BargainingPower = power };
        var cells = Bargain.Solve(economy, Men);
        double ratio = (1 - power) / power,
            annuity = Enumerable.Range(0, 16).Sum(year => Math.Pow(0.9615, year));
        foreach (var (t, e, cell) in cells.SelectMany((age, t) => age.Select((cell, e) => (t, e, cell))))
        {
            double Loss(Bargain same, Bargain more) =>
                cell.OfU.Finding * (same.FromU.ToWorker - same.Unemployed)
                - (more.Unemployed - same.Unemployed)
                + cell.OfU.Switching * (same.Nonparticipant - same.Unemployed)
                + Men.Flows[t].En * (more.Unemployed - more.Nonparticipant);
            double ahead =
                t == Men.Last
                    ? -annuity * 0.3 * cell.Capital * (Math.Exp(Men.Returns[t]) - 1)
                    : Loss(cells[t + 1][e], cells[t + 1][e + 1]);
            Assert.That(
                new[] { cell.FromU.Wage, cell.FromN.Wage },
                Is.All.EqualTo((cell.Capital + ratio * (0.2 * cell.Capital + 0.9615 * ahead)) / (1 + ratio))
                    .Within(1e-10)
            );
        }
    }

    [Test]
    public void The_example_is_matched_exactly_and_its_shares_follow_the_markov_chain()
    {
        Assert.That(Profiles.Select(profile => profile.Group), Is.Not.Empty.And.EqualTo(Model.Groups));
        foreach (var (target, solution) in Profiles.Zip(Solutions))
        {
            AssertMatches(target, solution);
            double[] shares = target.InitialShares;
            foreach (var (t, flow) in target.Flows.Index())
            {
                var (e, u, n) = (shares[0], shares[1], shares[2]);
                shares =
                [
                    e * flow.Stay + u * target.FindingU[t] + n * target.FindingN[t],
                    e * flow.Eu + u * (1 - target.FindingU[t] - flow.Un) + n * flow.Nu,
                    0,
                ];
                shares[2] = 1 - shares[0] - shares[1];
                Assert.That(
                    MatchingSolution.Headlines[1..4].Select(name => solution.AtAge(name, t + 1)),
                    Is.EqualTo(shares).Within(2e-4)
                );
            }
        }
    }

    [Test]
    public void Calibration_recovers_the_parameters_behind_a_profile() =>
        Compare.ForAll(
            Gen.Select(Gen.Bool, Gen.Bool, Gen.Bool, Gen.Double[0.4, 0.6], Gen.Double[0.4, 0.7], Gen.Int),
            12,
            item =>
            {
                var (threat, allow, pensions, elasticity, power, seed) = item;
                var economy = new Economy
                {
                    Threat = (Threat)(threat ? 1 : 0),
                    Overflow = (Overflow)(allow ? 1 : 0),
                    PensionYears = pensions ? 16 : 0,
                    MatchingElasticity = elasticity,
                    BargainingPower = power,
                };
                var (random, near) = (new Random(seed), Calibration.Of(economy, Profiles[1]));
                double Moved(double value) => value * (0.9 + 0.2 * random.NextDouble());
                var truth = near with
                {
                    Productivity = Moved(near.Productivity),
                    Efficiency = [.. near.Efficiency.Select(Moved)],
                    Effort = [.. near.Effort.Select(Moved)],
                    Returns = [.. near.Returns.Select(value => value + 0.004 * (random.NextDouble() - 0.5))],
                };
                truth.Returns[0] = truth.Returns[1];
                Assert.That(
                    Calibration
                        .Of(economy, new MatchingSolution("g", economy, truth).Profile)
                        .Values("g")
                        .Select(pair => pair.Value),
                    Is.EqualTo(truth.Values("g").Select(pair => pair.Value)).Within(1e-8)
                );
            }
        );

    [Test]
    public void Units_of_wages_and_the_vacancy_cost_only_rescale([Values(0.4, 0.5)] double elasticity)
    {
        var economy = new Economy { MatchingElasticity = elasticity };
        var usual = Calibration.Of(economy, Profiles[0]);
        var richer = Calibration.Of(
            economy,
            Profiles[0] with
            {
                Wages = [.. Profiles[0].Wages.Select(wage => 2000 * wage)],
            }
        );
        var dearer = Calibration.Of(economy with { VacancyCost = 70 }, Profiles[0]);
        Assert.That(richer.Productivity / 2000, Is.EqualTo(usual.Productivity).Within(1e-9));
        Assert.That(
            richer.Efficiency.Select(value => value * Math.Pow(2000, 1 - elasticity)),
            Is.EqualTo(usual.Efficiency).Within(1e-9)
        );
        Assert.That(
            dearer.Efficiency.Select(value => value / Math.Pow(7, 1 - elasticity)),
            Is.EqualTo(usual.Efficiency).Within(1e-9)
        );
        Assert.That(new[] { richer.Returns, dearer.Returns }, Is.All.EqualTo(usual.Returns).Within(1e-9));
    }

    [Test]
    public void No_difference_has_no_effect_and_shapley_values_leave_nothing_unexplained()
    {
        var itself = new FactorDecomposition(Model, Model.Parameters, "black_male_all", "black_male_all");
        Assert.That(
            FactorDecomposition.Rows.SelectMany(row =>
                MatchingSolution.Headlines.Select(name => itself.Effect(row, name))
            ),
            Is.All.Zero
        );
        Assert.That(
            Compare.Largest(Model.Moments(Model.Parameters.With("*.return_to_experience.25", 0.5)), Model.Moments()),
            Is.Zero
        );

        var (shapley, paper) = (
            Decomposition.Of(Model, "black_male_all", "white_male_all"),
            new FactorDecomposition(Model, Model.Parameters, "black_male_all", "white_male_all")
        );
        Assert.That(
            shapley.Gaps.Select(gap => gap.Size - gap.Contributions.Sum(part => part.Amount)),
            Is.Not.Empty.And.All.Zero.Within(1e-12)
        );
        Assert.That(shapley["wage_by_experience", 10]["pi_en"].Alone, Is.EqualTo(paper.Effect("pi_en", "wage", 10)));
    }

    [TestCase("cps-age-profiles/profiles.csv", "cps_1998_2018", 22.11332)]
    [TestCase("nlsy79-panel/profiles-25-33.csv", "black_female", 20.47136)]
    public void Real_profiles_are_matched_exactly(string path, string group, double productivity)
    {
        var data = File.ReadData(Needs.PublicData(path));
        var model = (MatchingModel)File.Calibrated(data).Model;
        Assert.That(model.Parameters[$"{group}.productivity"], Is.EqualTo(productivity).Within(1e-5));
        foreach (var target in Profile.From(data.Moments))
            AssertMatches(target, model.Solve(new(model.Parameters, target.Group)));
    }

    private static void AssertMatches(Profile target, MatchingSolution solution)
    {
        Assert.That(solution.Profile.Wages, Is.EqualTo(target.Wages).Within(1e-7).Percent);
        Assert.That(
            solution.Profile.FindingU.Concat(solution.Profile.FindingN),
            Is.EqualTo(target.FindingU.Concat(target.FindingN)).Within(1e-9)
        );
    }
}
