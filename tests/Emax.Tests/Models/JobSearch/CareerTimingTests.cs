using CsCheck;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The job-search model is compared with data in the quarters in which the data sees each variable.</summary>
public class CareerTimingTests
{
    private const string Columns = "person='person',time='year',status='status',wage='wage',wealth='wealth'";

    /// <summary>In place of a quarter: each person is interviewed in one of their own.</summary>
    private const int OwnQuarter = 0;

    private static readonly string[] Yearly =
    [
        $"data.columns={{{Columns}}}",
        "data.period=year",
        "data.start={time=1}",
    ];

    private static readonly Lazy<Observation[][]> Careers = new(() =>
    {
        var model = (JobSearchModel)ModelFile.Load("one-type").Model;
        var panel = PanelOf(model, 20_000);
        return [.. Enumerable.Range(0, panel.People).Select(person => panel.Career(person).ToArray())];
    });

    [TestCase(1, "data.interview_quarter=1")]
    [TestCase(4, "data.interview_quarter=4")]
    [TestCase(OwnQuarter, "data.interview_quarter=even")]
    [TestCase(OwnQuarter, "data.columns.interview_quarter=asked")]
    public void Yearly_interviews_in_any_quarter_give_the_true_rates(int quarter, string statement)
    {
        using var scratch = new Scratch();
        var file = ModelFile.Load("one-type", [.. Yearly, statement]);
        var data = file.ReadData(YearlyPanel(scratch, quarter, 20_000));
        var estimate = Estimator.Estimate(file.Model, data, file.Estimation);
        Assert.That(estimate.Free.Select(row => (row.Value - row.Start) / row.Se), Has.Exactly(9).InRange(-3, 3));
        var offerAndLayoffRates = estimate.Free.Take(3).Select(row => row.Value);
        Assert.That(offerAndLayoffRates, Is.EqualTo(new[] { 0.6, 0.3, 0.1 }).Within(7).Percent);
        Assert.That(estimate.Warnings, Has.None.Contains("interview"));
    }

    [Test]
    public void An_unstated_quarter_is_warned_of_and_can_be_stated_for_the_moments_file()
    {
        using var scratch = new Scratch();
        string panel = YearlyPanel(scratch, 4, 300);
        var exit = scratch.Emax($"moments one-type --data {panel} --out ~/m", AsOptions(Yearly));
        Assert.That(exit.Error, Does.Contain("spread evenly"));
        var unstated = ModelFile.Load("one-type").ReadData(scratch["m/moments.csv"]);
        Assert.That(unstated.Warnings, Has.One.Contains("spread evenly"));

        var stated = ModelFile.Load("one-type", [.. Yearly, "data.interview_quarter=4"]);
        var fromMoments = stated.ReadData(scratch["m/moments.csv"]);
        var fromPanel = stated.ReadData(panel);
        Assert.That(fromMoments.Warnings, Is.Empty);
        Assert.That(fromMoments.Moments, Is.EqualTo(fromPanel.Moments.Select(row => row with { IsShare = false })));
        Assert.That(fromMoments.Moments.Select(moment => $"{moment.Timing}"), Has.All.EqualTo("0 0 0 1"));
        var resample = fromPanel.ResamplePeople(new(1));
        Assert.That(resample.Moments[0].Timing, Is.EqualTo(fromMoments.Moments[0].Timing));
    }

    [Test]
    public void A_moments_file_from_before_timings_opens_and_says_what_is_assumed()
    {
        using var scratch = new Scratch();
        Targets Read(string row) =>
            ModelFile.Load("one-type").ReadData(scratch.Write("m.csv", $"group,variable,period,cell,value,n\n{row}"));
        Assert.That(Read("all,from_work_4q,1,employed,0.8,90").Warnings, Has.One.Contains("spread evenly"));
        Assert.That(Read("all,status,1,employed,0.8,90").Warnings, Is.Empty);
        Assert.That(Read("all,status,1,employed,0.8,90").Notes, Has.One.Contains("all four quarters"));
    }

