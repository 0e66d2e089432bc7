namespace Emax.Tests;

public class BadInputTests
{
    [TestCase(
        "layoff_rate = 0.2244",
        "layof_rate = 0.2244",
        "Unknown key 'black.labor.1.layof_rate'. Did you mean 'layoff_rate'?"
    )]
    [TestCase("method = \"continuous\"", "metod = \"continuous\"", "Did you mean 'method'?")]
    [TestCase("method = \"continuous\"", "method = \"gird\"", "Did you mean 'grid'?")]
    [TestCase("offer_rate_unemployed = 0.5482", "offer_rate_unemployed = 54.8", "If 54.8% is meant, write 0.548")]
    [TestCase("offer_rate_unemployed = 0.5482", "offer_rate_unemployed = 0,548", "with a decimal point")]
    [TestCase("111 = 0.4359", "111 = 0.5359", "sum to 1.1, but must sum to 1")]
    [TestCase("122 = 0.0171", "132 = 0.0171", "names no type")]
    [TestCase("log_wage_mean = 7.17", "log_wage_mean = nan", "is NaN")]
    [TestCase("transfers = 1049", "transfers = \"lots\"", "must be a number")]
    [TestCase("# years = 10", "years = 13", "single quarters")]
    [TestCase("format = 1", "format = 2", "newer Emax")]
    [TestCase("# wealth_points = 101", "wealth_points = 2000000000", "GB of memory")]
    public void A_mistake_in_a_model_file_is_named_with_its_line(string right, string wrong, string message)
    {
        using var scratch = new Scratch();
        string text = Example().Replace(right, wrong, StringComparison.Ordinal);
        scratch.Write("m.toml", text);
        string before = text[..text.IndexOf(wrong, StringComparison.Ordinal)];
        int line = before.Split('\n').Length;

        string refusal = scratch.Refusal("solve ~/m.toml --out ~/out");
        Assert.That(refusal, Does.Contain($"m.toml, line {line}:").And.Contain(message));
        Assert.That(scratch["out"], Does.Not.Exist);
    }

