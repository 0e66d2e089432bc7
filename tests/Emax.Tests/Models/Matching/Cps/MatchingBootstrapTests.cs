using Emax.Workflow;

namespace Emax.Tests.Matching;

/// <summary>The bootstrap over people, on one random extract of a short working life.</summary>
public class MatchingBootstrapTests
{
    private const string Women = "white_female_skilled";
    private const string Men = "white_male_skilled";
    private const int Ages = 5;
    private const string Settings =
        "--set data.ages=[25,29] --set settings.weighting=age --set settings.pension_years=0";
    private const string Extract = $"ipums-cps --data ~/cps.csv {Settings}";
    private const string Pair = $"--group {Women} --group {Men}";
    private const string Few = "--set estimation.bootstrap=4";

    private static readonly string[] FilesWithIntervals = ["decomposition.csv", "factor_intervals.csv"];

    private readonly CpsPopulation[] populations =
    [
        CpsPopulation.Solved(Women, Ages, 1, pensionYears: 0),
        CpsPopulation.Solved(Men, Ages, 0, pensionYears: 0),
    ];
    private List<CpsRecord> records;
    private Scratch scratch;

    [OneTimeSetUp]
    public void Estimate()
    {
        scratch = new();
        records = new CpsSample(populations, seed: 1).Draw(people: 10_000);
        CpsRecord.Write(scratch["cps.csv"], records);
        scratch.Emax($"estimate {Extract} {Pair} --out ~/full");
        scratch.Emax($"estimate {Extract} {Pair} {Few} --threads 2 --out ~/few");
    }

