namespace Emax.Reports;

/// <summary>What accounts for the gaps between two groups.</summary>
internal static class DecompositionSection
{
    private const int MostGaps = 12,
        MostFindings = 3;

    private const string SharesNote =
        "Each block's Shapley share of the gap. Shares sum to 100; a negative one works against the gap.";

    private const string PairingNote =
        "Pairing is which variants go together in a type, apart from what the variants are and how common each is.";

    public static Section Of(Decomposition result, Vocabulary words, Basis basis)
    {
        Gap[] gaps =
        [
            .. words.Headlines.Count == 0
                ? result.Gaps.Take(MostGaps)
                : words.Headlines.SelectMany(key => result.Gaps.Where(gap => gap.Outcome == key)),
        ];
        string name = $"decomposition_{result.From}_{result.To}{basis.Suffix}",
            title = $"What accounts for the gaps between {result.From} and {result.To}{basis.Phrase}";
        string[] blocks = [.. gaps.Take(1).SelectMany(gap => gap.Contributions.Select(part => part.Block))];
        var shares = new Table(
            name,
            title,
            ["Outcome", result.From, result.To, "Gap", .. blocks.Select(block => $"{block} (%)")],
            [
                .. gaps.Select(gap =>
                    (Cell[])
                        [
                            words.Heading(gap.Outcome),
                            .. new[] { gap.From, gap.To, gap.Size }.Select(value =>
                                words[gap.Outcome.Name].Cell(value)
                            ),
                            .. gap.Contributions.Select(part => new Cell(100 * part.Share, "F1")),
                        ]
                ),
            ]
        )
        {
            Note = blocks.Contains(Decomposition.Pairing) ? $"{SharesNote} {PairingNote}" : SharesNote,
        };
        var amounts = new Table(
            $"{name}_ranges",
            $"Contributions, with their range over orders{basis.Phrase}",
            ["Outcome", "Block", "Contribution", "Least", "Most", "Swapped first", "95% from", "to"],
            [
                .. from gap in gaps
                from part in gap.Contributions
                let figures = new[]
                {
                    part.Amount,
                    part.Least,
                    part.Most,
                    part.Alone,
                    part.Amount - Diagnosis.Z95 * part.Se,
                    part.Amount + Diagnosis.Z95 * part.Se,
                }
                select (Cell[])
                    [words.Heading(gap.Outcome), part.Block, .. figures.Select(words[gap.Outcome.Name].Cell)],
            ]
        )
        {
            IsDetail = true,
        }.WithoutEmptyColumns();
        Chart[] charts =
        [
            .. gaps.Select(gap => gap.Outcome.Name)
                .Distinct()
                .Select(outcome => ChartOf(result, outcome, words))
                .Where(chart => chart.Series[0].Points.Count > 1),
        ];
        return new(title)
        {
            Findings =
            [
                .. gaps.Where(gap => gap.Size != 0)
                    .GroupBy(gap => gap.Outcome.Name)
                    .Take(basis == Basis.Estimated ? 1 : MostFindings)
                    .Select(same => Finding(result, [.. same], words, basis)),
            ],
            FindingRank = basis == Basis.Estimated ? 1 : 0,
            Tables = [shares, amounts],
            Figures =
                charts.Length == 0
                    ? []
                    :
                    [
                        new(name, title, charts)
                        {
                            Note =
                                $"The gap is {result.To} less {result.From}, and the blocks' contributions sum to it. Any bands are 95% intervals.",
                        },
                    ],
        };
    }

    private static string Finding(Decomposition result, Gap[] gaps, Vocabulary words, Basis basis)
    {
        var measure = words[gaps[0].Outcome.Name];
        string Clause(Gap gap)
        {
            var largest = gap.Contributions.MaxBy(part => part.Share)!;
            string cause = largest.Block == Decomposition.Pairing ? "pairing of variants" : $"{largest.Block} block";
            return $"{measure.Difference(Math.Abs(gap.Size))} {(gap.Size > 0 ? "lower" : "higher")}{words.During(gap.Outcome.Period)}, "
                + $"where the {cause} accounts for {Text.Percent(largest.Share!.Value)} of the gap";
        }

        return $"In the model{basis.Phrase}, {char.ToLowerInvariant(measure.Label[0])}{measure.Label[1..]} of {result.From} against {result.To} is {string.Join("; and ", gaps.Take(2).Select(Clause))}.";
    }

    private static Chart ChartOf(Decomposition result, string outcome, Vocabulary words)
    {
        Gap[] path = [.. result.Gaps.Where(gap => gap.Outcome.Name == outcome && gap.Outcome.Period != 0)];
        double factor = words[outcome].Factor;
        return new(
            words[outcome].Label,
            FitSection.Capital(words.OutcomePeriod),
            words[outcome].DifferenceUnit,
            [
                new("whole gap", [.. path.Select(gap => new Point(gap.Outcome.Period, factor * gap.Size))]),
                .. path.SelectMany(gap =>
                        gap.Contributions.Select(part =>
                            (part.Block, At: Point.Around(gap.Outcome.Period, factor * part.Amount, factor * part.Se))
                        )
                    )
                    .GroupBy(
                        pair => pair.Block,
                        (block, pairs) => new Series(block, [.. pairs.Select(pair => pair.At)])
                    ),
            ]
        );
    }
}