    [Test]
    public void A_moments_file_gives_the_estimate_of_its_panel([Values("csv", "parquet", "dta")] string format)
    {
        using var scratch = new Scratch();
        string panel = YearlyPanel(scratch, OwnQuarter, 500);
        string[] mapping = AsOptions([.. Yearly, "data.columns.interview_quarter=asked"]);
        scratch.Emax($"moments one-type --data {panel} --format {format} --out ~/m", mapping);
        scratch.Emax($"estimate one-type --data {panel} --free *.layoff_rate --out ~/direct", mapping);
        scratch.Emax($"estimate one-type --data ~/m/moments.{format} --free *.layoff_rate --out ~/stored");
        Assert.That(scratch.Text("stored/estimates.csv"), Is.EqualTo(scratch.Text("direct/estimates.csv")));
        Assert.That(scratch.Rows($"m/moments.{format}")[0].Keys.TakeLast(2), Is.EqualTo(["people", "upper_edge"]));

        scratch.Emax("solve ~/direct/model.toml --out ~/again");
        Assert.That(scratch.Text("again/moments.csv"), Is.EqualTo(scratch.Text("direct/moments.csv")));
    }

    [Test]
    public void Wealth_asked_in_one_quarter_and_a_panel_that_ends_mid_year_are_compared_with_those_quarters()
    {
        static Observation? See(int person, Observation truth) =>
            truth.Quarter switch
            {
                1 => truth,
                <= 6 => truth with { Wealth = double.NaN },
                _ => null,
            };

        var model = Workers.OneType(Workers.Small);
        var data = MomentsOf(model, 300, [1], See);
        using var solution = model.ComparedWith(data).Solve(new(model.Parameters, "all"), new());
        using var population = model.Solve(new(model.Parameters, "all"), new());
        double InQuarter(string name, int quarter) =>
            population.Outcomes(false).Single(outcome => outcome.Key == new OutcomeKey(name, quarter)).Value.Value;

        var moments = solution.Moments;
        Assert.That(moments["all", "wealth", 1, "mean"], Is.EqualTo(InQuarter("wealth", 1)).Within(1e-8));
        double firstHalfOfYear2 = (InQuarter("unemployment", 5) + InQuarter("unemployment", 6)) / 2;
        Assert.That(moments["all", "status", 2, "unemployed"], Is.EqualTo(firstHalfOfYear2).Within(1e-12));
        double lastMoveSeen = InQuarter("job_finding", 5);
        Assert.That(moments["all", "from_unemployment", 2, "employed"], Is.EqualTo(lastMoveSeen).Within(1e-12));
        Assert.That(solution.Outcomes(true), Is.EqualTo(population.Outcomes(true)));
    }

    [Test]
    public void A_complete_panel_leaves_the_moments_as_they_are_to_the_last_bit([Values(15, 400)] int people)
    {
        var model = Workers.OneType(Workers.Small);
        var data = MomentsOf(model, people, [1], (person, seen) => seen with { Weight = 0.1 + person % 7 });
        Assert.That(
            model.MomentsLike(data).Select(moment => moment.Value),
            Is.EqualTo(model.Moments().Select(moment => moment.Value))
        );
    }

    /// <summary>On the grid, simulated careers and exact moments are of the very same process.</summary>
    [Test]
    public void Under_any_pattern_of_observation_the_true_model_fits_its_own_panel_and_samples_like_it(
        [Values] bool weightsChange
    )
    {
        var model = Workers.OneType(Workers.Small with { Method = JobSearchMethod.Grid });
        double worstIgnored = 0;
        Compare.ForAll(Gen.Double.Unit.Array[60], 4, pattern =>
        {
            var survey = new PatchySurvey(pattern, weightsChange);
            var data = MomentsOf(model, 30_000, [1, 2], survey.See);
            var timed = model.ComparedWith(data);
            Assert.That(LargestMiss(timed, data), Is.LessThan(4.5));

            var sample = timed.Sample(new(model.Parameters, "all"), 30_000, 9);
            Assert.That(LargestMiss(timed.ComparedWith(sample), sample), Is.LessThan(4.5));
            Assert.That(sample.Moments.Select(row => row.Key), Is.EqualTo(data.Moments.Select(row => row.Key)));
            // A sample has no weights, so it cannot follow those that change from one interview to the next.
            if (!weightsChange)
                AssertTimedAlike(sample, data);

            var untimed = new Targets(new(data.Moments.Select(moment => moment with { Timing = null })));
            worstIgnored = Math.Max(worstIgnored, LargestMiss(model.ComparedWith(untimed), data));
        });
        Assert.That(worstIgnored, Is.GreaterThan(20));
    }

