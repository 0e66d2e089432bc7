using System.Text.Json;
using Emax.Workflow;

namespace Emax.Tests;

public class CommandTests
{
    [Test]
    public void An_initialised_example_solves_to_the_same_files_as_the_bundled_one()
    {
        using var scratch = new Scratch();
        scratch.Emax("init rendon-2006 --out ~");
        var own = scratch.Emax("solve ~/rendon-2006.toml --out ~/own");
        scratch.Emax("solve rendon-2006 --out ~/bundled --threads 1");

        Assert.That(own.Out, Does.Contain("Chi-square by variable and year"));
        Assert.That(scratch.Text("own/fit.csv"), Is.EqualTo(scratch.Text("bundled/fit.csv")));
        Assert.That(scratch.Text("own/moments.csv"), Does.StartWith("group,variable,period,cell,value,n\n"));
        var written = MomentsFile.Read(scratch["own/moments.csv"]).Moments;
        Assert.That(Compare.Largest(written, Workers.Published(2006).Moments()), Is.Zero);

        var record = JsonDocument.Parse(scratch.Text("own/run.json")).RootElement;
        string dataHash = record.GetProperty("inputs").GetProperty(scratch["nlsy-moments.csv"]).GetString();
        Assert.That(dataHash, Is.EqualTo(Source.Example("nlsy-moments.csv").Sha256()));
        Assert.That(record.GetProperty("backend").GetString(), Is.EqualTo("native"));
    }

    [Test]
    public void The_policy_tables_keep_the_budget_and_the_managed_back_end_writes_the_same()
    {
        using var scratch = new Scratch();
        scratch.Emax("solve one-type --out ~/native");
        scratch.Emax("solve one-type --out ~/managed --backend managed");
        var native = scratch.Rows("native/policy_employed.csv");
        var managed = scratch.Rows("managed/policy_employed.csv");

        var differences = native.Zip(managed, (first, second) => Math.Abs(NextWealth(first) - NextWealth(second)));
        Assert.That(differences.Max(), Is.LessThan(1e-4));
        var singleQuarters = native.Where(row => row["period_length"] == "1");
        Assert.That(singleQuarters.Max(BudgetGap), Is.LessThan(1e-8));
        Assert.That(scratch.Text("managed/run.json"), Does.Contain("\"backend\": \"managed\""));
    }

    [Test]
    public void The_policy_tables_do_not_depend_on_the_threads()
    {
        using var scratch = new Scratch();
        string Rules(int threads)
        {
            scratch.Emax($"solve rendon-2007 --set solver.wealth_points=11 --threads {threads} --out ~");
            return scratch.Text("policy_unemployed.csv") + scratch.Text("policy_employed.csv");
        }

        Assert.That(Rules(threads: 3) == Rules(threads: 1));
    }

    [Test]
    public void The_couples_rules_that_are_kept_from_the_moments_are_those_of_a_fresh_solve()
    {
        string[] small = ["solver.wage_points=8", "solver.wealth_points=15"];
        string[] groups = ["hs_0-1", "college_0-1"];
        using var scratch = new Scratch();
        string options = $"--set {small[0]} --set {small[1]} --group {groups[0]} --group {groups[1]}";
        scratch.Emax($"solve garcia-perez-rendon-2020 {options} --out ~");

        var model = ModelFile.Load("garcia-perez-rendon-2020", small).Model.Selecting(groups);
        var fresh = model.PolicyRules(model.Parameters, new()).Single();
        using var output = new ResultWriter(scratch["fresh"], Emax.Workflow.TableFormat.Csv, () => []);
        output.WriteTable(fresh, model.Vocabulary);
        output.Folder.Commit();
        Assert.That(scratch.Text("policy_couples.csv") == scratch.Text("fresh/policy_couples.csv"));
    }

    [Test]
    public void A_panel_depends_on_its_seed_and_not_on_the_threads()
    {
        using var scratch = new Scratch();
        string Panel(string options)
        {
            scratch.Emax($"simulate rendon-2007 --people 1100 --out ~ {options}");
            return scratch.Text("panel.csv");
        }

        Assert.That(Panel("--seed 4 --threads 1"), Is.EqualTo(Panel("--seed 4 --threads 2")));
        Assert.That(Panel("--seed 4"), Is.Not.EqualTo(Panel("--seed 5")));
        var people = scratch.Rows("panel.csv").Select(row => row["person"]).Distinct();
        Assert.That(people.Count(), Is.EqualTo(2200));
    }

    [Test]
    public void The_model_file_of_an_estimate_starts_at_it_and_gives_intervals_to_later_commands()
    {
        const string Free = "black.labor.1.layoff_rate,black.taste.1.share";
        using var scratch = new Scratch();
        scratch.Emax($"estimate rendon-2007 --group black --free {Free} --out ~/first");
        Assert.That(scratch.Text("first/estimates.csv"), Does.StartWith("parameter,estimate,se,"));
        var atStart = ModelFile.Load(scratch["first/model.toml"]).Model.Moments();
        var atEstimate = MomentsFile.Read(scratch["first/moments.csv"]).Moments;
        Assert.That(Compare.Largest(atStart, atEstimate), Is.Zero);

        scratch.Emax("decompose ~/first/model.toml --from black --to white --out ~/second");
        var rows = scratch.Rows("second/decomposition.csv");
        var finalWealth = rows.First(row => row["outcome"] == "wealth" && row["period"] == "40");
        Assert.That(Scratch.Number(finalWealth["se"]), Is.Positive);

        scratch.Emax("report ~/second");
        Assert.That(scratch.Text("second/report.html"), Does.Contain("What accounts for the gaps"));
    }

    [Test]
    public void Bench_and_info_describe_this_machine()
    {
        using var scratch = new Scratch();
        var bench = JsonDocument.Parse(scratch.Emax("bench one-type --json").Out).RootElement;
        Assert.That(bench.GetProperty("evaluation_ms").GetDouble(), Is.Positive);

        var info = scratch.Emax("info --threads 1");
        Assert.That(info.Out, Does.Contain("backend: native").And.Contain("threads: 1").And.Contain("blas: "));

        var forced = scratch.Run("env", "EMAX_ISA=baseline", "dotnet", Scratch.Program, "info");
        Assert.That(forced.Out, Does.Contain("instruction set: baseline"));
    }

    [Test]
    public void Without_the_kernel_the_twin_runs_and_says_so()
    {
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            if (Path.GetExtension(file) != ".so")
                File.Copy(file, scratch[Path.GetFileName(file)]);
        }

        var exit = scratch.Run("dotnet", "Emax.Cli.dll", "solve", "one-type");
        Assert.That(exit.Status, Is.Zero, exit.Error);
        Assert.That(exit.Error, Does.Contain("built without the kernel"));

        scratch.Write("libemax_kernel.so", "another platform's");
        Assert.That(scratch.Run("dotnet", "Emax.Cli.dll", "info").Error, Does.Contain("another platform"));
    }

    private static double NextWealth(Dictionary<string, string> row) => Scratch.Number(row["next_wealth"]);

    /// <summary>What is neither consumed nor saved in a quarter of work.</summary>
    private static double BudgetGap(Dictionary<string, string> row)
    {
        const double GrossInterest = 1.015;
        double resources = Scratch.Number(row["wealth"]) + Scratch.Number(row["wage"]);
        return Math.Abs(resources - NextWealth(row) / GrossInterest - Scratch.Number(row["consumption"]));
    }
}
