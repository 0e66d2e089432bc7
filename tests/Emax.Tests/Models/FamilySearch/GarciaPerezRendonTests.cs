using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The paper's tables, and an independent simulation of the model, from the SIPP starting distribution.</summary>
public class GarciaPerezRendonTests
{
    private const string Refit = "hs_0-1_refit";

    private static readonly Lazy<MomentSet> EqualMarkets = new(() =>
        Of(Load("solver.mode=replication", "*.equal_markets=1").FromSipp(Group, Group))
    );

    [Test]
    public void Moments_are_those_of_the_independent_simulation([Values(0, 1, 2)] int row, [Values] bool simulated)
    {
        var (group, mode, expected) = new[]
        {
            (Group, "replication", new[] { 0.85, 3.60, 21.55, 74.00, 4.63, 22.56, 14.62, 0.65, 1595, 1152, 71_600 }),
            (Group, "converged", [1.08, 6.60, 20.98, 71.33, 8.47, 22.73, 9.68, 0.91, 1640, 1152, 58_200]),
            (Refit, "converged", [0.87, 4.39, 20.37, 74.37, 5.58, 21.50, 15.43, 0.88, 1592, 1067, 58_100]),
        }[row];
        var moments = Of(
            Load([$"solver.mode={mode}", .. simulated ? ["solver.copies=1"] : Array.Empty<string>()])
                .FromSipp(group, Group)
        );
        double[] Values(double factor, params string[] names) =>
            [.. names.Select(name => factor * moments[group, name.Split('.')[0], 0, name.Split('.')[1]])];
        Assert.That(
            Values(
                100,
                "status.uu",
                "status.ue",
                "status.eu",
                "status.ee",
                "nonemployment_husband.employed",
                "nonemployment_wife.employed",
                "from_ue.ee"
            ),
            Is.EqualTo(expected[..7]).Within(0.5)
        );
        Assert.That(Values(100, "from_ee.ue"), Is.EqualTo(expected[7..8]).Within(0.1));
        Assert.That(
            Values(1, "wage_husband.employed", "wage_wife.employed"),
            Is.EqualTo(expected[8..10]).Within(1.5).Percent
        );
        Assert.That(Values(1, "wealth.ee"), Is.EqualTo(expected[10..]).Within(3).Percent);
    }

    [TestCase(Group, "replication", new[] { 4.66, -0.23, 0.04, 7.19, 0.00, 0.02, 0.50, 0.03, 0.03, 0.76, 0.24, 0.34 })]
    [TestCase(Group, "converged", new[] { 3.70, -0.77, -0.06, 7.29, 0.07, 0.01, 1.87, 0.24, 0.16, 1.46, 0.62, 0.63 })]
    [TestCase(
        Refit,
        "converged",
        new[] { 3.89, -1.34, -0.03, 7.03, 0.03, 0.01, 0.74, 0.13, 0.10, 2.64, 0.39, 1.09 },
        Category = "Study"
    )]
    public void Experiments_change_nonemployment_as_in_the_independent_simulation(
        string group,
        string mode,
        double[] expected
    )
    {
        var file = ModelFile.Load(Example, [$"solver.mode={mode}"]);
        var effects = Effects
            .Of(((FamilySearchModel)file.Model).FromSipp(group, Group), file.Experiments.Take(6))
            .Rows.Where(row => row.Outcome.Name.StartsWith("nonemployment", StringComparison.Ordinal))
            .ToList();
        Assert.That(
            effects.Where(row => row.Outcome.Type == OutcomeKey.AllTypes).Select(row => 100 * row.Change),
            Is.EqualTo(expected).Within(0.3)
        );
        Assert.That(
            effects
                .Where(row => row.Experiment == file.Experiments[0].Name && row.Outcome.Name == "nonemployment_wife")
                .Select(row => row.Change)
                .ToList(),
            Has.Count.EqualTo(4).And.All.Negative
        );
    }

    /// <summary>Within 0.35 points, but for the fall in wives' nonemployment under his transfers, which no mode gives.</summary>
    [Test]
    public void Table_4_changes_in_nonemployment_are_near_the_replication_mode_but_for_one()
    {
        var file = ModelFile.Load(Example, ["solver.mode=replication"]);
        var effects = Effects.Of(((FamilySearchModel)file.Model).FromSipp(Group, Group), file.Experiments.Take(6)).Rows;
        double Miss(PublishedFigure figure) =>
            100
            * (
                effects
                    .Single(row =>
                        PublishedFigure.EffectOf + row.Experiment == figure.Case && row.Outcome == figure.Outcome
                    )
                    .Change - figure.Value
            ).Value;
        var misses = file
            .Paper.Figures.Where(figure => figure.Table.StartsWith("Table 4", StringComparison.Ordinal))
            .Where(figure => figure.Outcome.Name.StartsWith("nonemployment", StringComparison.Ordinal))
            .ToDictionary(figure => (figure.Case, figure.Outcome.Name), Miss);
        Assert.That(misses.Remove(("effect of His transfers +$100", "nonemployment_wife"), out double unexplained));
        Assert.That(misses.Values, Has.Count.EqualTo(11).And.All.Zero.Within(0.35));
        Assert.That(
            unexplained,
            Is.GreaterThan(0.35),
            "The example's findings say that this effect is not reproduced."
        );
    }

