using CsCheck;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The job-search model is compared with data in the quarters in which the data sees each variable.</summary>
public class CareerTimingTests
{
    private const string Columns = "person='person',time='year',status='status',wage='wage',wealth='wealth'";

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
    [TestCase(0, "data.interview_quarter=even")]
    [TestCase(0, "data.columns.interview_quarter=asked")]
    public void Yearly_interviews_in_any_quarter_give_the_true_rates(int quarter, string statement)
    {
        using var scratch = new Scratch();
        var file = ModelFile.Load("one-type", [.. Yearly, statement]);
        var data = file.ReadData(YearlyPanel(scratch, quarter, 20_000));
        var estimate = Estimator.Estimate(file.Model, data, file.Estimation);
        Assert.That(estimate.Free.Select(row => (row.Value - row.Start) / row.Se), Has.Exactly(9).InRange(-3, 3));
        Assert.That(
            estimate.Free.Take(3).Select(row => row.Value),
            Is.EqualTo(new[] { 0.6, 0.3, 0.1 }).Within(7).Percent
        );
        Assert.That(estimate.Warnings, Has.None.Contains("interview"));
    }

    [Test]
    public void An_unstated_quarter_is_warned_of_and_can_be_stated_for_the_moments_file()
    {
        using var scratch = new Scratch();
        string panel = YearlyPanel(scratch, 4, 300);
        Assert.That(
            scratch.Emax($"moments one-type --data {panel} --out ~/m", Set(Yearly)).Error,
            Does.Contain("spread evenly")
        );
        Assert.That(
            ModelFile.Load("one-type").ReadData(scratch["m/moments.csv"]).Warnings,
            Has.One.Contains("spread evenly")
        );

        var stated = ModelFile.Load("one-type", [.. Yearly, "data.interview_quarter=4"]);
        var data = stated.ReadData(scratch["m/moments.csv"]);
        Assert.That(data.Warnings, Is.Empty);
        Assert.That(
            data.Moments,
            Is.EqualTo(stated.ReadData(panel).Moments.Select(row => row with { IsShare = false }))
        );
        Assert.That(data.Moments.Select(moment => $"{moment.Timing}"), Has.All.EqualTo("0 0 0 1"));
        Assert.That(
            stated.ReadData(panel).ResamplePeople(new(1)).Moments[0].Timing,
            Is.EqualTo(data.Moments[0].Timing)
        );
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
        string panel = YearlyPanel(scratch, 0, 500);
        string[] mapping = Set([.. Yearly, "data.columns.interview_quarter=asked"]);
        scratch.Emax($"moments one-type --data {panel} --format {format} --out ~/m", mapping);
        scratch.Emax($"estimate one-type --data {panel} --free *.layoff_rate --out ~/direct", mapping);
        scratch.Emax($"estimate one-type --data ~/m/moments.{format} --free *.layoff_rate --out ~/stored");
        Assert.That(scratch.Text("stored/estimates.csv"), Is.EqualTo(scratch.Text("direct/estimates.csv")));
        Assert.That(scratch.Rows($"m/moments.{format}")[0].Keys.Last(), Is.EqualTo("people"));

        scratch.Emax("solve ~/direct/model.toml --out ~/again");
        Assert.That(scratch.Text("again/moments.csv"), Is.EqualTo(scratch.Text("direct/moments.csv")));
    }

