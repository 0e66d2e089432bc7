using static Emax.Models.Matching.FactorDecomposition;

namespace Emax.Models.Matching;

/// <summary>The sections and files that show factor decompositions.</summary>
internal static class FactorReport
{
    private const int DrawnFactors = 4;

    private static readonly string[] DrawnOutcomes = ["wage", "employment", "pi_ue"];

    public static Description Describe(MatchingModel model, IReadOnlyList<Decomposition> pairs, ParameterSet parameters)
    {
        FactorDecomposition[] gaps =
        [
            .. pairs.Select(pair => new FactorDecomposition(model, parameters, pair.From, pair.To)),
        ];
        var file = FactorFiles.Of("factors", ["experience"], gaps.SelectMany(FileRowsOf));
        return new([SectionOf(gaps, model.Vocabulary)], [.. gaps.SelectMany(ComparableFigures)]) { Files = [file] };
    }

    private static Section SectionOf(FactorDecomposition[] gaps, Vocabulary words) =>
        new("One factor at a time")
        {
            Findings = WageFinding(gaps[0], words["wage"]) is { } finding ? [finding] : [],
            Paragraphs =
            [
                "Each row gives the group one factor of the baseline, without calibrating again. "
                    + "Explained is the sum of the eight; unlike Shapley values it need not equal the total.",
            ],
            Tables = [.. gaps.Select((gap, i) => TableOf(gap, words) with { IsDetail = i > 0 })],
            Figures = [.. gaps.Select(gap => FigureOf(gap, words))],
        };

    /// <summary>Null where there is no wage gap.</summary>
    private static string? WageFinding(FactorDecomposition gap, Measure wage)
    {
        double? total = gap.Effect(Total, "wage");
        if (total is null or 0)
            return null;
        double? explained = gap.Effect(Explained, "wage");
        string largest = Factors.MaxBy(factor => gap.Effect(factor, "wage") / total)!;
        return $"Taken one at a time, as in the paper, the factors explain {wage.Cell(explained)} "
            + $"of the wage gap of {wage.Cell(total)} between {gap.From} and {gap.To}; "
            + $"{largest} alone explains {wage.Cell(gap.Effect(largest, "wage"))}.";
    }

    private static Table TableOf(FactorDecomposition gap, Vocabulary words)
    {
        Cell[] RowOf(string row) =>
            [row, .. OutcomeMeans.Headlines.Select(name => words[name].Cell(gap.Effect(row, name)))];

        var headings = OutcomeMeans.Headlines.Select(name => words.Heading(new(name, 0), difference: true));
        return new(
            $"factors_{gap.From}_{gap.To}",
            $"{gap.From} with one factor of {gap.To}",
            ["Factor", .. headings],
            [.. Rows.Select(RowOf)]
        );
    }

    private static Figure FigureOf(FactorDecomposition gap, Vocabulary words)
    {
        var largestFirst = Factors.OrderByDescending(factor => Math.Abs(gap.Effect(factor, "wage") ?? 0));
        string[] rows = [Total, .. largestFirst.Take(DrawnFactors)];
        var charts = DrawnOutcomes.Select(outcome => ChartOf(gap, rows, outcome, words[outcome]));
        return new(
            $"factors_{gap.From}_{gap.To}",
            $"{gap.From} with one factor of {gap.To}, by experience",
            [.. charts]
        )
        {
            Note = "The whole gap, and the four factors that move the wage most.",
        };
    }

    private static Chart ChartOf(FactorDecomposition gap, string[] rows, string outcome, Measure measure)
    {
        Series LineOf(string row)
        {
            var levels = Enumerable.Range(0, gap.Own.Ages);
            return Series.Through(row, levels.Select(e => ((double)e, measure.Factor * gap.Effect(row, outcome, e))));
        }

        return new(measure.Label, "Years of experience", $"Change {measure.DifferenceUnit}", [.. rows.Select(LineOf)]);
    }

    /// <summary>First the life-cycle means, with an empty cell for experience, and then each level of it.</summary>
    private static IEnumerable<Cell[]> FileRowsOf(FactorDecomposition gap)
    {
        int?[] levels = [null, .. Enumerable.Range(0, gap.Own.Ages)];
        return levels.SelectMany(experience => FactorFiles.RowsOf(gap, experience, [new(experience)]));
    }

    /// <summary>The effects, named as in a file of published results.</summary>
    private static IEnumerable<(string Case, string Group, Outcome Outcome)> ComparableFigures(FactorDecomposition gap)
    {
        foreach (string row in Rows)
        {
            foreach (string outcome in OutcomeMeans.Headlines)
                yield return ($"{row}, against {gap.To}", gap.From, new(new(outcome, 0), gap.Effect(row, outcome)));
        }
    }
}
