using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>
/// The paper's tables, and an independent simulation of the model, from the SIPP starting distribution.
/// </summary>
public class GarciaPerezRendonTests
{
    private const string Refit = "hs_0-1_refit";
    private const string Replication = "solver.mode=replication";

    /// <summary>The example's experiments but the last, which is Table 9's.</summary>
    private const int ExperimentsOfTable4 = 6;

    private static readonly Lazy<MomentSet> EqualMarkets = new(() =>
        MomentsOf(Load(Replication, "*.equal_markets=1").FromSipp(Group, Group))
    );

    private static readonly Reference[] IndependentSimulation =
    [
        new(Group, "replication", [0.85, 3.60, 21.55, 74.00], [4.63, 22.56], 14.62, 0.65, [1595, 1152], 71_600),
        new(Group, "converged", [1.08, 6.60, 20.98, 71.33], [8.47, 22.73], 9.68, 0.91, [1640, 1152], 58_200),
        new(Refit, "converged", [0.87, 4.39, 20.37, 74.37], [5.58, 21.50], 15.43, 0.88, [1592, 1067], 58_100),
    ];

    [Test]
    public void Moments_are_those_of_the_independent_simulation([Values(0, 1, 2)] int row, [Values] bool simulated)
    {
        var expected = IndependentSimulation[row];
        string group = expected.Group;
        string mode = $"solver.mode={expected.Mode}";
        var model = simulated ? Load(mode, "solver.copies=1") : Load(mode);
        var moments = MomentsOf(model.FromSipp(group, Group), group);

        double[] nonemployment = WhereSpouseWorks(moments, "nonemployment", group);
        Assert.That(InPercent(StatusShares(moments, group)), Is.EqualTo(expected.Statuses).Within(0.5));
        Assert.That(InPercent(nonemployment), Is.EqualTo(expected.Nonemployment).Within(0.5));
        Assert.That(100 * moments[group, "from_ue", 0, "ee"], Is.EqualTo(expected.HeFindsWork).Within(0.5));
        Assert.That(100 * moments[group, "from_ee", 0, "ue"], Is.EqualTo(expected.HeLeavesWork).Within(0.1));
        Assert.That(WhereSpouseWorks(moments, "wage", group), Is.EqualTo(expected.Wages).Within(1.5).Percent);
        Assert.That(moments[group, "wealth", 0, "ee"], Is.EqualTo(expected.Wealth).Within(3).Percent);
    }

    /// <summary>The expected changes are his and hers under each experiment, in points.</summary>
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
        var effects = EffectsOfTable4(file, group).Rows.Where(row => IsNonemployment(row.Outcome)).ToList();
        var overall = effects.Where(row => row.Outcome.Type == OutcomeKey.AllTypes);
        Assert.That(overall.Select(row => 100 * row.Change), Is.EqualTo(expected).Within(0.3));

