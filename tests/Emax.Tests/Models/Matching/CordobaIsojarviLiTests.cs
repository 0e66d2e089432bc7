using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The bundled example against an independent implementation, and against the paper's tables.</summary>
public class CordobaIsojarviLiTests
{
    private static readonly ModelFile Example = MatchingExample.File;
    private static readonly Dictionary<string, FactorDecomposition> GapsByGroup = Example.Decompositions.ToDictionary(
        pair => pair.From,
        pair => MatchingExample.Decompose(pair.From, pair.To)
    );

    [Test]
    public void The_example_has_the_reference_calibration()
    {
        foreach (string[] row in ReferenceRows("calibration", 800))
        {
            string group = row[0];
            string age = row[1];
            string[] paths =
            [
                "productivity",
                $"return_to_experience.{age}",
                $"matching_efficiency.{age}",
                $"search_effort.{age}",
            ];
            // The last age has no efficiency or effort.
            string[] theirs = [.. row[2..].Where(cell => cell.Length > 0)];
            var ours = paths.Take(theirs.Length).Select(path => (double?)Example.Model.Parameters[$"{group}.{path}"]);
            AssertSame(ours, theirs);
        }
    }

    [Test]
    public void The_example_has_the_reference_means()
    {
        foreach (string[] row in ReferenceRows("means", 20))
        {
            var solution = MatchingExample.Solve(row[0]);
            AssertSame(OutcomeMeans.Headlines.Select(solution.Mean), row[1..]);
        }
    }

    [Test]
    public void The_example_has_the_reference_decomposition()
    {
        foreach (var (i, row) in ReferenceRows("decomposition", 187).Index())
        {
            var gap = GapsByGroup[row[0]];
            string factor = FactorDecomposition.Rows[i % 11];
            AssertSame(OutcomeMeans.Headlines.Select(outcome => gap.Effect(factor, outcome)), row[3..]);
        }
    }

    /// <summary>
    /// The example's profiles were fitted to this table, so this holds the model to that fit, and is no replication.
    /// </summary>
    [TestCase("wage", 2e-3)]
    [TestCase("employment", 2e-4)]
    [TestCase("unemployment", 2e-4)]
    [TestCase("pi_ue", 2e-4)]
    [TestCase("pi_ne", 2e-4)]
    public void Table_1_means(string outcome, double tolerance)
    {
        var printed = Example.Paper.Figures.Where(figure => figure.Case == "" && figure.Outcome.Name == outcome);
        var misses = printed.Select(figure => MatchingExample.Solve(figure.Group).Mean(outcome) - figure.Value);
        Assert.That(misses.ToList(), Has.Count.EqualTo(20).And.All.Zero.Within(tolerance));
    }

    /// <summary>The tolerance is on the root mean squared miss of the 136 printed effects.</summary>
    [TestCase("wage", 0.11)]
    [TestCase("employment", 0.004)]
    [TestCase("pi_ue", 0.01)]
    public void Tables_2_to_7_single_factors(string outcome, double tolerance)
    {
        var misses = new List<double>();
        foreach (var figure in Example.Paper.Figures.Where(figure => figure.Outcome.Name == outcome))
        {
            // A case reads "factor, against baseline".
            string factor = figure.Case.Split(',')[0];
            if (!Workforce.Blocks.Contains(factor))
                continue;
            double? miss = GapsByGroup[figure.Group].Effect(factor, outcome) - figure.Value;
            misses.Add(miss.Value);
        }
        Assert.That(misses, Has.Count.EqualTo(136));
        Assert.That(Math.Sqrt(misses.Average(miss => miss * miss)), Is.LessThan(tolerance));
    }

    private static string[][] ReferenceRows(string name, int count)
    {
        var lines = File.ReadLines(Needs.Fixture($"matching-{name}.csv"));
        string[][] rows = [.. lines.Skip(1).Select(line => line.Split(','))];
        Assert.That(rows, Has.Length.EqualTo(count));
        return rows;
    }

    private static void AssertSame(IEnumerable<double?> ours, string[] theirs) =>
        Assert.That(ours, Is.EqualTo(theirs.Select(Scratch.Number)).Within(1e-6));
}
