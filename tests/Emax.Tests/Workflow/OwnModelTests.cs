using Emax.Workflow;
using OwnModel;

namespace Emax.Tests.Workflow;

/// <summary>The model of <c>examples/own-model</c>, and others that use the public surface alone.</summary>
public sealed class OwnModelTests : IDisposable
{
    private const string Mapping = """
        [data]
        file = "extract.csv"
        columns = { person = "id", time = "wave", group = "sex", status = "esr", wage = "pay", weight = "w" }
        groups = { men = 1, women = 2 }
        status = { employed = 1, unemployed = [2, 3] }
        wage = { multiply = 10, max = 1000 }
        missing = "nls"
        rows = "age >= 18"
        """;

    // Out of order, with a gap (b), a missing status, a filtered row, a late year, a trimmed wage and a third group.
    private const string Extract = """
        id,wave,sex,esr,pay,w,age
        a,2,1,1,2,1,21
        a,1,1,2,,1,20
        a,3,1,1,4,1,22
        b,1,1,3,,2,20
        b,2,1,-3,,2,21
        b,3,1,1,6,2,22
        c,1,1,2,,3,20
        c,2,1,2,,3,21
        c,4,1,1,500,3,23
        c,7,1,1,9,3,26
        d,1,1,1,9,1,17
        e,1,9,1,9,1,30
        """;

    private readonly Scratch scratch = new();

    private static string Example =>
        File.ReadAllText(Path.Combine(Needs.Repository, "examples/own-model/turnover.toml"));

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_whole_run_finds_the_parameters_that_made_the_panel()
    {
        var request = new Request(scratch.Write("run.toml", Example)) { Kinds = [new TurnoverKind()] };
        var truth = Commands.Simulate(request with { OutputFolder = scratch["sample"] }, people: 5000).Parameters;
        var results = Commands.Run(
            request with
            {
                Data = scratch["sample/panel.csv"],
                Overrides = ["*.finding=0.6", "*.layoff=0.3", "*.wage=15"],
                OutputFolder = scratch["out"],
            }
        );

        Assert.That(results.Estimate!.Free, Has.Count.EqualTo(6));
        foreach (var row in results.Estimate.Free)
        {
            Assert.That(row.Se, Is.LessThan(0.05 * truth[row.Path]), row.Path);
            Assert.That(row.Value, Is.EqualTo(truth[row.Path]).Within(4 * row.Se!.Value), row.Path);
        }
        Assert.That(scratch.Text("out/report.html"), Does.Contain("The long run").And.Contain("Half the layoffs"));

        var written = ModelFile.Load(new TurnoverKind(), scratch["out/model.toml"]);
        Assert.That(written.Model.Parameters, Is.EqualTo(results.Parameters));
        Assert.That(written.Covariance!.Paths, Has.Count.EqualTo(6));
    }

    [Test]
    public void A_sample_has_the_moments_of_the_panel_that_is_simulated_from_its_seed()
    {
        var request = new Request(scratch.Write("run.toml", Example)) { Kinds = [new TurnoverKind()], Seed = 3 };
        var model = Commands.Simulate(request with { OutputFolder = scratch["sample"] }, people: 200).Model;
        var ofPanel = ModelFile.Load(new TurnoverKind(), scratch["run.toml"]).ReadData(scratch["sample/panel.csv"]);

        var ofSample = model.Sample(new(model.Parameters, "women"), people: 200, seed: 3).Moments;

        Assert.That(ofSample, Has.Count.EqualTo(15));
        foreach (var moment in ofSample)
            Assert.That(moment.Value, Is.EqualTo(ofPanel.Moments.Find(moment.Key)!.Value), $"{moment.Key}");
    }

    [Test]
    public void A_mapped_panel_gives_weighted_moments_with_errors_clustered_by_person()
    {
        var data = Load().ReadData();

        // Wages are 20 and 40 of a at weight 1, and 60 of b at weight 2. Their influences on the mean of 45 are
        // (60 - 45 × 2) / 4 and (120 - 45 × 2) / 4, and there are three people.
        var wage = data.Moments.Find(new("men", "wage", 0, "mean"))!;
        Assert.That(wage.Value, Is.EqualTo(45).Within(1e-12));
        Assert.That(wage.Se, Is.EqualTo(Math.Sqrt(2 * 7.5 * 7.5 * 3 / 2)).Within(1e-12));

        // Of the unemployed who are seen a year later, a (weight 1) finds a job and c (weight 3) does not.
        var found = new MomentKey("men", "job_found", 0, "mean");
        Assert.That(data.Moments.Find(found)!.Value, Is.EqualTo(0.25).Within(1e-12));
        Assert.That(data.Covariance![found, wage.Key], Is.EqualTo(0.75 / 4 * -7.5 * 3 / 2).Within(1e-12));
        Assert.That(data.Moments["men", "status", 2, "unemployed"], Is.EqualTo(0.75).Within(1e-12));
        Assert.That(data.Notes, Does.Contain("Nobody of the group women is left in the panel."));
    }

    [Test]
    public void All_that_is_dropped_is_counted()
    {
        var table = Load().ReadData().Tables.Single();
        string[] expected =
        [
            "read|rows|12",
            "read|people|5",
            "wage is outside its min and max|values|1",
            "status is missing|rows|1",
            "fails \"age >= 18\"|rows|1",
            "group is not in the model|people|1",
            "outside the model's years|rows|1",
            "no usable row|people|1",
            "esr has the missing code -3|values|1",
            "kept: men|people|3",
            "kept: men|rows|8",
        ];
        Assert.That(table.Rows.Select(row => string.Join('|', row)), Is.EqualTo(expected));
    }