    [TestCase("data.interview_quarter=3", "0 0 1 0")]
    [TestCase("data.missing=nls", "1")]
    public void A_file_that_describes_yearly_data_draws_yearly_samples(string statement, string timing)
    {
        var model = ModelFile.Load("one-type", [.. Yearly, statement]).Model;
        var sample = model.Sample(new(model.Parameters, "all"), 1024, 1).Moments;
        string[] variables = ["status", "from_unemployment_4q", "from_work_4q", "wealth", "wage"];
        Assert.That(sample.Select(moment => moment.Key.Variable).Distinct(), Is.EquivalentTo(variables));
        Assert.That(sample.Select(moment => $"{moment.Timing}"), Has.All.EqualTo(timing));
        var statuses = sample.Where(moment => moment.Key.Variable == "status");
        Assert.That(statuses.Select(moment => moment.N), Has.All.EqualTo(1024));
        Assert.That(sample.Find(new("all", "from_work_4q", 10, "employed")), Is.Not.Null);
    }

    [Test]
    public void People_count_once_each_and_by_their_weights()
    {
        static Observation? See(int person, Observation truth)
        {
            if (person == 0)
                return truth;
            return truth.Quarter == 1 ? truth with { Weight = 3 } : null;
        }

        var data = MomentsOf(Workers.OneType(Workers.Small), 2, [1], See);
        double? People(int year) => data.Moments.Find(new("all", "status", year, "employed")).People;
        Assert.That(People(1), Is.EqualTo(16 / 10.0));
        Assert.That(People(2), Is.EqualTo(1.0));
    }

    [Test]
    public void A_resample_has_its_own_timing_and_a_reseeded_model_keeps_it()
    {
        var exact = Workers.OneType(Workers.Small);
        var model = Workers.OneType(Workers.Small with { SimulatedCareers = 200 });
        var data = MomentsOf(exact, 200, [4], (person, seen) => (person + seen.Quarter) % 4 == 0 ? seen : null);
        var sample = data.ResamplePeople(new(1));
        Assert.That(sample.Moments[0].Timing, Is.Not.EqualTo(data.Moments[0].Timing));

        var twice = model.ComparedWith(data).ComparedWith(sample);
        Assert.That(twice.Reseeded(model.Settings.Seed).Moments(), Is.EqualTo(model.ComparedWith(sample).Moments()));
        Assert.That(twice.Reseeded(7).Moments(), Is.Not.EqualTo(twice.Moments()));
        Assert.That(exact.Reseeded(7), Is.SameAs(exact));
    }

    [TestCase("data.interview_quarter=5", "must be 1, 2, 3, 4 or \"even\"")]
    [TestCase("data.interview_quarter=2 data.period=quarter", "is for yearly data")]
    [TestCase("data.interview_quarter=2 data.columns.interview_quarter=asked", "not both")]
    [TestCase("data.columns.interview_quarter=person", "row 2: person is 0, but must be 1, 2, 3 or 4")]
    public void A_quarter_that_cannot_be_is_refused(string statements, string message)
    {
        using var scratch = new Scratch();
        string panel = YearlyPanel(scratch, 1, 3);
        string[] settings = [.. Yearly, .. statements.Split(' ')];
        Assert.That(Compare.Refusal(() => ModelFile.Load("one-type", settings).ReadData(panel)), Does.Contain(message));
    }

    [TestCase("0 0 0 0", "not all 0")]
    [TestCase("1 -1 1 1", "none negative")]
    [TestCase("1 0 1", "one for each of the four quarters")]
    [TestCase("1 0 0 0", "differs from that of the distribution's other cells")]
    public void A_timing_that_cannot_be_is_refused(string timing, string message)
    {
        using var scratch = new Scratch();
        scratch.Write(
            "m.csv",
            "group,variable,period,cell,value,n,timing\n"
                + $"all,status,1,unemployed,0.2,90,0 0 0 1\nall,status,1,employed,0.8,90,{timing}"
        );
        Assert.That(scratch.Refusal("solve one-type --data ~/m.csv --out ~/s"), Does.Contain(message));
    }

