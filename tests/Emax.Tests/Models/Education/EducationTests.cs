using Emax.Models.Education;
using Emax.Native;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The kernel against its twin, and what must hold of any solution.</summary>
public class EducationTests
{
    [TestCase(2, 16, "settings.joint_taxation=1")]
    [TestCase(2, 32, "settings.joint_taxation=0")]
    public void The_kernels_tables_are_those_of_the_double_precision_twin(int knots, int draws, string taxation)
    {
        var model = Load(
            "working",
            [
                .. Small,
                $"solver.knots={knots}",
                $"solver.draws={draws}",
                taxation,
                "preferences.welfare_utility_post1996=-30",
            ]
        );
        SolvedCell Solve(Kernel kernel, int threads) =>
            new(model.SocietyOf(), model.Settings, 42, new(kernel), new(), threads);
        using var twin = Solve(null, 2);
        Assert.That(Kernel.InstructionSets, Is.Not.Empty);
        foreach (string isa in Kernel.InstructionSets)
        {
            using SolvedCell one = Solve(Kernel.Load(isa), 1),
                two = Solve(Kernel.Load(isa), 2);
            int[] ages = [.. Enumerable.Range(18, 25)];
            double[] shares =
            [
                ages.Average(age => Differing(one[age], twin[age], tables => tables.Singles)),
                ages.Average(age => Differing(one[age], twin[age], tables => tables.Couples)),
            ];
            Assert.That(shares, Is.All.LessThanOrEqualTo(0.001), isa);
            Assert.That(
                ages.All(age =>
                    one[age].Couples.AsSpan().SequenceEqual(two[age].Couples)
                    && one[age].Singles.AsSpan().SequenceEqual(two[age].Singles)
                ),
                isa
            );
        }
    }

    [Test]
    public void On_the_default_knots_single_years_agree_with_the_twin_too([Values(22, 36)] int age)
    {
        var model = Load("working", "settings.retirement_age=42");
        using var cell = model.SolveCell(new(model.Parameters, White), 2);
        var twin = ValueTables.Rent(age, 4, new());
        new ManagedYear(cell.Society, new(cell.Society, twin, 16, 1), twin, cell[age + 1]).Solve();
        Assert.That(
            new[]
            {
                Differing(cell[age], twin, tables => tables.Singles),
                Differing(cell[age], twin, tables => tables.Couples),
            },
            Is.All.LessThanOrEqualTo(0.001)
        );
    }

    [Test]
    public void The_steps_of_a_tax_schedule_sum_to_its_net_income() =>
        Compare.ForAll(
            CsCheck.Gen.Select(
                CsCheck.Gen.Int[17, 60],
                CsCheck.Gen.Bool,
                CsCheck.Gen.Int[0, 3],
                CsCheck.Gen.Double[0, 13.5]
            ),
            300,
            item =>
            {
                var (tax, earnings) = (Taxed.Value.TaxAt(item.Item1), Math.Exp(item.Item4));
                Assert.That(
                    tax.Steps(item.Item2, item.Item3).Sum(step => step.Slope * Math.Max(0, earnings - step.Start)),
                    Is.EqualTo(tax.Net(earnings, item.Item2, item.Item3)).Within(1e-3)
                );
            }
        );

    [Test]
    public void No_simulated_life_breaks_a_rule()
    {
        var model = Load(
            "working",
            "solver.knots=2",
            "preferences.welfare_utility_post1996=50",
            "preferences.preg_unmarried=100",
            "preferences.preg_age=0"
        );
        using var cell = model.SolveCell(new(model.Parameters, White), 2, 65);
        var lives = Enumerable
            .Range(0, 3000)
            .Select(person => new Lives(cell).Follow(person % 2, new KeyedRandom(7).For(person)))
            .ToList();
        var married = lives.SelectMany(life => life).Where(year => year.Marital == LifeYear.Standing.Married).ToList();
        Assert.That(married.Count(year => year.InSchool || year.Welfare == 1 || !(year.Slack >= 0)), Is.Zero);
        Assert.That(married, Has.Count.GreaterThan(1000));
        Assert.That(lives.SelectMany(life => life).Where(year => year.Pregnant).Max(year => year.Age), Is.EqualTo(40));
        Assert.That(lives.SelectMany(life => life).Where(year => year.InSchool).Max(year => year.Age), Is.EqualTo(30));
        Assert.That(lives.Max(life => life.Count(year => year is { Welfare: 1, Age: >= 26 })), Is.EqualTo(5));
        Assert.That(
            (lives.Max(life => life.Max(year => year.Children)), lives.Max(life => life[60 - 17].Children)),
            Is.EqualTo((3, 0))
        );
    }

    [Test]
    public void Nobody_marries_without_meeting() =>
        Assert.That(
            Load("working", [.. Small, "*.meet_const=-99", "*.meet_under18=-99", "*.meet_in_school=-99"])
                .MomentsOf()
                .Where(moment => moment.Key.Variable == "marital")
                .Select(moment => moment.Value)
                .ToList(),
            Is.Not.Empty.And.All.Zero
        );

