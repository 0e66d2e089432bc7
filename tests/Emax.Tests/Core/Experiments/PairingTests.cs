using CsCheck;
using Emax.Models.JobSearch;
using Emax.Tests.FamilySearch;

namespace Emax.Tests;

/// <summary>Decompositions between groups whose variants of different blocks are not independent.</summary>
public class PairingTests
{
    private static readonly string TwoPairings = Needs.Fixture("paired-variants.toml");
    private static readonly string[] Coarse = ["solver.wealth_points=21", "solver.wage_points=9"];

    [Test]
    public void A_gap_due_to_pairing_is_all_on_its_own_term([Values("moments=exact", "careers=200")] string solver)
    {
        var result = Decomposition.Of(Load($"solver.{solver}"), "a", "b");
        AssertAllOn("pairing", result);
    }

    [Test]
    public void Groups_that_pair_alike_have_nothing_on_pairing() =>
        AssertAllOn("labor", Decomposition.Of(PairedAlike("b.labor.1.layoff_rate=0.3"), "a", "b"));

    [Test]
    public void The_file_the_report_and_the_findings_name_the_pairing_and_a_swap_that_undoes_it_warns()
    {
        using var scratch = new Scratch();
        string[] small = [.. Coarse.SelectMany(setting => new[] { "--set", setting })];
        var exit = scratch.Emax("decompose --from a --to b --out ~/d", [TwoPairings, .. small]);
        Assert.That(exit.Out, Does.Contain("pairing (%)").And.Contain("is due to the pairing of variants, since"));
        var shares = scratch.Rows("d/decomposition.csv").Where(row => row["outcome"] + row["period"] == "wealth40");
        Assert.That(shares.Select(row => row["block"]), Is.EqualTo(["labor", "wealth", "taste", "pairing"]));
        Assert.That(shares.Select(row => Scratch.Number(row["share"])), Is.EqualTo([0, 0, 0, 1.0]).Within(1e-12));

        foreach (
            var (blocks, warns) in new[] { ("['labor']", true), ("['wealth']", false), ("['labor','taste']", false) }
        )
        {
            exit = scratch.Emax(
                $"experiment --set experiments.1.swap.blocks={blocks} --out ~/e",
                [TwoPairings, .. small]
            );
            Assert.That(exit.Error.Contains("undoes how a pairs", StringComparison.Ordinal), Is.EqualTo(warns), blocks);
        }
    }

    [Test]
    public void The_order_in_which_variants_are_listed_does_not_matter()
    {
        var model = Workers.Published(2006, Coarse);
        static string Renumbered(string path) =>
            path.Split('.') switch
            {
                ["white", "labor", var variant, var name] => $"white.labor.{(variant == "1" ? 2 : 1)}.{name}",
                ["white", "shares", var type] => $"white.shares.{(type[0] == '1' ? 2 : 1)}{type[1..]}",
                _ => path,
            };
        var values = model.Parameters.Select(parameter =>
            KeyValuePair.Create(Renumbered(parameter.Path), parameter.Value)
        );
        double[] Amounts(Model of) =>
            [.. Decomposition.Of(of, "black", "white")["wealth", 40].Contributions.Select(part => part.Amount)];
        Assert.That(
            Amounts(new JobSearchModel(values, model.Settings)),
            Has.Length.EqualTo(4).And.EqualTo(Amounts(model)).Within(1e-6)
        );
    }

    [Test]
    public void The_error_of_the_pairing_is_the_slope_of_its_contribution_times_that_of_the_estimate()
    {
        const string Path = "b.labor.1.layoff_rate";
        const double Se = 0.001;
        var model = Load();
        Gap At(double shift, ParameterCovariance covariance = null) =>
            Decomposition.Of(model, "a", "b", model.Parameters.With(Path, 0.15 + shift), covariance)["wage", 40];
        var slopes = At(Se)
            .Contributions.Zip(At(-Se).Contributions, (up, down) => Math.Abs(up.Amount - down.Amount) / 2);
        var gap = At(
            0,
            new(
                [Path],
                new[,]
                {
                    { Se * Se },
                }
            )
        );
        Assert.That(gap["pairing"].Se, Is.Positive);
        Assert.That(gap.Contributions.Select(part => part.Se), Is.EqualTo(slopes).Within(0.01 * gap.Se.Value));
    }

