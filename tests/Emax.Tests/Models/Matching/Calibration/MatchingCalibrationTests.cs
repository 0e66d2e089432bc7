using CsCheck;
using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The calibration, against its targets and against the parameters that made them.</summary>
public class MatchingCalibrationTests
{
    private static readonly Profile[] Profiles = Profile.From(MatchingExample.File.ReadData().Moments);

    [Test]
    public void The_example_is_matched_exactly_and_its_shares_follow_the_markov_chain()
    {
        string[] states = ["employment", "unemployment", "nonparticipation"];
        Assert.That(Profiles.Select(profile => profile.Group), Is.Not.Empty.And.EqualTo(MatchingExample.Model.Groups));
        foreach (var target in Profiles)
        {
            var solution = MatchingExample.Solve(target.Group);
            AssertMatches(target, solution);
            double[] shares = target.InitialShares;
            for (int t = 0; t < target.Flows.Length; t++)
            {
                shares = NextShares(shares, target, t);
                Assert.That(states.Select(state => solution.AtAge(state, t + 1)), Is.EqualTo(shares).Within(2e-4));
            }
        }
    }

    [Test]
    public void Calibration_recovers_the_parameters_behind_a_profile()
    {
        var cases = Gen.Select(Gen.Bool, Gen.Bool, Gen.Bool, Gen.Double[0.4, 0.6], Gen.Double[0.4, 0.7], Gen.Int);
        Compare.ForAll(cases, 12, item =>
        {
            var (hasOneWage, allowsOverflow, hasPensions, elasticity, power, seed) = item;
            var economy = new Economy
            {
                Threat = hasOneWage ? Threat.Unemployment : Threat.Origin,
                Overflow = allowsOverflow ? Overflow.Allow : Overflow.HireFirst,
                PensionYears = hasPensions ? 16 : 0,
                MatchingElasticity = elasticity,
                BargainingPower = power,
            };
            AssertRecovers(economy, Perturbed(Calibration.Of(economy, Profiles[1]), seed));
        });
    }

    [Test]
    public void Units_of_wages_and_the_vacancy_cost_only_rescale([Values(0.4, 0.5)] double elasticity)
    {
        const double WageFactor = 2000;
        const double CostFactor = 7;
        var economy = new Economy { MatchingElasticity = elasticity };
        var profile = Profiles[0];
        double[] higherWages = [.. profile.Wages.Select(wage => WageFactor * wage)];

        var usual = Calibration.Of(economy, profile);
        var richer = Calibration.Of(economy, profile with { Wages = higherWages });
        var dearer = Calibration.Of(economy with { VacancyCost = CostFactor * economy.VacancyCost }, profile);

        var richerRescaled = richer.Efficiency.Select(value => value * Math.Pow(WageFactor, 1 - elasticity));
        var dearerRescaled = dearer.Efficiency.Select(value => value / Math.Pow(CostFactor, 1 - elasticity));
        Assert.That(richer.Productivity / WageFactor, Is.EqualTo(usual.Productivity).Within(1e-9));
        Assert.That(richerRescaled, Is.EqualTo(usual.Efficiency).Within(1e-9));
        Assert.That(dearerRescaled, Is.EqualTo(usual.Efficiency).Within(1e-9));
        Assert.That(new[] { richer.Returns, dearer.Returns }, Is.All.EqualTo(usual.Returns).Within(1e-9));
    }

    [TestCase("cps-age-profiles/profiles.csv", "cps_1998_2018", 22.11332)]
    [TestCase("nlsy79-panel/profiles-25-33.csv", "black_female", 20.47136)]
    public void Real_profiles_are_matched_exactly(string path, string group, double productivity)
    {
        var data = MatchingExample.File.ReadData(Needs.PublicData(path));
        var model = (MatchingModel)MatchingExample.File.Calibrated(data).Model;
        Assert.That(model.Parameters[$"{group}.productivity"], Is.EqualTo(productivity).Within(1e-5));
        foreach (var target in Profile.From(data.Moments))
            AssertMatches(target, model.Solve(new(model.Parameters, target.Group)));
    }

    /// <summary>One step of the Markov chain of the profile's own rates.</summary>
    private static double[] NextShares(double[] shares, Profile profile, int t)
    {
        var (e, u, n) = (shares[0], shares[1], shares[2]);
        var flows = profile.Flows[t];
        double employed = e * flows.Stay + u * profile.FindingU[t] + n * profile.FindingN[t];
        double unemployed = e * flows.Eu + u * (1 - profile.FindingU[t] - flows.Un) + n * flows.Nu;
        return [employed, unemployed, 1 - employed - unemployed];
    }

    /// <summary>Returns move by up to 0.002, and the other calibrated parameters by up to 10%.</summary>
    private static Workforce Perturbed(Workforce group, int seed)
    {
        var random = new Random(seed);
        double Scaled(double value) => value * (0.9 + 0.2 * random.NextDouble());
        double Shifted(double value) => value + 0.004 * (random.NextDouble() - 0.5);

        var perturbed = group with
        {
            Productivity = Scaled(group.Productivity),
            Efficiency = [.. group.Efficiency.Select(Scaled)],
            Effort = [.. group.Effort.Select(Scaled)],
            Returns = [.. group.Returns.Select(Shifted)],
        };
        // The first return is not identified, and a calibration copies the second.
        perturbed.Returns[0] = perturbed.Returns[1];
        return perturbed;
    }

    private static void AssertRecovers(Economy economy, Workforce truth)
    {
        static IEnumerable<double> ValuesOf(Workforce group) => group.Values("g").Select(pair => pair.Value);

        var recovered = Calibration.Of(economy, new MatchingSolution("g", economy, truth).Profile);
        Assert.That(ValuesOf(recovered), Is.EqualTo(ValuesOf(truth)).Within(1e-8));
    }

    private static void AssertMatches(Profile target, MatchingSolution solution)
    {
        var fitted = solution.Profile;
        Assert.That(fitted.Wages, Is.EqualTo(target.Wages).Within(1e-7).Percent);
        Assert.That(fitted.FindingU, Is.EqualTo(target.FindingU).Within(1e-9));
        Assert.That(fitted.FindingN, Is.EqualTo(target.FindingN).Within(1e-9));
    }
}