    [TestCase(
        "solve rendon-2006 --set solver.method=grid --set *.borrowing_share=0.5",
        "below the bottom of the wealth grid"
    )]
    [TestCase("solve rendon-2006 --set black.labor.1.layof_rate=0.1", "Did you mean 'black.labor.1.layoff_rate'?")]
    [TestCase("solve rendon-2006 --set black.labor.1.layoff_rate=2", "--set black.labor.1.layoff_rate=2: ")]
    [TestCase("solve rendon-2006 --set solver.wage_points", "PATH=VALUE")]
    [TestCase("solve rendon-2006 --threads 0", "number of threads")]
    [TestCase("solve rendon-2006 --backend gpu", "no back end 'gpu'")]
    [TestCase("solve rendon-2006 --dta x", "Did you mean '--data'?")]
    [TestCase("solve rendon-2006 --data ~/none.csv", "There is no file")]
    [TestCase("solve rendon-2008", "Did you mean 'rendon-200")]
    [TestCase("slove rendon-2006", "Did you mean 'solve'?")]
    [TestCase("simulate rendon-2006 --people -3", "--people is -3")]
    [TestCase("decompose rendon-2006 --from black --to whit", "Did you mean 'white'?")]
    [TestCase("estimate rendon-2006 --free *.layof_rate", "No parameter matches")]
    [TestCase("experiment rendon-2006 --set experiments.1.scale.nothing=2", "No parameter matches 'nothing'")]
    [TestCase("run rendon-2006 --set experiments.3.sweep.values=[0.5,1.5]", "must be at least 0 and below 1")]
    [TestCase("report ~", "results.json")]
    public void A_mistake_on_the_command_line_exits_with_2(string line, string message)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal(line + " --out ~/out"), Does.Contain(message));
    }

    [TestCase(
        "black,status,3,unemployed,0.342,622",
        "black,status,3,unemployed,34.2,622",
        "row 2: black/status/3/unemployed is 34.2"
    )]
    [TestCase("black,status,3,unemployed,0.342,622", "black,status,3,unemployed,0.642,622", "sum to 1.3")]
    [TestCase(
        "black,status,3,unemployed,0.342,622",
        "black,status,3,unemployd,0.342,622",
        "Did you mean 'unemployed'?"
    )]
    [TestCase("black,status,3,unemployed,0.342,622", "black,status,3,unemployed,abc,622", "row 2: value is 'abc'")]
    [TestCase("black,status,3,unemployed,0.342,622", "black,status,3,unemployed,0,342,622", "row 2: it has 7 fields")]
    [TestCase("black,status,3,employed", "black,status,3,unemployed", "also in row 2")]
    public void A_mistake_in_a_moments_file_is_named_with_its_row(string right, string wrong, string message)
    {
        using var scratch = new Scratch();
        scratch.Write("d.csv", Example("nlsy-moments.csv").Replace(right, wrong, StringComparison.Ordinal));
        string refusal = scratch.Refusal("estimate rendon-2006 --data ~/d.csv --out ~/out");
        Assert.That(refusal, Does.Contain("d.csv, row").And.Contain(message));
        string[] written = Directory.Exists(scratch["out"]) ? Directory.GetFiles(scratch["out"]) : [];
        Assert.That(written, Is.Empty);
    }

    [Test]
    public void No_input_is_ever_overwritten()
    {
        using var scratch = new Scratch();
        scratch.Write("moments.csv", Example("nlsy-moments.csv"));
        Directory.CreateSymbolicLink(scratch["link"], scratch.Folder);
        string refusal = scratch.Refusal("solve rendon-2006 --data ~/moments.csv --out ~/link");
        Assert.That(refusal, Does.Contain("would be overwritten"));
        Assert.That(scratch.Text("moments.csv"), Is.EqualTo(Example("nlsy-moments.csv")));

        scratch.Write("rendon-2007.toml", "mine");
        Assert.That(scratch.Refusal("init rendon-2007 --out ~"), Does.Contain("is there already"));
    }

    [Test]
    public void Rows_of_a_moments_file_are_never_left_out_in_silence()
    {
        using var scratch = new Scratch();
        const string Moments = """
            group,variable,period,cell,value,n
            all,wage,1,mean,2000,9
            all.,wage,2,mean,2100,9
            all,wage,3,mean,NA,9

            """;
        scratch.Write("m.csv", Moments);
        var exit = scratch.Emax("solve one-type --data ~/m.csv --out ~");
        Assert.That(exit.Error, Does.Contain("group 'all.' is not in the model"));
        Assert.That(exit.Error, Does.Contain("no value for mean wage (all, year 3)"));

        scratch.Write("p.csv", "person,quarter,status\n");
        Assert.That(scratch.Refusal("moments one-type --data ~/p.csv --out ~"), Does.Contain("a header but no rows"));
    }

    [TestCase("layoff_rate = 0.1", "layoff_rate = .1", "Write a 0 before")]
    [TestCase("\"job-search\"", "job-search", "Put text in quotes")]
    [TestCase(
        "[estimation]",
        "[[experiments]]\nname = 'a'\nscale = { *.transfers = 1.2 }\n[estimation]",
        "Put a pattern in quotes"
    )]
    [TestCase("[estimation]", "[[experiments]]\nname = 'a'\n[estimation]", "changes nothing")]
    [TestCase("[[groups.all.labor]]", "[groups.all.labor]", "double brackets")]
    [TestCase("\"*.layoff_rate\"", "\"*.layof_rate\"", "Did you mean '*.layoff_rate'?")]
    public void A_newcomers_slip_in_the_file_gets_its_remedy(string right, string wrong, string remedy)
    {
        using var scratch = new Scratch();
        scratch.Emax("init one-type --out ~");
        scratch.Write("m.toml", scratch.Text("one-type.toml").Replace(right, wrong, StringComparison.Ordinal));
        Assert.That(scratch.Refusal("solve ~/m.toml --out ~"), Does.Contain(remedy));
    }

    [TestCase("--out ~ solve one-type", "The command comes first")]
    [TestCase("one-type solve", "The command comes first")]
    [TestCase("simulate one-type --people 1,000", "a whole number, without separators")]
    [TestCase("solve one-type --set settings.interest_rate=5", "6% a year is 0.015")]
    [TestCase("solve one-type --set layoff_rate=0.2", "Did you mean '*.layoff_rate'?")]
    public void A_newcomers_slip_on_the_command_line_gets_its_remedy(string line, string remedy)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal(line), Does.Contain(remedy));
    }

    [Test]
    public void Wrong_units_a_tiny_bootstrap_and_stale_results_are_warned_of()
    {
        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 200 --out ~");

        var wrongUnits = scratch.Emax("moments one-type --data ~/panel.csv --set data.wage.multiply=8 --out ~/m");
        Assert.That(wrongUnits.Error, Does.Contain("Check data.wage"));

        const string Estimate = "estimate one-type --data ~/panel.csv --free *.layoff_rate";
        var tinyBootstrap = scratch.Emax($"{Estimate} --set estimation.bootstrap=2 --out ~/e");
        Assert.That(tinyBootstrap.Error, Does.Contain("only 2 bootstrap").And.Not.Contain("Check data.wage"));

        var inUsedFolder = scratch.Emax("solve one-type --set *.log_wage_mean=2.5 --out ~/e");
        Assert.That(inUsedFolder.Error, Does.Contain("the rest is cut off"));
        Assert.That(inUsedFolder.Error, Does.Contain("estimates.csv and fit.csv from an earlier run"));
    }

    /// <summary>A bundled file's text, made to find the files that it names from any folder.</summary>
    private static string Example(string name = "rendon-2006.toml")
    {
        string text = TextDecoding.Head(Source.Example(name), 100_000);
        return text.Replace("file = \"", "file = \"example:", StringComparison.Ordinal);
    }
}
