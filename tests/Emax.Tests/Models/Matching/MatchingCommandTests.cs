namespace Emax.Tests.Matching;

public class MatchingCommandTests
{
    private const string Example = "cordoba-isojarvi-li";
    private const int FirstAge = 25;
    private const int Ages = 40;

    /// <summary>In place of a column: the row is left out.</summary>
    private const string WholeRow = "";

    [Test]
    public void A_one_line_model_file_is_calibrated_to_profiles_and_the_result_stands_alone()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "own.toml",
            "model = 'life-cycle-matching'\ndecompositions = [{ from = 'b', to = 'a' }]\n[robustness]\nbargaining_power = [0.6]"
        );
        string twoGroups = string.Join('\n', ProfileLines(groups: 2))
            .Replace("white_male_all", "a", StringComparison.Ordinal)
            .Replace("white_female_all", "b", StringComparison.Ordinal);
        scratch.Write("p.csv", twoGroups);

        scratch.Emax("run ~/own.toml --data ~/p.csv --out ~/run");
        string[] expected =
        [
            "a.productivity",
            "b.return_to_experience.64",
            "b.matching_efficiency.25",
            "a.search_effort.63",
        ];
        Assert.That(scratch.Rows("run/estimates.csv").Select(row => row["parameter"]), Is.SupersetOf(expected));
        string report = scratch.Text("run/report.html");
        Assert.That(report, Does.Contain("Returns to experience"));
        Assert.That(report, Does.Contain("bargaining_power = 0.6"));
        Assert.That(report, Does.Contain("weighted by experience"));
        Assert.That(report, Does.Not.Contain("stylised"));

        scratch.Emax("decompose ~/run/model.toml --from b --to a --out ~/again");
        Assert.That(scratch.Text("again/factors.csv"), Is.EqualTo(scratch.Text("run/factors.csv")));

        // The example's own groups, labels and tasks give way to the data's.
        Assert.That(
            scratch.Emax($"estimate {Example} --data ~/p.csv --group b --out ~/b").Out,
            Does.Not.Contain("stylised")
        );
        Assert.That(ModelFile.Load(scratch["b/model.toml"]).Model.Groups, Is.EqualTo(new[] { "b" }));
    }

    [Test]
    public void The_example_says_that_it_is_stylised_and_takes_overrides()
    {
        using var scratch = new Scratch();
        scratch.Emax(
            $"solve {Example} --group asian_male_all --set asian_male_all.productivity=30 --set settings.weighting=age --out ~"
        );
        scratch.Emax("report ~");
        Assert.That(scratch.Text("tables/fit.tex"), Does.Contain("stylised profiles").And.Contain("weighted by age"));
        Assert.That(
            scratch.Rows("policy_cells.csv")[0],
            Does.ContainKey("human_capital").WithValue("30").And.ContainKey("weighting").WithValue("age")
        );
    }

    [Test]
    public void Simulated_careers_give_back_the_profiles_and_smoothing_brings_them_closer()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} --group black_male_all --people 10000 --out ~");
        var model = ModelFile.Load(Example).Model;
        var truth = model.Moments();
        double Miss(double bandwidth, string variable)
        {
            scratch.Emax($"moments {Example} --data ~/panel.csv --set data.smoothing={bandwidth} --out ~/m");
            var agesWithRates = scratch.Rows("m/profiles.csv").SkipLast(1);
            return agesWithRates.Average(row =>
            {
                int age = (int)Scratch.Number(row["age"]);
                double ratio = Scratch.Number(row[variable]) / truth["black_male_all", variable, age, "mean"];
                return Math.Abs(ratio - 1);
            });
        }

        Assert.That(Miss(0, "wage"), Is.LessThan(0.005));
        Assert.That(Miss(0, "pi_ne"), Is.LessThan(0.04));
        Assert.That(Miss(1.5, "pi_ue"), Is.LessThan(0.7 * Miss(0, "pi_ue")).And.LessThan(0.03));
        scratch.Emax($"estimate {Example} --data ~/panel.csv --set data.smoothing=1.5 --out ~/e");
        double productivity = Scratch.Number(scratch.Rows("e/estimates.csv")[0]["estimate"]);
        Assert.That(productivity, Is.EqualTo(model.Parameters["black_male_all.productivity"]).Within(5).Percent);
    }

    [TestCase(40, WholeRow, 0, "white_male_all, age 41: age 40 is missing")]
    [TestCase(30, "pi_ue", 100, "white_male_all, age 30: pi_ue is 76")]
    [TestCase(33, "pi_un", 3, "white_male_all, age 33: pi_ue and pi_un sum to")]
    [TestCase(40, "wage", 0.01, "white_male_all, age 40: no return to experience")]
    [TestCase(26, "wage", 0.1, "white_male_all, age 26: no return to experience")]
    [TestCase(28, "months", 0.25, "white_male_all, age 28: months is 3")]
    public void A_bad_profile_is_refused_with_its_group_and_age(int age, string column, double factor, string message)
    {
        string[] lines = ProfileLines(groups: 1);
        int line = 1 + age - FirstAge;
        int position = Array.IndexOf(lines[0].Split(','), column);
        lines[line] = column == WholeRow ? "" : WithCellScaled(lines[line], position, factor);

        using var scratch = new Scratch();
        scratch.Write("p.csv", string.Join('\n', lines));
        Assert.That(scratch.Refusal($"estimate {Example} --data ~/p.csv --out ~/out"), Does.Contain(message));
    }

    [Test]
    public void Exits_past_one_are_allowed_only_with_a_warning_and_never_simulated()
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Emax($"solve {Example} --group white_male_all --set settings.overflow=allow --out ~").Error,
            Does.Contain("sum to as much as 1.")
        );
        Assert.That(
            scratch.Refusal($"simulate {Example} --set settings.overflow=allow --out ~"),
            Does.Contain("hire-first")
        );
    }

    [Test]
    public void Settings_changed_by_wildcard_are_calibrated_to_and_overrides_are_never_lost()
    {
        using var scratch = new Scratch();
        scratch.Emax($"estimate {Example} --group white_male_all --set settings.replacement_*=0.35 --out ~");
        var wages = scratch.Rows("fit.csv").Where(row => row["variable"] == "wage");
        var misses = wages.Select(row => Scratch.Number(row["actual"]) - Scratch.Number(row["predicted"]));
        Assert.That(misses.ToList(), Is.Not.Empty.And.All.Zero.Within(1e-8));
        var saved = ModelFile.Load(scratch["model.toml"]).Model.Parameters;
        Assert.That(saved["settings.replacement_retired"], Is.EqualTo(0.35));
        Assert.That(
            scratch.Refusal($"estimate {Example} --set *.productivity=3 --out ~/no"),
            Does.Contain("would have no effect")
        );
    }

    [Test]
    public void Profiles_that_cannot_be_calibrated_are_still_written_for_a_look()
    {
        using var scratch = new Scratch();
        scratch.Write("own.toml", "model = 'life-cycle-matching'\n[data]\nfile = 'p.csv'\nages = [30, 31]");
        scratch.Write("p.csv", "person,year,age,status,wage\n1,1,30,employed,10\n1,2,31,employed,12\n");
        scratch.Emax("moments ~/own.toml --out ~");
        Assert.That(scratch.Rows("profiles.csv").Select(row => row["wage"]), Is.EqualTo(new[] { "10", "12" }));
        Assert.That(scratch.Refusal("estimate ~/own.toml --out ~"), Does.Contain("all, age 30: pi_ue is missing"));
    }

    [Test]
    public void A_wage_gap_that_is_only_rounding_is_no_finding()
    {
        using var scratch = new Scratch();
        string[] men = ProfileLines(groups: 1);
        int exits = Array.IndexOf(men[0].Split(','), "pi_en");
        var stayers = men[1..^1].Select(line => WithCellScaled(line, exits, 0.9)).Append(men[^1]);
        var renamed = stayers.Select(line => line.Replace("white_male_all", "stayers", StringComparison.Ordinal));
        scratch.Write("p.csv", string.Join('\n', [.. men, .. renamed]));
        scratch.Write("own.toml", "model = 'life-cycle-matching'\ndata.file = 'p.csv'\nsettings.weighting = 'age'");

        var exit = scratch.Emax("decompose ~/own.toml --from white_male_all --to stayers --out ~/out");

        Assert.That(
            exit.Unwrapped,
            Does.Contain("employment is").And.Not.Contain("wage is").And.Not.Contain("wage gap")
        );
    }

    /// <summary>The header of the example's profiles, and the rows of its first groups.</summary>
    private static string[] ProfileLines(int groups)
    {
        string path = Path.Combine(Needs.Repository, "examples/models/stylised-profiles.csv");
        return [.. File.ReadLines(path).Take(1 + groups * Ages)];
    }

    private static string WithCellScaled(string line, int position, double factor)
    {
        string[] cells = line.Split(',');
        cells[position] = Text.Exact(factor * Scratch.Number(cells[position]));
        return string.Join(',', cells);
    }
}
