using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>How often the bootstrap's intervals hold the truth, over many random extracts.</summary>
[Category("Study")]
public class MatchingCoverageStudy
{
    private const int People = 10_000;
    private const int Ages = 5;
    private const string Women = "white_female_skilled";
    private const string Men = "white_male_skilled";

    /// <summary>Neighbouring ages miss together, so a sample's intervals of one kind count as only this many.</summary>
    private const int IndependentPerSample = 4;

    /// <summary>The manual's figures are from 60, which take five minutes.</summary>
    private static readonly int Samples = TestContext.Parameters.Get("samples", 4);

    private readonly OrderedDictionary<string, List<bool>> hitsByKind = [];

    [Test]
    public void Intervals_of_95_percent_cover_that_much_within_three_errors()
    {
        CpsPopulation[] populations =
        [
            CpsPopulation.Solved(Women, Ages, 1, pensionYears: 0),
            CpsPopulation.Solved(Men, Ages, 0, pensionYears: 0),
        ];
        var truth = new MatchingModel(
            populations.SelectMany(group => group.Truth.Values(group.Name)),
            new() { PensionYears = 0 }
        );
        var moments = truth.Moments();
        var shapley = Decomposition.Of(truth, Women, Men);
        var factors = new FactorDecomposition(truth, truth.Parameters, Women, Men);

        for (int seed = 1; seed <= Samples; seed++)
        {
            using var scratch = new Scratch();
            CpsRecord.Write(scratch["cps.csv"], new CpsSample(populations, seed).Draw(People));
            string options = $"--set data.ages=[25,{24 + Ages}] --group {Women} --group {Men} --seed {seed}";
            var exit = scratch.Emax(
                $"estimate ipums-cps --data ~/cps.csv {options} --set settings.pension_years=0 --threads 1 --out ~"
            );
            if (exit.Error.Contains("had no calibration", StringComparison.Ordinal))
                TestContext.Out.WriteLine($"Sample {seed} had replicates without a calibration.");

            foreach (var row in scratch.Rows("estimates.csv").Where(row => row["status"] == "identified"))
                Count(row["parameter"].Split('.')[1], row, truth.Parameters[row["parameter"]]);
            foreach (var row in scratch.Rows("moment_intervals.csv").Where(row => row["value"].Length > 0))
                Count(
                    "profiles",
                    row,
                    moments[row["group"], row["variable"], (int)Scratch.Number(row["period"]), row["cell"]]
                );
            foreach (
                var row in scratch
                    .Rows("decomposition.csv")
                    .Where(row => row["period"] == "0" && OutcomeMeans.Headlines.Contains(row["outcome"]))
            )
                Count("Shapley values", row, shapley[row["outcome"], 0][row["block"]].Amount);
            foreach (var row in scratch.Rows("factor_intervals.csv").Where(row => row["experience"].Length == 0))
                Count("single factors", row, factors.Effect(row["factor"], row["outcome"]).Value);
        }

        var coverage = hitsByKind.ToDictionary(kind => kind.Key, kind => kind.Value.Average(hit => hit ? 1.0 : 0));
        foreach (var (kind, share) in coverage)
            TestContext.Out.WriteLine($"{kind}: {share:P1} of {hitsByKind[kind].Count}");
        double error = Math.Sqrt(0.95 * 0.05 / (IndependentPerSample * Samples));
        Assert.That(coverage.Values, Is.All.GreaterThan(0.95 - 3 * error));
    }

    private void Count(string kind, Dictionary<string, string> row, double truth)
    {
        hitsByKind.TryAdd(kind, []);
        hitsByKind[kind].Add(Scratch.Number(row["lower"]) <= truth && truth <= Scratch.Number(row["upper"]));
    }
}
