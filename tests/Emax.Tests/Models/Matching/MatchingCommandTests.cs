namespace Emax.Tests.Matching;

public class MatchingCommandTests
{
    private const string Example = "cordoba-isojarvi-li";

    [Test]
    public void A_one_line_model_file_is_calibrated_to_profiles_and_the_result_stands_alone()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "own.toml",
            "model = 'life-cycle-matching'\ndecompositions = [{ from = 'b', to = 'a' }]\n[robustness]\nbargaining_power = [0.6]"
        );
        scratch.Write(
            "p.csv",
            string.Join('\n', Profiles().Take(81))
                .Replace("white_male_all", "a", StringComparison.Ordinal)
                .Replace("white_female_all", "b", StringComparison.Ordinal)
        );
        scratch.Emax("run ~/own.toml --data ~/p.csv --out ~/run");
        Assert.That(
            scratch.Rows("run/estimates.csv").Select(row => row["parameter"]),
            Is.SupersetOf(
                new[]
                {
                    "a.productivity",
                    "b.return_to_experience.64",
                    "b.matching_efficiency.25",
                    "a.search_effort.63",
                }
            )
        );
        Assert.That(
            scratch.Text("run/report.html"),
            Does.Contain("Returns to experience")
                .And.Contain("bargaining_power = 0.6")
                .And.Contain("weighted by experience")
                .And.Not.Contain("stylised")
        );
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
        var truth = ModelFile.Load(Example).Model.Moments();
        double Miss(double bandwidth, string variable)
        {
            scratch.Emax($"moments {Example} --data ~/panel.csv --set data.smoothing={bandwidth} --out ~/m");
            return scratch
                .Rows("m/profiles.csv")
                .SkipLast(1)
                .Average(row =>
                    Math.Abs(
                        Scratch.Number(row[variable])
                            / truth["black_male_all", variable, (int)Scratch.Number(row["age"]), "mean"]
                            - 1
                    )
                );
        }

        Assert.That(Miss(0, "wage"), Is.LessThan(0.005));
        Assert.That(Miss(0, "pi_ne"), Is.LessThan(0.04));
        Assert.That(Miss(1.5, "pi_ue"), Is.LessThan(0.7 * Miss(0, "pi_ue")).And.LessThan(0.03));
        scratch.Emax($"estimate {Example} --data ~/panel.csv --set data.smoothing=1.5 --out ~/e");
        Assert.That(
            Scratch.Number(scratch.Rows("e/estimates.csv")[0]["estimate"]),
            Is.EqualTo(ModelFile.Load(Example).Model.Parameters["black_male_all.productivity"]).Within(5).Percent
        );
    }

    [TestCase(40, -1, 0, "white_male_all, age 41: age 40 is missing")]
    [TestCase(30, 6, 100, "white_male_all, age 30: pi_ue is 76")]
    [TestCase(33, 7, 3, "white_male_all, age 33: pi_ue and pi_un sum to")]
    [TestCase(40, 3, 0.01, "white_male_all, age 40: no return to experience")]
    [TestCase(26, 3, 0.1, "white_male_all, age 26: no return to experience")]
    [TestCase(28, 2, 0.25, "white_male_all, age 28: months is 3")]
    public void A_bad_profile_is_refused_with_its_group_and_age(int age, int column, double factor, string message)
    {
        using var scratch = new Scratch();
        scratch.Write(
            "p.csv",
            string.Join(
                '\n',
                Profiles()
                    .Take(41)
                    .Select(
                        (line, row) =>
                            row != age - 24 ? line
                            : column < 0 ? ""
                            : string.Join(
                                ',',
                                line.Split(',')
                                    .Select(
                                        (cell, at) => at == column ? Text.Exact(factor * Scratch.Number(cell)) : cell
                                    )
                            )
                    )
            )
        );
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
        Assert.That(
            scratch
                .Rows("fit.csv")
                .Where(row => row["variable"] == "wage")
                .Select(row => Scratch.Number(row["actual"]) - Scratch.Number(row["predicted"]))
                .ToList(),
            Is.Not.Empty.And.All.Zero.Within(1e-8)
        );
        Assert.That(
            ModelFile.Load(scratch["model.toml"]).Model.Parameters["settings.replacement_retired"],
            Is.EqualTo(0.35)
        );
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

    private static IEnumerable<string> Profiles() =>
        File.ReadLines(Path.Combine(Needs.Repository, "examples/models/stylised-profiles.csv"));
}