    [Test]
    public void Who_marries_whom_is_apart_from_how_common_each_level_is()
    {
        using var scratch = new Scratch();
        var example = ModelFile.Load(Couples.Example, ["solver.wealth_points=11", "solver.wage_points=6"]).Root;
        example.Drop("published");
        example.Set("groups.copy", example["groups"][Couples.Group].Value);
        string file = scratch.Write("couples.toml", TomlWriter.Document(example));
        IEnumerable<string> Shares(string group, params string[] shares) =>
            shares.Zip(["11", "12", "21", "22"], (share, type) => $"{group}.shares.{type}={share}");
        Decomposition Between(string[] first, string[] second) =>
            Decomposition.Of(
                ModelFile.Load(file, [.. Shares(Couples.Group, first), .. Shares("copy", second)]).Model,
                Couples.Group,
                "copy"
            );

        AssertAllOn("pairing", Between(["0.3", "0", "0.3", "0.4"], ["0.1", "0.2", "0.5", "0.2"]));
        var independent = Between(["0.25", "0.25", "0.25", "0.25"], ["0.18", "0.12", "0.42", "0.28"]);
        Assert.That(independent.Gaps[0].Contributions.Select(part => part.Block), Does.Not.Contain("pairing"));
        AssertAllOn("shares", independent);
    }

    [Test]
    public void Another_marginal_leaves_the_other_blocks_and_independence_as_they_are() =>
        Compare.ForAll(Gen.Select(Shares(6), Shares(4)), 100, item =>
        {
            var (cells, wanted) = item;
            var table = new TypeTable([.. cells.Select((share, i) => new TypeShare([i / 3, i % 3], share))], [2, 3]);
            var moved = table.WithMarginal(0, wanted);
            Assert.That(moved.Marginal(0), Is.EqualTo(wanted).Within(1e-11));
            Assert.That(moved.Marginal(1), Is.EqualTo(table.Marginal(1)).Within(1e-11));
            Assert.That(table.WithMarginal(0, [1]).WithMarginal(0, wanted).IsIndependent);
        });

    /// <summary>
    /// Appendix I of Rendon (2007) has no term for pairing. Its rule is that of an experiment's swap.
    /// </summary>
    [TestCase(4, new[] { -0.058, 0.917, 0.141 })]
    [TestCase(40, new[] { 0.686, -0.044, 0.358 })]
    public void Swaps_at_the_2006_parameters_give_the_independent_implementations_shares(int quarter, double[] expected)
    {
        var model = Workers.Published(2006, "solver.method=grid");
        double[] wealth =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(set =>
                {
                    var swap = new BlockSwap("white", [.. model.Blocks.Where((_, block) => (set >> block & 1) == 1)]);
                    using var solution = model.Solve(new(model.Parameters, "black") { Swap = swap }, new());
                    return solution
                        .Outcomes(byType: false)
                        .Single(outcome => outcome.Key == new OutcomeKey("wealth", quarter))
                        .Value.Value;
                }),
        ];
        double Share(int bit) =>
            Enumerable
                .Range(0, 8)
                .Where(set => (set & bit) == 0)
                .Sum(set => (wealth[set | bit] - wealth[set]) / (int.PopCount(set) == 1 ? 6 : 3))
            / (wealth[7] - wealth[0]);
        Assert.That(new[] { Share(1), Share(2), Share(4) }, Is.EqualTo(expected).Within(0.00051));
    }

    private static Gen<double[]> Shares(int count) =>
        Gen.Int[0, 4]
            .Array[count]
            .Where(all => all.Sum() > 0)
            .Select(all => Array.ConvertAll(all, n => (double)n / all.Sum()));

    private static Model Load(params string[] overrides) =>
        ModelFile.Load(TwoPairings, [.. Coarse, .. overrides]).Model;

    private static JobSearchModel PairedAlike(string change)
    {
        var model = (JobSearchModel)Load(change);
        static string Alike(string path) =>
            path switch
            {
                "b.shares.112" => "b.shares.111",
                "b.shares.211" => "b.shares.212",
                _ => path,
            };
        return new JobSearchModel(
            model.Parameters.Select(item => KeyValuePair.Create(Alike(item.Path), item.Value)),
            model.Settings
        );
    }

    private static void AssertAllOn(string term, Decomposition result)
    {
        Assert.That(result.Gaps.Count(gap => gap.Size != 0), Is.GreaterThan(3));
        var others = result.Gaps.SelectMany(gap => gap.Contributions).Where(part => part.Block != term);
        Assert.That(
            others.SelectMany(part => new[] { part.Amount, part.Least, part.Most }).Distinct(),
            Is.EqualTo([0.0])
        );
        Assert.That(
            result.Gaps.Max(gap => Math.Abs(gap[term].Amount - gap.Size) / (1 + Math.Abs(gap.Size))),
            Is.LessThan(1e-12)
        );
    }
}
