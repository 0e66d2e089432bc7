using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The bundled file for IPUMS CPS, on extracts that have no sampling error.</summary>
public class IpumsCpsTests
{
    private const string Short = "--data ~/cps.csv --set data.ages=[25,27] --set estimation.bootstrap=0";

    private static readonly string[] Groups =
    [
        .. from race in new[] { "white", "black", "hispanic" }
        from sex in new[] { "male", "female" }
        from education in new[] { "skilled", "unskilled" }
        select $"{race}_{sex}_{education}",
        "asian_male_all",
        "asian_female_all",
    ];

    private Scratch scratch;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void An_extract_gives_back_the_parameters_that_made_it()
    {
        CpsPopulation[] populations = [.. Groups.Select((name, i) => CpsPopulation.Solved(name, ages: 40, i / 14.0))];
        CpsRecord.Write(scratch["cps.csv"], CpsCensus.Of([.. populations, CpsPopulation.Solved("other_male", 40, 1)]));

        Assert.That(scratch.Emax("init ipums-cps --out ~").Out, Does.Contain("--data FILE"));
        scratch.Emax("estimate ~/ipums-cps.toml --data ~/cps.csv --set estimation.bootstrap=0 --out ~/out");

        var file = ModelFile.Load(scratch["out/model.toml"]);
        var truth = populations.SelectMany(group => group.Truth.Values(group.Name));
        var misses = truth
            .Where(known => !known.Key.EndsWith("return_to_experience.25", StringComparison.Ordinal))
            .Select(known => file.Model.Parameters[known.Key] - known.Value);
        Assert.That(misses.ToList(), Has.Count.EqualTo(14 * 277).And.All.Zero.Within(1e-8));
        Assert.That(file.Model.Groups, Is.EquivalentTo(MatchingExample.Model.Groups));
        Assert.That(file.Decompositions, Is.EqualTo(MatchingExample.File.Decompositions));
    }

    [Test]
    public void A_group_of_both_educations_pools_their_rows()
    {
        var (skilled, unskilled) = WriteWhiteMen();
        var exit = scratch.Emax($"moments ipums-cps {Short} --out ~");

        // Both have the same wage weights.
        var pooled = scratch.Rows("profiles.csv").Where(row => row["group"] == "white_male_all");
        var means = skilled.Wages.Zip(unskilled.Wages, (high, low) => (high + low) / 2);
        Assert.That(pooled.Select(row => Scratch.Number(row["wage"])), Is.EqualTo(means).Within(1e-10));
        Assert.That(exit.Error, Does.Contain("No usable row is in white_female_all"));
    }

    [Test]
    public void A_move_counts_in_the_group_where_it_starts_and_needs_its_link_weight()
    {
        CpsRecord Man(int person, int month, string education, LaborStatus status) =>
            new(person, month, month + 1, $"white_male_{education}", 25, status, Weight: 1);
        CpsRecord.Write(
            scratch["cps.csv"],
            [
                Man(0, 0, "unskilled", LaborStatus.Employed) with
                {
                    LinkWeight = 1,
                },
                Man(0, 1, "skilled", LaborStatus.Unemployed),
                Man(1, 0, "unskilled", LaborStatus.Employed) with
                {
                    LinkWeight = 3,
                },
                Man(1, 1, "unskilled", LaborStatus.Employed),
                Man(2, 0, "unskilled", LaborStatus.Employed),
                Man(2, 1, "unskilled", LaborStatus.Unemployed),
            ]
        );

        // Read as years, the rates are not raised to a power.
        scratch.Emax($"moments ipums-cps {Short} --set data.period=year --set data.columns.time=MISH --out ~");

        var losses = scratch.Rows("profiles.csv").Where(row => row["age"] == "25");
        Assert.That(
            losses.Select(row => $"{row["group"]} {row["pi_eu"]}"),
            Is.EqualTo(["white_male_all 0.25", "white_male_skilled ", "white_male_unskilled 0.25"])
        );
        Assert.That(scratch.Text("dropped.csv"), Does.Contain("link weight is missing or zero,moves,1"));
    }

    [Test]
    public void Pay_whose_decimals_are_still_implied_gets_a_warning()
    {
        WriteWhiteMen(record => record with { Wage = 100 * record.Wage });
        Assert.That(scratch.Emax($"moments ipums-cps {Short} --out ~").Error, Does.Contain("implied decimals"));
    }

    [Test]
    public void A_negative_link_weight_is_refused()
    {
        WriteWhiteMen(record => record with { LinkWeight = -1 });
        Assert.That(scratch.Refusal($"moments ipums-cps {Short} --out ~"), Does.Contain("LNKFW1MWT is -1"));
    }

    [TestCase("data.columns.group=SEX", "both say who is in a group")]
    [TestCase("data.groups_where.graduates=EDUCATION>110", "EDUCATION")]
    [TestCase("estimation.starts=3", "takes only bootstrap and seed")]
    public void A_mistake_in_the_file_is_named(string change, string message)
    {
        WriteWhiteMen();
        Assert.That(scratch.Refusal($"estimate ipums-cps {Short} --set {change} --out ~"), Does.Contain(message));
    }

    [Test]
    public void Without_an_extract_the_file_asks_for_one() =>
        Assert.That(scratch.Refusal("run ipums-cps --out ~"), Does.Contain("--data"));

    private (CpsPopulation Skilled, CpsPopulation Unskilled) WriteWhiteMen(Func<CpsRecord, CpsRecord> change = null)
    {
        var skilled = CpsPopulation.Solved("white_male_skilled", ages: 3, variant: 0);
        var unskilled = CpsPopulation.Solved("white_male_unskilled", ages: 3, variant: 1);
        CpsRecord.Write(scratch["cps.csv"], CpsCensus.Of([skilled, unskilled]).Select(change ?? (same => same)));
        return (skilled, unskilled);
    }
}
