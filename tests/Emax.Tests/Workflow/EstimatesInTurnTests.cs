namespace Emax.Tests;

/// <summary>Estimations that start from the model file of an earlier one.</summary>
public class EstimatesInTurnTests
{
    private const string Layoff = "black.labor.1.layoff_rate";
    private const string Wage = "black.labor.1.log_wage_mean";
    private const string Apart = "unknown and taken as zero";
    private const string Tasks = """

        [[decompositions]]
        from = "black"
        to = "white"
        [[experiments]]
        name = "transfers"
        scale = { "*.transfers" = 1.2 }
        """;

    private Scratch scratch;

    [OneTimeSetUp]
    public void EstimateBothGroupsAndTheFirstAlone()
    {
        scratch = new();
        scratch.Write("two.toml", File.ReadAllText(Needs.Fixture("two-groups.toml")) + Tasks);
        const string Small =
            "~/two.toml --set solver.wealth_points=21 --set solver.wage_points=9 --set settings.years=3";
        const string Free = "--data ~/panel.csv --free *.layoff_rate,*.log_wage_mean";
        scratch.Emax($"simulate {Small} --people 400 --out ~");
        scratch.Emax($"run {Small} {Free} --out ~/both");
        scratch.Emax($"estimate {Small} {Free} --group black --out ~/first");
    }

    [OneTimeTearDown]
    public void RemoveFiles() => scratch.Dispose();

    [Test]
    public void Groups_in_turn_give_the_intervals_of_groups_together()
    {
        var second = scratch.Emax("estimate ~/first/model.toml --group white --out ~/second");
        Assert.That(second.Error, Does.Not.Contain(Apart));
        scratch.Emax("decompose ~/second/model.toml --from black --to white --out ~/later");
        scratch.Emax("run ~/first/model.toml --set estimation.groups=white --out ~/run");

        AssertErrorsAsTogether("later", "decomposition.csv", "gap_se");
        AssertErrorsAsTogether("run", "decomposition.csv", "se");
        AssertErrorsAsTogether("run", "experiments.csv", "se");
    }

    [Test]
    public void A_batch_keeps_the_earlier_covariance()
    {
        scratch.Emax("batch plan bootstrap ~/first/model.toml --group white --tasks 3 --out ~/batch");
        scratch.Emax("batch submit ~/batch --local --workers 1");
        Assert.That(Variances("batch"), Has.Count.EqualTo(4).And.SupersetOf(Variances("first")));
    }

    [Test]
    public void A_part_estimated_again_is_replaced_and_warns_until_all_are_estimated_together()
    {
        var part = scratch.Emax($"estimate ~/first/model.toml --free {Layoff} --out ~/part");
        Assert.That(part.Error, Does.Contain(Apart));
        var covariance = ModelFile.Load(scratch["part/model.toml"]).Covariance;
        double se = Scratch.Number(scratch.Rows("part/estimates.csv").Single()["se"]);
        Assert.That(covariance.Paths, Is.EqualTo([Wage, Layoff]));
        Assert.That(covariance[0, 0], Is.EqualTo(Variances("first")[Wage]));
        Assert.That(covariance[0, 1], Is.Zero);
        Assert.That(covariance[1, 1], Is.EqualTo(se * se).Within(1e-6).Percent);

        const string Experiment = "experiment ~/part/model.toml --out ~/e";
        Assert.That(scratch.Emax(Experiment).Error, Does.Contain(Apart));
        Assert.That(scratch.Emax($"{Experiment} --group white").Error, Does.Not.Contain(Apart));

        scratch.Emax($"estimate ~/part/model.toml --free {Layoff},{Wage} --out ~/whole");
        Assert.That(scratch.Emax("experiment ~/whole/model.toml --out ~/e").Error, Does.Not.Contain(Apart));
    }

    [Test]
    public void An_estimate_without_errors_leaves_no_earlier_variance_behind()
    {
        scratch.Emax($"estimate ~/first/model.toml --free {Layoff} --set estimation.errors=none --out ~/bare");
        Assert.That(Variances("bare").Keys, Is.EqualTo([Wage]));
        var experiment = scratch.Emax("experiment ~/bare/model.toml --out ~/e");
        Assert.That(experiment.Error, Does.Contain($"sampling error of {Layoff}"));
    }