    /// <summary>In standard errors, over the moments with enough observations to be near normal.</summary>
    internal static double LargestMiss(Model model, Targets data)
    {
        var moments = model.Moments(model.Parameters, model.Selected, new(), []);
        double Miss(Moment row) => Math.Abs(moments.Find(row.Key).Value.Value - row.Value.Value) / row.Se.Value;
        return data.Moments.Where(IsNearNormal).Max(Miss);
    }

    private static bool IsNearNormal(Moment row)
    {
        if (row is not { Se: > 1e-9, People: > 200 })
            return false;
        double rarerShare = Math.Min(Math.Abs(row.Value.Value), Math.Abs(1 - row.Value.Value));
        return row.People * rarerShare > 50;
    }

    private static void AssertTimedAlike(Targets sample, Targets data)
    {
        foreach (var (drawn, real) in sample.Moments.Zip(data.Moments))
        {
            if (real.N > 5000)
                Assert.That(drawn.Timing.Weights(), Is.EqualTo(real.Timing.Weights()).Within(0.05));
        }
    }

    private static string[] AsOptions(string[] settings) =>
        [.. settings.SelectMany(setting => new[] { "--set", setting })];

    private static CareerPanel PanelOf(JobSearchModel model, int people)
    {
        using var solution = model.SolveTypes(new(model.Parameters, "all"), new());
        return new SimulatedPeople(solution, 1).Panel(people, null);
    }

    /// <summary>Of simulated people, as <paramref name="see"/> reports each quarter; null is no interview.</summary>
    private static Targets MomentsOf(
        JobSearchModel model,
        int people,
        int[] gaps,
        Func<int, Observation, Observation?> see
    )
    {
        var whole = PanelOf(model.With(model.Settings with { TransitionGaps = gaps }), people);
        Observation[] SeenOf(int person) =>
            [.. whole.Career(person).ToArray().Select(truth => see(person, truth)).OfType<Observation>()];

        Observation[][] seen = [.. Enumerable.Range(0, people).Select(SeenOf)];
        var panel = new CareerPanel("all", people, person => seen[person]);
        var design = new PanelDesign(gaps, HasEmployers: true, QuartersAreKnown: true);
        return CareerMoments.From([panel], model.Settings, design, new());
    }

    /// <summary>Writes simulated careers as seen in one quarter of each year, and returns the file's path.</summary>
    private static string YearlyPanel(Scratch scratch, int quarter, int people)
    {
        var rows = new List<Cell[]>();
        for (int person = 0; person < people; person++)
        {
            int asked = quarter == OwnQuarter ? 1 + (int)(4 * new KeyedRandom(2).Uniform(person)) : quarter;
            foreach (var seen in Careers.Value[person].Where(seen => (seen.Quarter - asked) % 4 == 0))
            {
                int year = (seen.Quarter + 3) / 4;
                string status = seen.Employed ? "employed" : "unemployed";
                double? wage = seen.Employed ? seen.Wage : null;
                rows.Add([person, year, asked, status, wage, seen.Wealth]);
            }
        }
        string[] columns = ["person", "year", "asked", "status", "wage", "wealth"];
        return scratch.Write("yearly.csv", new Table("", "", columns, rows));
    }

    /// <summary>
    /// Asks each question in each quarter with a chance of its own, which may be 0 or 1. The pattern has a row of
    /// numbers from 0 to 1 for each question, and a last one for the weights.
    /// </summary>
    private sealed class PatchySurvey(double[] pattern, bool weightsChange)
    {
        private const int RowLength = 12;

        private enum Row
        {
            Interview,
            Wage,
            Wealth,
            Reason,
            Weight,
        }

        public Observation? See(int person, Observation truth)
        {
            var random = new KeyedRandom(5).For(person).For(truth.Quarter);
            double Level(Row row) => pattern[RowLength * (int)row + truth.Quarter];
            bool Asked(Row question) => random.Uniform((int)question) < 1.6 * Level(question) - 0.2;

            if (!Asked(Row.Interview))
                return null;
            double quarterWeight = weightsChange ? 0.5 + Level(Row.Weight) : 1;
            return truth with
            {
                Wage = Asked(Row.Wage) ? truth.Wage : double.NaN,
                Wealth = Asked(Row.Wealth) ? truth.Wealth : double.NaN,
                Reason = Asked(Row.Reason) ? truth.Reason : Reason.Unknown,
                Weight = (1 + person % 3) * quarterWeight,
            };
        }
    }
}
