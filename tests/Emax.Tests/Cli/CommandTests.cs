using System.Text.Json;

namespace Emax.Tests;

public class CommandTests
{
    [Test]
    public void An_initialised_example_solves_to_the_same_files_as_the_bundled_one()
    {
        using var scratch = new Scratch();
        scratch.Emax("init rendon-2006 --out ~");
        Assert.That(
            scratch.Emax("solve ~/rendon-2006.toml --out ~/own").Out,
            Does.Contain("Chi-square by variable and year")
        );
        scratch.Emax("solve rendon-2006 --out ~/bundled --threads 1");
        Assert.That(scratch.Text("own/fit.csv"), Is.EqualTo(scratch.Text("bundled/fit.csv")));
        Assert.That(scratch.Text("own/moments.csv"), Does.StartWith("group,variable,period,cell,value,n\n"));
        Assert.That(
            Compare.Largest(MomentsFile.Read(scratch["own/moments.csv"]).Moments, Workers.Published(2006).Moments()),
            Is.Zero
        );

        var record = JsonDocument.Parse(scratch.Text("own/run.json")).RootElement;
        Assert.That(
            record.GetProperty("inputs").GetProperty(scratch["nlsy-moments.csv"]).GetString(),
            Is.EqualTo(Source.Example("nlsy-moments.csv").Sha256())
        );
        Assert.That(record.GetProperty("backend").GetString(), Is.EqualTo("native"));
    }

    [Test]
    public void The_policy_tables_keep_the_budget_and_the_managed_back_end_writes_the_same()
    {
        using var scratch = new Scratch();
        scratch.Emax("solve one-type --out ~/native");
        scratch.Emax("solve one-type --out ~/managed --backend managed");
        var (native, managed) = (
            scratch.Rows("native/policy_employed.csv"),
            scratch.Rows("managed/policy_employed.csv")
        );
        Assert.That(
            native
                .Zip(managed, (a, b) => Math.Abs(Scratch.Number(a["next_wealth"]) - Scratch.Number(b["next_wealth"])))
                .Max(),
            Is.LessThan(1e-4)
        );
        Assert.That(
            native
                .Where(row => row["period_length"] == "1")
                .Max(row =>
                    Math.Abs(
                        Scratch.Number(row["wealth"])
                            + Scratch.Number(row["wage"])
                            - Scratch.Number(row["next_wealth"]) / 1.015
                            - Scratch.Number(row["consumption"])
                    )
                ),
            Is.LessThan(1e-8)
        );
        Assert.That(scratch.Text("managed/run.json"), Does.Contain("\"backend\": \"managed\""));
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

        Assert.That(
            Panel("--seed 4 --threads 1") == Panel("--seed 4 --threads 2") && Panel("--seed 4") != Panel("--seed 5")
        );
        Assert.That(scratch.Rows("panel.csv").Select(row => row["person"]).Distinct().Count(), Is.EqualTo(2200));
    }

    [Test]
    public void The_model_file_of_an_estimate_starts_at_it_and_gives_intervals_to_later_commands()
    {
        using var scratch = new Scratch();
        scratch.Emax(
            "estimate rendon-2007 --group black --free black.labor.1.layoff_rate,black.taste.1.share --out ~/first"
        );
        Assert.That(scratch.Text("first/estimates.csv"), Does.StartWith("parameter,estimate,se,"));
        Assert.That(
            Compare.Largest(
                ModelFile.Load(scratch["first/model.toml"]).Model.Moments(),
                MomentsFile.Read(scratch["first/moments.csv"]).Moments
            ),
            Is.Zero
        );
        scratch.Emax("decompose ~/first/model.toml --from black --to white --out ~/second");
        Assert.That(
            Scratch.Number(
                scratch
                    .Rows("second/decomposition.csv")
                    .First(row => row["outcome"] == "wealth" && row["period"] == "40")["se"]
            ),
            Is.Positive
        );
        scratch.Emax("report ~/second");
        Assert.That(scratch.Text("second/report.html"), Does.Contain("What accounts for the gaps"));
    }

    [Test]
    public void Bench_and_info_describe_this_machine()
    {
        using var scratch = new Scratch();
        Assert.That(
            JsonDocument
                .Parse(scratch.Emax("bench one-type --json").Out)
                .RootElement.GetProperty("evaluation_ms")
                .GetDouble(),
            Is.Positive
        );
        Assert.That(
            scratch.Emax("info --threads 1").Out,
            Does.Contain("backend: native").And.Contain("threads: 1").And.Contain("blas: ")
        );
        Assert.That(
            scratch.Run("env", "EMAX_ISA=baseline", "dotnet", Scratch.Program, "info").Out,
            Does.Contain("instruction set: baseline")
        );
    }

    [Test]
    public void Without_the_kernel_the_twin_runs_and_says_so()
    {
        using var scratch = new Scratch();
        foreach (
            string file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file => !file.EndsWith(".so", StringComparison.Ordinal))
        )
            File.Copy(file, scratch[Path.GetFileName(file)]);
        var exit = scratch.Run("dotnet", "Emax.Cli.dll", "solve", "one-type");
        Assert.That(
            (exit.Status, exit.Error.Contains("built without the kernel", StringComparison.Ordinal)),
            Is.EqualTo((0, true)),
            exit.Error
        );
        scratch.Write("libemax_kernel.so", "another platform's");
        Assert.That(scratch.Run("dotnet", "Emax.Cli.dll", "info").Error, Does.Contain("another platform"));
    }
}
