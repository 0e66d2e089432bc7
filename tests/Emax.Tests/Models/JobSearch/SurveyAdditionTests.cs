using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>What the model has beyond the paper: first jobs, own rates, reporting errors and spreads.</summary>
public class SurveyAdditionTests
{
    private static readonly JobSearchSettings WithSpreads = Workers.Small with
    {
        WealthBins = [-1, 0, 2000, 8000],
        WealthQuantiles = [0.5, 0.9],
        WageQuantiles = [0.25, 0.5],
        WageLags = [0, 1, 4],
        TransitionGaps = [4],
    };

    private static readonly (string, double)[] Errors =
    [
        ("survey.wage_error_sd", 0.3),
        ("survey.wage_error_share", 0.4),
        ("survey.small_wealth", 800),
    ];

    private static readonly (string, double)[] Economics =
    [
        ("labor.1.employed_at_start", 0.6),
        ("wealth.1.interest_rate", 0.03),
        ("wealth.1.wealth_max", 90_000),
        ("taste.1.discount_factor", 0.96),
    ];

    [Test]
    public void Every_instruction_set_equals_the_twin_on_random_parameters([Values] JobSearchMethod method)
    {
        int withWages = 0;
        Compare.ForAll(Workers.Random, 25, changes =>
        {
            var settings = WithSpreads with { Method = method };
            Model On(Engine engine) => Workers.OneType(settings, engine, [.. changes, .. Economics, .. Errors]);
            var twin = On(Engine.For(Backend.Managed));
            var expected = twin.Moments();

            // A ratio of two masses near zero says nothing.
            bool isMixed = expected.Where(moment => moment.Key.Variable == "status").All(moment => moment.Value > 1e-3);
            withWages += isMixed ? 1 : 0;
            var solid = expected.Where(moment => isMixed || moment.Key.Variable is "status" or "wealth");
            foreach (var engine in Workers.Kernels)
            {
                Assert.That(Compare.Largest(On(engine).Moments(), solid), Is.LessThan(1e-7));
                Assert.That(
                    OutcomesOf(On(engine))[new("welfare", 0)],
                    Is.EqualTo(OutcomesOf(twin)[new("welfare", 0)]).Within(1e-6).Percent
                );
            }
        });
        Assert.That(withWages, Is.GreaterThan(10));
    }

    /// <summary>The panel's statistics and the exact moments share no code.</summary>
    [Test]
    public void Exact_moments_meet_those_of_a_simulated_panel_with_errors()
    {
        const int People = 100_000;
        const int PanelSize = 2000;
        var settings = WithSpreads with { WealthPoints = 401, WagePoints = 102 };
        var model = Workers.OneType(settings, [.. Economics, .. Errors]);
        var exact = model.Moments();
        var simulated = model
            .Sample(new(model.Parameters, "all"), People, 1)
            .Moments.Where(moment => moment.Se > 0)
            .ToList();

        string[] cells = ["p25", "p50", "p90", "variance", "autocovariance"];
        Assert.That(simulated.Select(moment => moment.Key.Cell), Is.SupersetOf(cells));
        foreach (var moment in simulated)
        {
            // Simulation noise is 0.14 of a panel's error.
            double panelError = moment.Se.Value * Math.Sqrt((double)People / PanelSize);
            Assert.That(
                exact.Find(moment.Key).Value,
                Is.EqualTo(moment.Value).Within(0.5 * panelError),
                $"{moment.Key}"
            );
        }
    }

    [Test]
    public void Errors_add_to_the_variance_of_log_wages_and_to_no_autocovariance()
    {
        var truth = Workers.OneType(WithSpreads).Moments();
        var reported = Workers.OneType(WithSpreads, Errors).Moments();
        double Rise(string variable, string cell) =>
            reported["all", variable, 2, cell] - truth["all", variable, 2, cell];

        Assert.That(Rise("log_wage", "variance"), Is.EqualTo(0.4 * 0.3 * 0.3).Within(1e-12));
        Assert.That(Rise("log_wage_4q", "autocovariance"), Is.Zero.Within(1e-12));
        double lognormalMean = 0.6 + 0.4 * Math.Exp(0.3 * 0.3 / 2);
        Assert.That(
            reported["all", "wage", 2, "mean"] / truth["all", "wage", 2, "mean"],
            Is.EqualTo(lognormalMean).Within(1e-12)
        );
    }

    [Test]
    public void Outcomes_are_true_amounts_whatever_is_reported() =>
        Assert.That(
            OutcomesOf(Workers.OneType(WithSpreads, Errors)),
            Is.EqualTo(OutcomesOf(Workers.OneType(WithSpreads)))
        );

