using Emax.Models.Matching;
using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests.Matching;

/// <summary>
/// What the model's page says of employment in 2009-2013, on Créchet's (2023) monthly flows from the Current Population
/// Survey. Figures are in points of the population.
/// </summary>
public class SlumpTests
{
    private const string Slump = "cps_2009_2013";
    private const string Before = "cps_1998_2007";
    private const string Profiles = "cps-age-profiles/profiles.csv";

    [Test]
    public void Annual_job_loss_and_matching_efficiency_account_for_lower_employment()
    {
        var gap = EmploymentGap();
        string[] blocks = ["pi_eu", "matching_efficiency", "return_to_experience", "search_effort", "productivity"];
        double[] named = [.. blocks.Select(block => 100 * gap[block].Amount)];

        Assert.That(new[] { 100 * gap.From, 100 * gap.To }, Is.EqualTo([70.7, 74.2]).Within(0.05));
        Assert.That(named, Is.EqualTo([2.7, 1.7, 0.4, -0.4, -0.9]).Within(0.05));
        Assert.That(100 * gap.Size - named.Sum(), Is.Zero.Within(0.05));

        // The model's employment is that of the data's own chain, but for the cap on exits.
        var months = MonthlyRows();
        Assert.That(100 * gap.From, Is.EqualTo(EmploymentInChain(months)).Within(0.001));

        double InSurvey(string period) => 100 * months[period].Average(row => Scratch.Number(row["share_e"]));
        Assert.That(new[] { InSurvey(Slump), InSurvey(Before) }, Is.EqualTo([71.7, 74.7]).Within(0.05));
    }

    [Test]
    public void Those_two_lead_under_other_settings(
        [Values("bargaining_power", "matching_elasticity")] string setting,
        [Values(0.3, 0.7)] double value
    )
    {
        var gap = EmploymentGap($"settings.{setting}={value}");
        Assert.That(100 * gap["pi_eu"].Amount, Is.InRange(2.3, 3.2));
        Assert.That(100 * gap["matching_efficiency"].Amount, Is.InRange(1.4, 1.9));
    }

    [Test]
    public void By_the_month_job_finding_matters_more_than_job_loss()
    {
        var months = MonthlyRows();
        double Gain(params string[] earlier) => EmploymentInChain(months, earlier) - EmploymentInChain(months);
        Assert.That(Gain("pi_eu"), Is.EqualTo(1.8).Within(0.05));
        Assert.That(Gain("pi_ue", "pi_ne"), Is.EqualTo(4.7).Within(0.05));
    }

    private static Gap EmploymentGap(params string[] overrides)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("slump.toml", "model = 'life-cycle-matching'\nsettings.weighting = 'age'");
        var model = ModelFile.Load(file, [$"data.file={Needs.PublicData(Profiles)}", .. overrides]).Model;
        return Decomposition.Of(model, Slump, Before)["employment", 0];
    }

    private static ILookup<string, Dictionary<string, string>> MonthlyRows()
    {
        using var scratch = new Scratch();
        return scratch.Rows(Needs.PublicData(Profiles)).ToLookup(row => row["group"]);
    }

    /// <summary>Mean employment over ages, without the model, with some monthly rates of the years before.</summary>
    private static double EmploymentInChain(ILookup<string, Dictionary<string, string>> rows, params string[] earlier)
    {
        var first = rows[Slump].First();
        var shares = Vector<double>
            .Build.DenseOfEnumerable(ProfileFile.Shares.Select(name => Scratch.Number(first[name])))
            .Normalize(1);
        List<double> employment = [shares[0]];
        foreach (var (own, before) in rows[Slump].Zip(rows[Before]).SkipLast(1))
        {
            double Rate(string name) => Scratch.Number(earlier.Contains(name) ? before[name] : own[name]);
            var moves = CpsPopulation.Moves(ExitRates.From([.. Profile.Rates.Select(Rate)]));
            for (int month = 0; month < 12; month++)
                shares *= moves;
            employment.Add(shares[0]);
        }
        return 100 * employment.Average();
    }
}