    [Test]
    public void Swapping_all_blocks_gives_the_other_cell_and_shapley_shares_sum_to_the_gap()
    {
        var model = Load("working", Small);
        Assert.That(
            model
                .Solve(new(model.Parameters, "white_1960") { Swap = new("black_1980", model.Blocks) }, new())
                .Moments.Select(moment => moment.Value),
            Is.EqualTo(model.MomentsOf("black_1980").Select(moment => moment.Value))
        );
        var gap = Decomposition.Of(model, "white_1960", "white_1980")["college.women", 30];
        Assert.That(gap.Contributions.Sum(part => part.Share), Is.EqualTo(1).Within(1e-12));
        Assert.That(
            Effects
                .Of(model, [new("none") { Changes = [new("*.school_tuition", ChangeKind.Shift, 0)] }])
                .Rows.Select(row => row.Change)
                .OfType<double>()
                .ToList(),
            Is.Not.Empty.And.All.Zero
        );
    }

    [Test]
    public void Estimation_recovers_three_parameters_from_a_start_a_quarter_away()
    {
        string[] grid = ["solver.knots=2", "settings.last_age=41", "solver.people=2000"],
            free = ["preferences.match_const", "preferences.leisure_scale", "preferences.women.school_const"];
        var truth = Load("working", grid);
        var data = new Targets(
            new MomentSet(truth.MomentsOf().Where(moment => moment.N > 200).Select(moment => moment with { N = null }))
        );
        var start = Load(
            "working",
            [.. grid, .. free.Zip([0.75, 1.25, 1.25], (path, factor) => $"{path}={factor * truth.Parameters[path]}")]
        );
        var estimate = Estimator.Estimate(
            start,
            data,
            new()
            {
                Free = free,
                MaxIterations = 2,
                Diagnostics = false,
            }
        );
        Assert.That(
            free.Select(path => estimate.Parameters[path]),
            Is.EqualTo(free.Select(path => truth.Parameters[path])).Within(10).Percent
        );
    }

    [Test]
    public void A_simulated_panel_read_back_gives_the_models_moments_within_sampling_error()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} {SmallOptions} --people 3000 --out ~");
        scratch.Emax($"solve {Example} {SmallOptions} --set solver.people=30000 --data ~/panel.csv --out ~");
        // A rare share rests on a handful of people, whose clustered error says little.
        Assert.That(
            scratch
                .Rows("fit.csv")
                .Where(row =>
                    Scratch.Number(row["n"]) > 1000 && Scratch.Number(row["predicted"]) is > 0.03 and (< 0.97 or > 1)
                )
                .Select(row =>
                    Math.Abs(Scratch.Number(row["actual"]) - Scratch.Number(row["predicted"]))
                    / Scratch.Number(row["se"])
                )
                .ToList(),
            Has.Count.GreaterThan(120).And.All.LessThan(4.5)
        );
    }

    [Test]
    public void A_decomposition_of_cells_that_fit_badly_is_no_finding()
    {
        using var scratch = new Scratch();
        var exit = scratch.Emax(
            $"decompose {Example} {SmallOptions} --set parameter_set=printed --from white_1960 --to white_1980 --out ~"
        );
        Assert.That(exit.Error, Does.Contain("not a finding"));
        Assert.That(exit.Out, Does.Not.Contain("block accounts for").And.Contain("the printed estimates"));
        Assert.That(scratch.Rows("decomposition_steps.csv"), Has.Count.EqualTo(2));
    }

    [TestCase("--set solver.knots=900", "GB of memory")]
    [TestCase("--set white_1970.background.cohort=1975", "the known cohorts are 1960, 1970")]
    [TestCase("--group white_1975", "no group 'white_1975'")]
    [TestCase("--set parameter_set=theirs", "no parameter set 'theirs'")]
    [TestCase("--set solver.draws=20", "multiple of 16")]
    [TestCase("--set preferences.men.ces_time_weight=0.9", "sum to at most 1")]
    public void Bad_input_names_its_cause(string options, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal($"solve {Example} --out ~ {options}"), Does.Contain(cause));
    }

    [TestCase(",0.16,", ",16,", "row 2: single_rate_1 is 16")]
    [TestCase(",21400,0.25", ",9000,0.25", "row 2: single_from_3 is 9000, but must be above 10600")]
    [TestCase("1987,", "1980,", "row 4: year is 1980, but must come after 1982")]
    [TestCase("eitc_cap_2", "cap", "no column 'eitc_cap_2'")]
    [TestCase(",10600,0.2,", ",10600,,", "single_rate_2 is missing")]
    public void A_malformed_tax_table_is_refused(string right, string wrong, string cause)
    {
        using var scratch = new Scratch();
        scratch.Write(
            "tax.csv",
            File.ReadAllText(Path.Combine(Needs.Repository, "examples/models/federal-tax.csv"))
                .Replace(right, wrong, StringComparison.Ordinal)
        );
        Assert.That(scratch.Refusal($"solve {Example} --set settings.taxes=~/tax.csv --out ~"), Does.Contain(cause));
    }

    private static Lazy<Society> Taxed { get; } = new(() => Load("printed").SocietyOf());

    /// <summary>The share of entries that differ by over 1e-4 of their size, as they may where a near-tie flips a marriage.</summary>
    private static double Differing(ValueTables kernel, ValueTables twin, Func<ValueTables, float[]> part) =>
        part(kernel)
            .Zip(part(twin))
            .Average(pair =>
                Math.Abs(pair.First + kernel.Level - pair.Second - twin.Level)
                <= 1e-4 * Math.Abs(pair.Second + twin.Level)
                    ? 0
                    : 1
            );
}