    [Test]
    public void Wealth_asked_in_one_quarter_and_a_panel_that_ends_mid_year_are_compared_with_those_quarters()
    {
        var model = Workers.OneType(Workers.Small);
        var data = MomentsOf(model, 300, [1], (_, seen) => seen.Quarter > 6 ? null
            : seen.Quarter == 1 ? seen
            : seen with { Wealth = double.NaN });
        using var solution = model.ComparedWith(data).Solve(new(model.Parameters, "all"), new());
        using var population = model.Solve(new(model.Parameters, "all"), new());
        double InQuarter(string name, int quarter) =>
            population.Outcomes(false).Single(outcome => outcome.Key == new OutcomeKey(name, quarter)).Value.Value;

        var moments = solution.Moments;
        Assert.That(moments["all", "wealth", 1, "mean"], Is.EqualTo(InQuarter("wealth", 1)).Within(1e-8));
        Assert.That(
            moments["all", "status", 2, "unemployed"],
            Is.EqualTo((InQuarter("unemployment", 5) + InQuarter("unemployment", 6)) / 2).Within(1e-12)
        );
        Assert.That(
            moments["all", "from_unemployment", 2, "employed"],
            Is.EqualTo(InQuarter("job_finding", 5)).Within(1e-12)
        );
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
            var data = MomentsOf(model, 30_000, [1, 2], (person, seen) =>
            {
                var random = new KeyedRandom(5).For(person).For(seen.Quarter);
                bool Asked(int question) =>
                    random.Uniform(question) < 1.6 * pattern[12 * question + seen.Quarter] - 0.2;
                return !Asked(0)
                    ? null
                    : seen with
                    {
                        Wage = Asked(1) ? seen.Wage : double.NaN,
                        Wealth = Asked(2) ? seen.Wealth : double.NaN,
                        Reason = Asked(3) ? seen.Reason : Reason.Unknown,
                        Weight = (1 + person % 3) * (weightsChange ? 0.5 + pattern[48 + seen.Quarter] : 1),
                    };
            });
            var covering = model.ComparedWith(data);
            var sample = covering.Sample(new(model.Parameters, "all"), 30_000, 9);
            Assert.That(LargestMiss(covering, data), Is.LessThan(4.5));
            Assert.That(LargestMiss(covering.ComparedWith(sample), sample), Is.LessThan(4.5));
            Assert.That(
                sample.Moments.Select(moment => moment.Key),
                Is.EqualTo(data.Moments.Select(moment => moment.Key))
            );

            // A sample has no weights, so it cannot follow those that change from one interview to the next.
            foreach (
                var (drawn, real) in sample
                    .Moments.Zip(data.Moments)
                    .Where(pair => !weightsChange && pair.Second.N > 5000)
            )
                Assert.That(drawn.Timing.Weights(), Is.EqualTo(real.Timing.Weights()).Within(0.05));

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
        Assert.That(
            sample.Select(moment => moment.Key.Variable).Distinct(),
            Is.EquivalentTo(new[] { "status", "from_unemployment_4q", "from_work_4q", "wealth", "wage" })
        );
        Assert.That(sample.Select(moment => $"{moment.Timing}"), Has.All.EqualTo(timing));
        Assert.That(
            sample.Where(moment => moment.Key.Variable == "status").Select(moment => moment.N),
            Has.All.EqualTo(1024)
        );
        Assert.That(sample.Find(new("all", "from_work_4q", 10, "employed")), Is.Not.Null);
    }

    [Test]
    public void People_count_once_each_and_by_their_weights()
    {
        var model = Workers.OneType(Workers.Small);
        var data = MomentsOf(model, 2, [1], (person, seen) => person == 0 ? seen
            : seen.Quarter == 1 ? seen with { Weight = 3 }
            : null);
        double? People(int year) => data.Moments.Find(new("all", "status", year, "employed")).People;
        Assert.That((People(1), People(2)), Is.EqualTo((16 / 10.0, 1.0)));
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
        Assert.That(
            Compare.Refusal(() => ModelFile.Load("one-type", [.. Yearly, .. statements.Split(' ')]).ReadData(panel)),
            Does.Contain(message)
        );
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
        return data
            .Moments.Where(row =>
                row.Se > 1e-9 && row.People * Math.Min(Math.Abs(row.Value.Value), Math.Abs(1 - row.Value.Value)) > 50
            )
            .Where(row => row.People > 200)
            .Max(row => Math.Abs(moments.Find(row.Key).Value.Value - row.Value.Value) / row.Se.Value);
    }

    private static string[] Set(string[] settings) => [.. settings.SelectMany(setting => new[] { "--set", setting })];

    private static CareerPanel PanelOf(JobSearchModel model, int people)
    {
        using var solution = model.SolveTypes(new(model.Parameters, "all"), new());
        return new SimulatedPeople(solution, 1).Panel(people, null);
    }

    private static Targets MomentsOf(
        JobSearchModel model,
        int people,
        int[] gaps,
        Func<int, Observation, Observation?> see
    )
    {
        var whole = PanelOf(model.With(model.Settings with { TransitionGaps = gaps }), people);
        Observation[][] seen =
        [
            .. Enumerable
                .Range(0, people)
                .Select(person =>
                    whole.Career(person).ToArray().Select(row => see(person, row)).OfType<Observation>().ToArray()
                ),
        ];
        return CareerMoments.From(
            [new("all", people, person => seen[person])],
            model.Settings,
            new(gaps, true, true),
            new()
        );
    }

    /// <summary>With quarter 0, each person has a quarter of their own.</summary>
    private static string YearlyPanel(Scratch scratch, int quarter, int people)
    {
        var rows =
            from person in Enumerable.Range(0, people)
            let asked = quarter > 0 ? quarter : 1 + (int)(4 * new KeyedRandom(2).Uniform(person))
            from seen in Careers.Value[person]
            where (seen.Quarter - asked) % 4 == 0
            let status = seen.Employed ? "employed" : "unemployed"
            let wage = seen.Employed ? seen.Wage : default(double?)
            select new Cell[] { person, (seen.Quarter + 3) / 4, asked, status, wage, seen.Wealth };
        return scratch.Write(
            "yearly.csv",
            new Table("", "", ["person", "year", "asked", "status", "wage", "wealth"], rows)
        );
    }
}