    /// <summary>Within half a point and 2%: the authors' starting couples are not public.</summary>
    [Test]
    public void Table_9_equal_labor_markets()
    {
        var moments = EqualMarkets.Value;
        double[] Of(string variable) =>
            [.. CoupleMoments.Spouses.Select(spouse => moments[Group, $"{variable}_{spouse}", 0, "employed"])];
        Assert.That(Of("nonemployment"), Is.EqualTo(new[] { 0.0407, 0.0527 }).Within(0.005));
        Assert.That(Of("wage"), Is.EqualTo(new[] { 1603, 1612 }).Within(2).Percent);
    }

    [Test]
    public void Equal_labor_markets_are_as_in_the_independent_simulation()
    {
        var moments = EqualMarkets.Value;
        Assert.That(
            CoupleMoments.Spouses.Select(spouse => 100 * moments[Group, $"nonemployment_{spouse}", 0, "employed"]),
            Is.EqualTo(new[] { 3.96, 4.89 }).Within(0.3)
        );
        Assert.That(
            CoupleMoments.Spouses.Select(spouse => moments[Group, $"wage_{spouse}", 0, "employed"]),
            Is.EqualTo(new[] { 1624, 1633 }).Within(1.5).Percent
        );
    }

    [Test]
    public void Tables_E1_and_E2_are_near_the_replication_mode_and_the_data_near_the_refit()
    {
        var (replication, refit) = (
            Of(Load("solver.mode=replication").FromSipp(Group, Group)),
            Of(Load().FromSipp(Refit, Group))
        );
        foreach (var (figure, variable, cell) in Printed(Group, "Table E2"))
        {
            Assert.That(
                replication[Group, variable, 0, cell],
                Is.EqualTo(figure.Value).Within(variable == "from_uu" ? 0.015 : 0.004),
                $"{figure}"
            );
            Assert.That(refit[Refit, variable, 0, cell], Is.EqualTo(figure.Actual).Within(0.025), $"{figure}");
        }
        var thickRows = Printed(Group, "Table E1").Where(row => row.Cell is not ("2500-3500" or "3500-10000")).ToList();
        Assert.That(thickRows, Is.Not.Empty);
        foreach (var (figure, variable, cell) in thickRows)
            Assert.That(
                replication[Group, variable, 0, cell],
                Is.EqualTo(figure.Value).Within(figure.Value > 1 ? 0.12 * figure.Value : 0.025),
                $"{figure}"
            );
    }

    [Test]
    public void Table_9_status_shares_of_the_other_samples(
        [Values("hs_2plus", "college_0-1", "college_2plus")] string sample
    )
    {
        var moments = Of(Load("solver.mode=replication").FromSipp(sample, sample));
        var printed = ModelFile
            .Load(Example)
            .Paper.Figures.Where(figure =>
                figure.Group == sample
                && figure.Case == ""
                && figure.Outcome.Name.StartsWith("share_", StringComparison.Ordinal)
            );
        Assert.That(
            CoupleMoments.Statuses.Select(status => moments[sample, "status", 0, status]),
            Is.EqualTo(printed.Select(figure => figure.Value)).Within(0.02)
        );
    }

    [Test, Category("Study")]
    public void Estimation_on_22_sipp_moments_ends_below_the_criterion_of_the_refit()
    {
        var all = ModelFile
            .Load(Example)
            .ReadData(Needs.PublicData("sipp-couples-moments/sipp-moments.csv"))
            .Moments.Where(moment => moment.Key.Group == Group);
        var data = new Targets(
            new MomentSet(
                all.Where(moment =>
                    moment.Key is not ({ Variable: "status", Cell: "ee" } or { Variable: "wealth", Cell: not "ee" })
                    && !moment.Key.Variable.EndsWith("_sd", StringComparison.Ordinal)
                )
            )
        );
        Assert.That(data.Moments, Has.Count.EqualTo(22));
        string[] free =
        [
            "*.offer_rate_*",
            "*.layoff_rate",
            "*.husband.transfers",
            "*.husband.log_wage_mean_high",
            "*.wife.log_wage_mean_low",
            "*.wife.leisure_low",
        ];
        var coarse = Estimator.Estimate(
            Load(Coarse).FromSipp(Group, Group),
            data,
            new() { Free = free, MaxIterations = 3 },
            new(),
            diagnose: false
        );
        var full = Estimator.Estimate(
            Load().FromSipp(Group, Group),
            data,
            new() { Free = free, MaxIterations = 1 },
            new(),
            diagnose: false,
            coarse.Parameters
        );
        TestContext.Out.WriteLine($"criterion {full.Criterion}");
        Assert.That(full.Criterion, Is.LessThan(43));
    }

    private static MomentSet Of(Model model) => model.Moments(model.Parameters, model.Selected, new(), []);

    private static List<(PublishedFigure Figure, string Variable, string Cell)> Printed(string group, string table)
    {
        var figures = ModelFile
            .Load(Example)
            .Paper.Figures.Where(figure =>
                figure.Group == group && figure.Table.StartsWith(table, StringComparison.Ordinal)
            )
            .ToList();
        Assert.That(figures, Is.Not.Empty);
        return
        [
            .. figures.Select(figure => (figure, figure.Outcome.Name.Split('.')[0], figure.Outcome.Name.Split('.')[1])),
        ];
    }
}
