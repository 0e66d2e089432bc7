using static Emax.Models.Matching.FactorDecomposition;

namespace Emax.Models.Matching;

/// <summary>The sections and files that show factor decompositions.</summary>
internal static class FactorReport
{
    private const int DrawnFactors = 4;

    private static readonly string[] DrawnOutcomes = ["wage", "employment", "pi_ue"];

    public static Description Describe(
        MatchingModel model,
        IReadOnlyList<Decomposition> pairs,
        ParameterSet parameters,
        ParameterDraws? draws,
        RunOptions run
    )
    {
        FactorDecomposition[] gaps =
        [
            .. pairs.Select(pair => new FactorDecomposition(model, parameters, pair.From, pair.To, draws, run)),
        ];
        List<Table> files = [FactorFiles.Of("factors", ["experience"], gaps.SelectMany(FileRowsOf))];
        if (draws is not null)
            files.Add(FactorIntervals.ToFile(gaps.Select(gap => gap.Intervals!)));
        return new([SectionOf(gaps, model.Vocabulary)], [.. gaps.SelectMany(ComparableFigures)]) { Files = files };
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
            Tables =
            [
                .. gaps.SelectMany((gap, i) => TablesOf(gap, words).Select(table => table with { IsDetail = i > 0 })),
            ],
            Figures = [.. gaps.Select(gap => FigureOf(gap, words))],
        };

    /// <summary>Null where there is no wage gap.</summary>
    private static string? WageFinding(FactorDecomposition gap, Measure wage)
    {
        double? total = gap.Effect(Total, "wage");
        if (total is null || Gap.IsRoundingOf(total.Value, gap.Own.Mean("wage") ?? 0))
            return null;
        double? explained = gap.Effect(Explained, "wage");
        string largest = Factors.MaxBy(factor => gap.Effect(factor, "wage") / total)!;
        string interval = RangeOf(gap.Intervals?.Of(largest, "wage"), wage) is { } range
            ? $" (95% interval {range})"
            : "";
        return $"Taken one at a time, as in the paper, the factors explain {wage.Cell(explained)} "
            + $"of the wage gap of {wage.Cell(total)} between {gap.From} and {gap.To}; "
            + $"{largest} alone explains {wage.Cell(gap.Effect(largest, "wage"))}{interval}.";
    }

    private static string? RangeOf(PercentileInterval? interval, Measure measure) =>
        interval is { } ends ? $"{measure.Cell(ends.Lower)} to {measure.Cell(ends.Upper)}" : null;

    /// <summary>The effects on life-cycle means, and their intervals if there are any.</summary>
    private static IEnumerable<Table> TablesOf(FactorDecomposition gap, Vocabulary words)
    {
        var headings = OutcomeMeans.Headlines.Select(name => words.Heading(new(name, 0), difference: true));
        Table TableOf(string name, string title, Func<string, string, Cell> cellOf)
        {
            Cell[] RowOf(string row) => [row, .. OutcomeMeans.Headlines.Select(outcome => cellOf(row, outcome))];
            return new($"{name}_{gap.From}_{gap.To}", title, ["Factor", .. headings], [.. Rows.Select(RowOf)]);
        }

        string title = $"{gap.From} with one factor of {gap.To}";
        yield return TableOf("factors", title, (row, outcome) => words[outcome].Cell(gap.Effect(row, outcome)));
        if (gap.Intervals is not { } intervals)
            yield break;
        yield return TableOf("factor_intervals", $"{title}: 95% intervals", (row, outcome) =>
            RangeOf(intervals.Of(row, outcome), words[outcome])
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
            Note = "The whole gap, and the four factors that move the wage most. Any bands are 95% intervals.",
        };
    }

    private static Chart ChartOf(FactorDecomposition gap, string[] rows, string outcome, Measure measure)
    {
        Point? PointAt(string row, int e)
        {
            if (gap.Effect(row, outcome, e) is not { } effect)
                return null;
            var interval = gap.Intervals?.Of(row, outcome, e);
            return new(e, measure.Factor * effect, measure.Factor * interval?.Lower, measure.Factor * interval?.Upper);
        }

        Series LineOf(string row) =>
            new(row, [.. Enumerable.Range(0, gap.Own.Ages).Select(e => PointAt(row, e)).OfType<Point>()]);

        return new(measure.Label, "Years of experience", $"Change {measure.DifferenceUnit}", [.. rows.Select(LineOf)]);
    }

    /// <summary>First the life-cycle means, with an empty cell for experience, and then each level of it.</summary>
    private static IEnumerable<Cell[]> FileRowsOf(FactorDecomposition gap) =>
        gap.Levels.SelectMany(experience => FactorFiles.RowsOf(gap, experience, [new(experience)]));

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