    [Test]
    public void Those_who_do_not_start_in_a_job_search_as_before([Values] JobSearchMethod method)
    {
        double FirstUnemployment(params (string, double)[] changes) =>
            OutcomesOf(Workers.OneType(Workers.Small with { Method = method }, changes))[new("unemployment", 1)].Value;
        Assert.That(
            FirstUnemployment(("labor.1.employed_at_start", 0.6)),
            Is.EqualTo(0.4 * FirstUnemployment()).Within(1e-12)
        );
    }

    [Test]
    public void Additions_at_their_neutral_values_change_no_moment()
    {
        (string, double)[] neutral =
        [
            ("labor.1.employed_at_start", 0),
            ("wealth.1.interest_rate", 0.015),
            ("taste.1.discount_factor", 0.98),
            ("survey.wage_error_sd", 0),
            ("survey.small_wealth", 0),
        ];
        var plain = Workers.OneType(Workers.Small).Moments();
        Assert.That(Compare.Largest(Workers.OneType(Workers.Small, neutral).Moments(), plain), Is.LessThan(1e-12));
    }

    [TestCase("wealth.1.interest_rate", "settings.interest_rate", 0.03)]
    [TestCase("taste.1.discount_factor", "settings.discount_factor", 0.95)]
    public void A_types_own_rate_acts_as_the_setting_does(string own, string setting, double value)
    {
        var plain = Workers.OneType(Workers.Small);
        var expected = plain.Moments(plain.Parameters.With(setting, value));
        Assert.That(Workers.OneType(Workers.Small, (own, value)).Moments(), Is.EqualTo(expected));
        Assert.That(expected, Is.Not.EqualTo(plain.Moments()));
    }

    [Test]
    public void An_experiment_on_a_rate_that_a_type_replaces_says_so()
    {
        using var scratch = new Scratch();
        scratch.Emax("init one-type --out ~");
        const string Experiment = """
            [[experiments]]
            name = "Higher return"
            set = { "settings.interest_rate" = 0.02 }
            """;
        scratch.Write("model.toml", $"{scratch.Text("one-type.toml")}\n{Experiment}\n");
        const string Command = "experiment ~/model.toml --out ~/out";
        Assert.That(scratch.Emax(Command).Error, Does.Not.Contain("their own"));
        Assert.That(scratch.Emax($"{Command} --set all.wealth.1.interest_rate=0.01").Error, Does.Contain("their own"));
    }

    [TestCase("all.labor.1.employed_at_start")]
    [TestCase("all.wealth.1.interest_rate")]
    [TestCase("all.taste.1.discount_factor")]
    [TestCase("all.survey.wage_error_sd")]
    [TestCase("all.survey.small_wealth")]
    [TestCase("all.labor.1.log_wage_mean")]
    public void Derivatives_agree_at_two_widths(string path)
    {
        var model = Workers.OneType(
            WithSpreads with
            {
                WealthPoints = 101,
                WagePoints = 51,
            },
            [.. Economics, .. Errors]
        );
        var sample = model
            .Sample(new(model.Parameters, "all"), 2000, 1)
            .Moments.Where(moment => moment.Se > 0)
            .ToList();
        var parameter = model.Parameters[model.Parameters.IndexOf(path)];
        double[] SlopesInErrors(double step)
        {
            var above = model.Moments(model.Parameters.With(path, parameter.Value + step));
            var below = model.Moments(model.Parameters.With(path, parameter.Value - step));
            return
            [
                .. sample.Select(moment =>
                    ((above.Find(moment.Key).Value - below.Find(moment.Key).Value) / step / moment.Se).Value
                ),
            ];
        }

        double[] wide = SlopesInErrors(0.01 * parameter.Unit);
        double[] narrow = SlopesInErrors(0.001 * parameter.Unit);
        double length = Math.Sqrt(wide.Sum(slope => slope * slope));
        Assert.That(MathNet.Numerics.Distance.Euclidean(wide, narrow), Is.LessThan(0.1 * length));
    }

    [TestCase("settings.wealth_quantiles=[50]", "0.5 for the median")]
    [TestCase("settings.wage_lags=[-4]", "settings.wage_lags")]
    [TestCase("all.labor.1.employed_at_start=1.2", "employed_at_start")]
    [TestCase("all.survey.wage_error_sd=-0.1", "wage_error_sd")]
    public void A_bad_value_is_named(string change, string words) =>
        Assert.That(Compare.Refusal(() => ModelFile.Load("one-type", [change])), Does.Contain(words));

    private static Dictionary<OutcomeKey, double?> OutcomesOf(Model model)
    {
        using var solution = model.Solve(new(model.Parameters, "all"), new());
        return solution.Outcomes(byType: false).ToDictionary(outcome => outcome.Key, outcome => outcome.Value);
    }
}