    [TestCase("years = 6", "yeers = 6", "line 6: Unknown key 'settings.yeers'")]
    [TestCase("years = 6", "years = 1", "line 6: settings.years is 1, but must be from 2 to 60")]
    [TestCase("years = 6", "years = 2.5", "line 6: settings.years is 2.5, but must be a whole number")]
    [TestCase("finding = 0.40", "finding = 40", "line 10: groups.men.finding is 40, but must be at least 0")]
    [TestCase("finding = 0.40", "fnding = 0.4", "line 10: Unknown key 'groups.men.fnding'")]
    [TestCase("finding = 0.40", "", "line 9: groups.men.finding is missing")]
    [TestCase("[estimation]", "[solver]", "line 27: Unknown key 'solver'")]
    [TestCase("employed = 1,", "employed = 2,", "data.status gives the code '2' two meanings")]
    [TestCase("missing =", "mising =", "Unknown key 'data.mising'")]
    public void A_bad_model_file_is_refused_with_its_line(string good, string bad, string message)
    {
        string text = $"{Example}\n{Mapping}".Replace(good, bad, StringComparison.Ordinal);
        string path = scratch.Write("bad.toml", text);
        Assert.That(Refusal(() => ModelFile.Load(new TurnoverKind(), path)), Does.StartWith(path).And.Contain(message));
    }

    [TestCase("a,3,1,1,", "a,3,1,7,", "row 4: esr is '7', which is none of the codes in data.status")]
    [TestCase("a,3,1,1,", "a,2,1,1,", "row 4: person a at time 2 is also in row 2")]
    [TestCase("a,3,1,1,4", "a,3,1,1,four", "row 4: pay is 'four', which is not a number")]
    [TestCase("esr", "state", "has no column 'esr'")]
    public void A_bad_panel_is_refused_with_its_row(string good, string bad, string message)
    {
        var file = Load();
        string path = scratch.Write("bad.csv", Extract.Replace(good, bad, StringComparison.Ordinal));
        Assert.That(Refusal(() => file.ReadData(path)), Does.Contain(message));
    }

    [Test]
    public void A_panel_with_nobody_left_says_why() =>
        Assert.That(
            Refusal(() => Load("data.rows=age > 99").ReadData()),
            Does.Contain("Nobody is left").And.Contain("fails \"age > 99\": 12 rows")
        );

    [Test]
    public void A_bad_observation_is_refused()
    {
        static string RefusalOf(Action<int, MomentTally> observe) =>
            Refusal(() => PanelMoments.Of([1, 2], _ => "all", observe));

        Assert.That(RefusalOf((_, tally) => tally.Mean("wage", 1, double.NaN)), Does.Contain("all/wage/1 is NaN"));
        Assert.That(RefusalOf((_, tally) => tally.Mean("wage", 1, 5, weight: -1)), Does.Contain("weight -1"));
        Assert.That(RefusalOf((_, tally) => tally.Share("job", 1, ["a", "b"], "c")), Does.Contain("cell 'c'"));
        Assert.That(
            RefusalOf((person, tally) => tally.Share("job", 1, person == 1 ? ["a", "b"] : ["b", "a"], "a")),
            Does.Contain("an earlier one had")
        );
    }

    [Test]
    public void A_kind_of_ones_own_can_calibrate()
    {
        scratch.Write("levels.csv", "group,variable,period,cell,value,n\nnorth,double,0,mean,7,10\n");
        string path = scratch.Write("levels.toml", "model = 'levels'\n[data]\nfile = 'levels.csv'\n");
        Assert.That(ModelFile.Load(new LevelsKind(), path).Model.Parameters["north.level"], Is.EqualTo(3.5));
        Assert.That(
            Refusal(() => ModelFile.Load(new LevelsKind(), path, ["data.missing=-9"])),
            Does.Contain("Unknown key 'data.missing'"),
            "It reads no panel."
        );
    }

    [Test]
    public void A_parameter_that_has_no_place_in_the_file_is_refused()
    {
        string path = scratch.Write("homeless.toml", "model = 'homeless'\n");
        Assert.That(Refusal(() => ModelFile.Load(new HomelessKind(), path)), Does.Contain("beta has no place"));
    }

    private static string Refusal(Action action) => Assert.Throws<InputException>(() => action())!.Message;

    private ModelFile Load(params string[] overrides)
    {
        scratch.Write("extract.csv", Extract);
        return ModelFile.Load(new TurnoverKind(), scratch.Write("mapped.toml", $"{Example}\n{Mapping}"), overrides);
    }

    private sealed class HomelessKind : ModelKind
    {
        public override string Name => "homeless";

        public override Model Read(ModelInput file) =>
            Model.FromFunction(new(new Parameter("beta", 1)), ["all"], (_, _) => []);
    }

    private sealed class LevelsKind : ModelKind, ICalibrates
    {
        public override string Name => "levels";

        public override Model Read(ModelInput file) =>
            new LevelsModel(new(file.GroupParameters(("level", Domain.Real))), file.Groups);

        public Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run)
        {
            var levels = data.Moments.Select(seen => new Parameter($"{seen.Key.Group}.level", seen.Value!.Value / 2));
            return new(new(levels), [], []);
        }
    }

    private sealed class LevelsModel(ParameterSet parameters, IReadOnlyList<string> groups) : Model
    {
        public override string Name => "levels";

        public override ParameterSet Parameters => parameters;

        public override IReadOnlyList<string> Groups => groups;

        public override Solution Solve(Scenario scenario, SolveOptions options)
        {
            double level = scenario.Parameters[$"{scenario.Group}.level"];
            return new(new(new Moment(new(scenario.Group, "double", 0, "mean"), 2 * level)));
        }
    }
}
