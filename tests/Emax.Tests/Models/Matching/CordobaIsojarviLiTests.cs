using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The bundled example against an independent implementation, and against the paper's tables.</summary>
public class CordobaIsojarviLiTests
{
    private static readonly ModelFile Example = ModelFile.Load("cordoba-isojarvi-li");
    private static readonly MatchingModel Model = (MatchingModel)Example.Model;
    private static readonly Dictionary<string, FactorDecomposition> Factors = Example.Decompositions.ToDictionary(
        pair => pair.From,
        pair => new FactorDecomposition(Model, Model.Parameters, pair.From, pair.To)
    );

    [Test]
    public void The_example_has_the_reference_values()
    {
        static string[][] Rows(string name, int count)
        {
            string[][] rows =
            [
                .. File.ReadLines(Needs.Fixture($"matching-{name}.csv")).Skip(1).Select(line => line.Split(',')),
            ];
            Assert.That(rows, Has.Length.EqualTo(count));
            return rows;
        }

        static void Same(IEnumerable<double?> ours, string[] theirs) =>
            Assert.That(ours, Is.EqualTo(theirs.Select(Scratch.Number)).Within(1e-6));
        foreach (string[] row in Rows("calibration", 800))
        {
            string[] paths =

                [
                    "productivity",
                    $"return_to_experience.{row[1]}",
                    $"matching_efficiency.{row[1]}",
                    $"search_effort.{row[1]}",
                ],
                given = [.. row[2..].Where(cell => cell.Length > 0)];
            Same(paths.Take(given.Length).Select(path => (double?)Model.Parameters[$"{row[0]}.{path}"]), given);
        }
        foreach (string[] row in Rows("means", 20))
            Same(MatchingSolution.Headlines.Select(Model.Solve(new(Model.Parameters, row[0])).Mean), row[1..]);
        foreach (var (i, row) in Rows("decomposition", 187).Index())
            Same(
                MatchingSolution.Headlines.Select(name =>
                    Factors[row[0]].Effect(FactorDecomposition.Rows[i % 11], name)
                ),
                row[3..]
            );
    }

    /// <summary>The example's profiles were fitted to this table, so this holds the model to that fit, and is no replication.</summary>
    [TestCase("wage", 2e-3)]
    [TestCase("employment", 2e-4)]
    [TestCase("unemployment", 2e-4)]
    [TestCase("pi_ue", 2e-4)]
    [TestCase("pi_ne", 2e-4)]
    public void Table_1_means(string outcome, double tolerance) =>
        Assert.That(
            Example
                .Paper.Figures.Where(figure => figure.Case == "" && figure.Outcome.Name == outcome)
                .Select(figure => Model.Solve(new(Model.Parameters, figure.Group)).Mean(outcome) - figure.Value)
                .ToList(),
            Has.Count.EqualTo(20).And.All.Zero.Within(tolerance)
        );

    /// <summary>The tolerance is on the root mean squared miss of the 136 printed effects.</summary>
    [TestCase("wage", 0.11)]
    [TestCase("employment", 0.004)]
    [TestCase("pi_ue", 0.01)]
    public void Tables_2_to_7_single_factors(string outcome, double tolerance)
    {
        double[] misses =
        [
            .. Example
                .Paper.Figures.Where(figure =>
                    figure.Outcome.Name == outcome && Workforce.Blocks.Contains(figure.Case.Split(',')[0])
                )
                .Select(figure =>
                    (Factors[figure.Group].Effect(figure.Case.Split(',')[0], outcome) - figure.Value).Value
                ),
        ];
        Assert.That(misses, Has.Length.EqualTo(136));
        Assert.That(Math.Sqrt(misses.Average(miss => miss * miss)), Is.LessThan(tolerance));
    }
}