        // The added worker effect holds overall and in each of the three types.
        var ofHisLayoffs = effects.Where(row => row.Experiment == file.Experiments[0].Name);
        var onWives = ofHisLayoffs.Where(row => row.Outcome.Name == "nonemployment_wife");
        Assert.That(onWives.Select(row => row.Change).ToList(), Has.Count.EqualTo(4).And.All.Negative);
    }

    /// <summary>
    /// Within 0.35 points, but for the fall in wives' nonemployment under his transfers, which no mode gives.
    /// </summary>
    [Test]
    public void Table_4_changes_in_nonemployment_are_near_the_replication_mode_but_for_one()
    {
        var file = ModelFile.Load(Example, [Replication]);
        var effects = EffectsOfTable4(file, Group).Rows;

        double MissInPoints(PublishedFigure figure)
        {
            var ofExperiment = effects.Where(row => PublishedFigure.EffectOf + row.Experiment == figure.Case);
            var ours = ofExperiment.Single(row => row.Outcome == figure.Outcome);
            return 100 * (ours.Change - figure.Value).Value;
        }

        var printed = file.Paper.Figures.Where(figure => IsIn("Table 4", figure) && IsNonemployment(figure.Outcome));
        var misses = printed.ToDictionary(figure => (figure.Case, figure.Outcome.Name), MissInPoints);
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
        Assert.That(WhereSpouseWorks(moments, "nonemployment"), Is.EqualTo(new[] { 0.0407, 0.0527 }).Within(0.005));
        Assert.That(WhereSpouseWorks(moments, "wage"), Is.EqualTo(new[] { 1603, 1612 }).Within(2).Percent);
    }

    [Test]
    public void Equal_labor_markets_are_as_in_the_independent_simulation()
    {
        var moments = EqualMarkets.Value;
        double[] nonemployment = WhereSpouseWorks(moments, "nonemployment");
        Assert.That(InPercent(nonemployment), Is.EqualTo(new[] { 3.96, 4.89 }).Within(0.3));
        Assert.That(WhereSpouseWorks(moments, "wage"), Is.EqualTo(new[] { 1624, 1633 }).Within(1.5).Percent);
    }

    [Test]
    public void Tables_E1_and_E2_are_near_the_replication_mode_and_the_data_near_the_refit()
    {
        var replication = MomentsOf(Load(Replication).FromSipp(Group, Group));
        var refit = MomentsOf(Load().FromSipp(Refit, Group), Refit);
        foreach (var (figure, variable, cell) in PrintedMoments("Table E2"))
        {
            double tolerance = variable == "from_uu" ? 0.015 : 0.004;
            double ours = replication[Group, variable, 0, cell];
            Assert.That(ours, Is.EqualTo(figure.Value).Within(tolerance), $"{figure}");
            Assert.That(refit[Refit, variable, 0, cell], Is.EqualTo(figure.Actual).Within(0.025), $"{figure}");
        }

        var thickRows = PrintedMoments("Table E1").FindAll(row => row.Cell is not ("2500-3500" or "3500-10000"));
        Assert.That(thickRows, Is.Not.Empty);
        foreach (var (figure, variable, cell) in thickRows)
        {
            bool isWage = figure.Value > 1;
            double tolerance = isWage ? 0.12 * figure.Value.Value : 0.025;
            double ours = replication[Group, variable, 0, cell];
            Assert.That(ours, Is.EqualTo(figure.Value).Within(tolerance), $"{figure}");
        }
    }

    [Test]
    public void Table_9_status_shares_of_the_other_samples(
        [Values("hs_2plus", "college_0-1", "college_2plus")] string sample
    )
    {
        var moments = MomentsOf(Load(Replication).FromSipp(sample, sample), sample);
        var baseline = PrintedFor(sample).Where(figure => figure.Case == "");
        var shares = baseline.Where(figure => figure.Outcome.Name.StartsWith("share_", StringComparison.Ordinal));
        Assert.That(StatusShares(moments, sample), Is.EqualTo(shares.Select(figure => figure.Value)).Within(0.02));
    }

    private static Effects EffectsOfTable4(ModelFile file, string group)
    {
        var model = ((FamilySearchModel)file.Model).FromSipp(group, Group);
        return Effects.Of(model, file.Experiments.Take(ExperimentsOfTable4));
    }

    private static double[] StatusShares(MomentSet moments, string group) =>
        Array.ConvertAll(JointStatuses.Names, status => moments[group, "status", 0, status]);

    /// <summary>His and then hers.</summary>
    private static double[] WhereSpouseWorks(MomentSet moments, string variable, string group = Group) =>
        Array.ConvertAll(Spouses.Both, spouse => moments[group, $"{variable}_{spouse.Name()}", 0, "employed"]);

    private static double[] InPercent(double[] shares) => Array.ConvertAll(shares, share => 100 * share);

    private static bool IsNonemployment(OutcomeKey outcome) =>
        outcome.Name.StartsWith("nonemployment", StringComparison.Ordinal);

    private static bool IsIn(string table, PublishedFigure figure) =>
        figure.Table.StartsWith(table, StringComparison.Ordinal);

    private static IEnumerable<PublishedFigure> PrintedFor(string group) =>
        ModelFile.Load(Example).Paper.Figures.Where(figure => figure.Group == group);

    private static List<(PublishedFigure Figure, string Variable, string Cell)> PrintedMoments(string table)
    {
        var moments = new List<(PublishedFigure, string, string)>();
        foreach (var figure in PrintedFor(Group).Where(figure => IsIn(table, figure)))
        {
            string[] name = figure.Outcome.Name.Split('.');
            moments.Add((figure, name[0], name[1]));
        }
        Assert.That(moments, Is.Not.Empty);
        return moments;
    }

    /// <summary>Shares and rates are in percent. All but the statuses are of people whose spouse works.</summary>
    private sealed record Reference(
        string Group,
        string Mode,
        double[] Statuses,
        double[] Nonemployment,
        double HeFindsWork,
        double HeLeavesWork,
        double[] Wages,
        double Wealth
    );
}
