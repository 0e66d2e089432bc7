namespace Emax.Tests;

/// <summary>What an example's file says in words holds only for the example.</summary>
public class StoredProseTests
{
    private const string Couples = "garcia-perez-rendon-2020";
    private const string Matching = "cordoba-isojarvi-li";

    [TestCase("rendon-2006", "layoff_rate = 0.2244", "layoff_rate = 0.3", "")]
    [TestCase("rendon-2007", "discount_factor = 0.98", "discount_factor = 0.9", "")]
    [TestCase(Couples, "risk_aversion = 1.4945", "risk_aversion = 2", "hs_2plus")]
    [TestCase(Matching, "# vacancy_cost = 10", "vacancy_cost = 5", "white_male_all")]
    [TestCase("eckstein-keane-lifshitz-2024", "[settings]", "[settings]\njoint_taxation = 0", "white_1970")]
    public void An_edit_takes_away_the_conclusions_and_the_claim_to_the_parameters(
        string example,
        string old,
        string changed,
        string labelled
    )
    {
        using var scratch = new Scratch();
        scratch.Emax($"init {example} --out ~");
        string name = $"{example}.toml";
        bool hasLabels = labelled != "";

        scratch.Replace(name, "title = \"", "# My copy\ntitle = \"Mine: ");
        var bundled = ModelFile.Load(example);
        var retitled = ModelFile.Load(scratch[name]);
        Assert.That(Prose(retitled), Is.Not.Empty.And.EqualTo(Prose(bundled)));
        Assert.That(retitled.Labels, Is.EqualTo(bundled.Labels));
        Assert.That(retitled.IsAsPublished, Is.EqualTo(!hasLabels));

        scratch.Replace(name, old, changed);
        var edited = ModelFile.Load(scratch[name]);
        Assert.That(Prose(edited), Is.Empty);
        Assert.That(edited.IsAsPublished, Is.False);
        string label = edited.Labels.GetValueOrDefault(labelled);
        Assert.That(label, hasLabels ? Does.StartWith("changed from the example") : Is.Null);
    }

    [Test]
    public void An_edit_leaves_other_groups_labels_and_the_users_own_findings()
    {
        using var scratch = new Scratch();
        scratch.Emax($"init {Couples} --set hs_2plus.wife.transfers=300 --out ~");
        scratch.Replace($"{Couples}.toml", "findings = [", "findings = [\"Mine.\", ");
        var file = ModelFile.Load(scratch[$"{Couples}.toml"]);
        Assert.That(Prose(file), Is.EqualTo(["Mine."]));
        Assert.That(file.Labels["hs_0-1"], Is.EqualTo("the authors' estimates (Table 3)"));
    }

    [Test]
    public void Other_data_in_the_examples_own_file_is_a_change()
    {
        using var scratch = new Scratch();
        scratch.Emax($"init {Matching} --out ~");
        string[] lines = File.ReadAllLines(scratch["stylised-profiles.csv"]);
        string[] cells = lines[10].Split(',');
        cells[3] = Text.Exact(1.001 * Scratch.Number(cells[3]));
        scratch.Replace("stylised-profiles.csv", lines[10], string.Join(',', cells));
        ModelFile[] files =
        [
            ModelFile.Load(scratch[$"{Matching}.toml"]),
            ModelFile.Load(Matching, [$"data.file={scratch["stylised-profiles.csv"]}"]),
        ];
        Assert.That(files.SelectMany(Prose), Is.Empty);
        Assert.That(files.Select(file => file.Labels[cells[0]]), Has.All.StartsWith("changed from the example"));
    }

    [Test]
    public void Other_groups_data_or_estimation_are_changes()
    {
        static ModelFile Read(Reading reading) => ModelFile.Load(Couples, reading, Backend.Automatic);
        Assert.That(Prose(Read(new(["title=Mine"]) { Groups = ["hs_0-1"] })), Has.Length.EqualTo(4));
        Assert.That(Prose(Read(new([]) { Groups = ["hs_2plus"] })), Is.Empty);
        Assert.That(Prose(Read(new([]) { Data = "mine.csv" })), Is.Empty);
        Assert.That(Read(new([])).PaperAsRun(otherEstimation: true).Findings, Is.Empty);
    }

    [Test]
    public void A_run_prints_the_conclusions_only_of_the_unchanged_example()
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Emax($"run {Matching} --out ~/same").Out, Does.Contain("do not replicate them"));

        const string Changes =
            "--set solver.wage_points=6 --set solver.wealth_points=11 --set hs_0-1.husband.layoff_rate=0.05";
        var exit = scratch.Emax($"run {Couples} {Changes} --out ~/set");
        string said = exit.Out + scratch.Text("set/report.html");
        Assert.That(said, Does.Contain("those are left out"));
        Assert.That(said, Does.Not.Contain("our inference").And.Not.Contain("We lack the SIPP"));
    }

    private static string[] Prose(ModelFile file)
    {
        var paper = file.PaperAsRun(otherEstimation: false);
        return [.. paper.Findings, .. paper.Notes];
    }
}