    [Test]
    public void The_unidentified_stay_listed_until_they_are_estimated_again()
    {
        scratch.Emax($"estimate ~/first/model.toml --set estimates.unidentified={Wage} --group white --out ~/listed");
        Assert.That(ModelFile.Load(scratch["listed/model.toml"]).Covariance.Unidentified, Is.EqualTo([Wage]));
        scratch.Emax("estimate ~/listed/model.toml --group black --out ~/cleared");
        Assert.That(ModelFile.Load(scratch["cleared/model.toml"]).Covariance.Unidentified, Is.Empty);
    }

    [Test]
    public void A_value_given_for_an_estimate_has_no_error_and_says_so()
    {
        const string Replaced = "--set replaces the estimate";
        string file = scratch["first/model.toml"];
        string set = $"--set {Layoff}=0.2";
        string same = Text.Exact(ModelFile.Load(file).Model.Parameters[Layoff]);
        Assert.That(ModelFile.Load(file, ["*.layoff_rate=0.2"]).Covariance.Paths, Is.EqualTo([Wage]));
        Assert.That(ModelFile.Load(file, [$"{Layoff}={same}"]).Covariance.Paths, Has.Count.EqualTo(2));

        var decomposition = scratch.Emax($"decompose {file} {set} --from black --to white --out ~/set");
        Assert.That(decomposition.Error, Does.Contain(Replaced));
        Assert.That(scratch.Emax($"estimate {file} {set} --out ~/started").Error, Does.Not.Contain(Replaced));
        Assert.That(scratch.Emax($"estimate {file} {set} --group white --out ~/other").Error, Does.Contain(Replaced));
        Assert.That(Variances("other").Keys, Has.Count.EqualTo(3).And.No.Member(Layoff));
    }

    [Test]
    public void Couples_estimated_on_two_panels_keep_the_starts_and_the_errors_of_both()
    {
        const string Small = "garcia-perez-rendon-2020 --set solver.wage_points=8 --set solver.wealth_points=15";
        string model = Small;
        string[] groups = ["hs_0-1", "hs_2plus"];
        foreach (string group in groups)
        {
            scratch.Emax($"simulate {Small} --group {group} --people 300 --out ~/of-{group}");
            string data = $"--data ~/of-{group}/panel.csv --group {group}";
            scratch.Emax($"estimate {model} {data} --free *.wife.layoff_rate --out ~/{group}");
            model = $"~/{group}/model.toml";
        }

        var startingGroups = scratch.Rows("hs_2plus/couples.csv").Select(row => row["group"]);
        Assert.That(startingGroups.Distinct(), Is.EquivalentTo(groups));
        Assert.That(Variances("hs_2plus"), Has.Count.EqualTo(2).And.SupersetOf(Variances("hs_0-1")));
        Assert.That(ModelFile.Load(scratch["hs_2plus/model.toml"]).Model.Selected, Is.EqualTo(groups));
    }

    [Test]
    public void A_stalled_search_leaves_no_earlier_variance_behind([Values] bool withZeroRows)
    {
        var file = ModelFile.Load(scratch["first/model.toml"]);
        var row = new ParameterEstimate(Layoff, 0.1, 0.6, Identification.Stalled, null, null, null);
        var stalled = new Estimate(file.Model.Parameters, [row], [])
        {
            Covariance = withZeroRows ? ParameterCovariance.Unknown([Layoff]) : null,
        };
        var covariance = file.History.After(stalled, file.Model, file.ReadData()).Covariance;
        Assert.That(covariance.Paths.Where((_, i) => covariance[i, i] > 0), Is.EqualTo([Wage]));
        Assert.That(covariance.Unidentified, Is.EqualTo([Layoff]));
    }

    private void AssertErrorsAsTogether(string folder, string file, string column)
    {
        double[] together = Errors($"both/{file}", column);
        Assert.That(Errors($"{folder}/{file}", column), Is.EqualTo(together).Within(1e-6).Percent);
    }

    private double[] Errors(string file, string column)
    {
        const double Absent = -1;
        var cells = scratch.Rows(file).Select(row => row[column]);
        double[] errors = [.. cells.Select(cell => cell.Length > 0 ? Scratch.Number(cell) : Absent)];
        Assert.That(errors, Has.Some.Positive);
        return errors;
    }

    private Dictionary<string, double> Variances(string folder)
    {
        var covariance = ModelFile.Load(scratch[$"{folder}/model.toml"]).Covariance;
        return covariance.Paths.Index().ToDictionary(path => path.Item, path => covariance[path.Index, path.Index]);
    }
}