    [OneTimeTearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void Estimates_miss_the_truth_by_about_their_standard_errors()
    {
        var truth = populations.SelectMany(group => group.Truth.Values(group.Name)).ToDictionary();
        var identified = scratch.Rows("full/estimates.csv").Where(row => row["status"] == "identified");
        double[] misses =
        [
            .. identified.Select(row =>
                (Scratch.Number(row["estimate"]) - truth[row["parameter"]]) / Scratch.Number(row["se"])
            ),
        ];
        Assert.That(misses, Has.Length.EqualTo(2 * (1 + 3 * (Ages - 1))).And.All.Zero.Within(3.5));
        Assert.That(Math.Sqrt(misses.Average(miss => miss * miss)), Is.InRange(0.6, 1.4));
    }

    /// <summary>With 200 replicates, a standard error has a relative error of 5%.</summary>
    [Test]
    public void The_error_of_the_wage_gap_is_that_of_the_formula_clustered_by_person()
    {
        var earners = records.Where(record => record is { Wage: not null, HoursVary: false, Age: >= 25 and <= 29 });
        var influences = earners.GroupBy(record => (record.Group, record.Age)).SelectMany(InfluencesOnGap);
        var byPerson = influences.GroupBy(one => one.Person, (_, own) => own.Sum(one => one.Influence));
        double clustered = Math.Sqrt(byPerson.Sum(influence => influence * influence));
        double unclustered = Math.Sqrt(influences.Sum(one => one.Influence * one.Influence));

        var shapley = scratch.Rows("full/decomposition.csv").First(row => row["outcome"] == "wage");
        var total = scratch.Rows("full/factor_intervals.csv").First();
        Assert.That(Scratch.Number(shapley["gap_se"]), Is.EqualTo(clustered).Within(10).Percent);
        Assert.That(Scratch.Number(shapley["gap_se"]), Is.GreaterThan(1.05 * unclustered));
        Assert.That(Scratch.Number(total["se"]), Is.EqualTo(Scratch.Number(shapley["gap_se"])).Within(1e-12));
    }

    [TestCase("moment_intervals.csv", "value")]
    [TestCase("factor_intervals.csv", "effect")]
    [TestCase("decomposition.csv", "contribution")]
    public void Every_figure_has_an_interval(string file, string column)
    {
        var figures = scratch.Rows($"full/{file}").Where(row => row[column].Length > 0);
        var widths = figures.Select(row => Scratch.Number(row["upper"]) - Scratch.Number(row["lower"]));
        Assert.That(widths.ToList(), Is.All.GreaterThanOrEqualTo(0).And.Some.Positive);
    }

    [Test]
    public void The_report_shows_the_intervals()
    {
        scratch.Emax("report ~/full");
        string report = scratch.Text("full/report.html");
        Assert.That(report, Does.Contain("Bands are 95% intervals at each age").And.Contain($"{Men}: 95% intervals"));
    }

    [Test]
    public void A_batch_gives_the_files_of_one_process()
    {
        var job = new BatchJob(BatchKind.Bootstrap) { Tasks = 4 };
        var request = new Request("ipums-cps")
        {
            Data = scratch["cps.csv"],
            Overrides = ["data.ages=[25,29]", "settings.weighting=age", "settings.pension_years=0"],
            Groups = [Women, Men],
            OutputFolder = scratch["batch"],
            Run = new() { Threads = 1 },
        };
        Assert.That(Commands.PlanBatch(request, job), Is.EqualTo(4));
        Assert.That(Commands.WorkOnBatch(request, job, [3, 1]), Is.Empty);
        Assert.That(Commands.WorkOnBatch(request, job, [0, 2]), Is.Empty);
        var results = Commands.GatherBatch(request, job);

        AssertSameAsFew("batch", [.. FilesWithIntervals, "estimates.csv", "moment_intervals.csv"]);
        Assert.That(results.Warnings, Has.Some.Contain("With only 4 bootstrap replicates"));
    }

    [TestCase($"decompose ~/few/model.toml --from {Women} --to {Men}")]
    [TestCase("run ~/few/model.toml")]
    [TestCase($"run {Extract} {Few}")]
    public void Other_commands_draw_the_same_people(string command)
    {
        string folder = $"again-{command.Length}";
        scratch.Emax($"{command} --threads 1 --out ~/{folder}");
        foreach (string file in FilesWithIntervals)
        {
            var ofPair = scratch.Rows($"{folder}/{file}").Where(row => row["from"] == Women);
            Assert.That(
                ofPair.Select(row => row["se"]),
                Is.EqualTo(scratch.Rows($"few/{file}").Select(row => row["se"]))
            );
        }
    }

    [TestCase($"{Women}.productivity=9")]
    [TestCase("settings.bargaining_power=0.6")]
    public void Parameters_that_are_not_the_datas_get_no_intervals(string change)
    {
        var exit = scratch.Emax($"decompose ~/few/model.toml --from {Women} --to {Men} --set {change} --out ~/changed");
        Assert.That(exit.Error, Does.Contain("There are no intervals"));
        Assert.That(scratch.Rows("changed/decomposition.csv").Select(row => row["se"]), Is.All.Empty);
    }

    [Test]
    public void Replicates_that_lack_a_groups_only_job_finder_are_counted_against_that_group_alone()
    {
        var men = CpsCensus.Of([CpsPopulation.Solved("black_male_skilled", Ages, 0, pensionYears: 0)]);
        CpsRecord.Write(
            scratch["thin.csv"],
            [.. records, .. men.Select(man => man with { Person = man.Person + 20_000 })]
        );

        var exit = scratch.Emax($"estimate ipums-cps --data ~/thin.csv {Settings} {Few} --out ~/thin");

        Assert.That(
            exit.Error,
            Does.Match(@"had no calibration: \d for black_male_all and \d for black_male_skilled\.")
        );
        var ofWomen = scratch.Rows("thin/estimates.csv").First(row => row["parameter"] == $"{Women}.productivity");
        Assert.That(Scratch.Number(ofWomen["se"]), Is.Positive);
    }

    [Test]
    public void Profiles_have_no_people_to_draw() =>
        Assert.That(
            scratch.Refusal($"estimate cordoba-isojarvi-li --group {Men} {Few} --out ~/none"),
            Does.Contain("needs a panel")
        );

    /// <summary>What each wage of one group and age adds to the gap between the groups' means over ages.</summary>
    private static IEnumerable<(int Person, double Influence)> InfluencesOnGap(IEnumerable<CpsRecord> cell)
    {
        double weight = cell.Sum(record => record.WageWeight);
        double mean = cell.Sum(record => record.WageWeight * record.Wage.Value) / weight;
        double Influence(CpsRecord record) => record.WageWeight * (record.Wage.Value - mean) / weight / Ages;
        return cell.Select(record => (record.Person, record.Group == Men ? Influence(record) : -Influence(record)));
    }

    private void AssertSameAsFew(string folder, string[] files)
    {
        foreach (string file in files)
            Assert.That(scratch.Text($"{folder}/{file}"), Is.EqualTo(scratch.Text($"few/{file}")), file);
    }
}
