namespace Emax.Reports;

/// <summary>The effects of policy experiments.</summary>
internal static class ExperimentSection
{
    private const int MostColumns = 7,
        ChartsPerExperiment = 3;

    public static Section Of(Effects effects, Vocabulary words, Basis basis)
    {
        Effect[] whole = [.. effects.Rows.Where(row => row.Outcome.Type == OutcomeKey.AllTypes)];
        OutcomeKey[] columns =
        [
            .. (
                words.PolicyHeadlines.Count > 0 ? words.PolicyHeadlines : whole.Select(row => row.Outcome).Distinct()
            ).Take(MostColumns),
        ];
        var cases = whole.GroupBy(row => (Name: Label(row), row.Group)).ToList();
        var summary = new Table(
            $"experiments{basis.Suffix}",
            $"Effects of the experiments{basis.Phrase}",
            ["Experiment", "Group", .. columns.Select(key => words.Heading(key, difference: true))],
            [
                .. cases.Select(rows =>
                    (Cell[])
                        [
                            rows.Key.Name,
                            rows.Key.Group,
                            .. columns.Select(key =>
                                words[key.Name].Cell(rows.FirstOrDefault(row => row.Outcome == key)?.Change)
                            ),
                        ]
                ),
            ]
        )
        {
            Note = "Changes from each group's baseline. An empty cell cannot be compared with it.",
        };
        var shown = words.Headlines.Union(columns).ToHashSet();
        var levels = new Table(
            $"experiments_levels{basis.Suffix}",
            $"Levels and intervals{basis.Phrase}",
            ["Experiment", "Group", "Outcome", "Baseline", "Experiment's", "Effect", "95% from", "to"],
            [
                .. whole
                    .Where(row =>
                        shown.Contains(row.Outcome)
                        || (row.Outcome.Period == 0 && words.Measures.ContainsKey(row.Outcome.Name))
                    )
                    .Select(row =>
                        (Cell[])
                            [
                                Label(row),
                                row.Group,
                                words.Heading(row.Outcome),
                                .. new[] { row.Baseline, row.Value, row.Change, row.Lower, row.Upper }.Select(
                                    words[row.Outcome.Name].Cell
                                ),
                            ]
                    ),
            ]
        )
        {
            IsDetail = true,
        }.WithoutEmptyColumns();

        var policies = whole.GroupBy(row => row.Experiment).Where(rows => !effects.Swaps.Contains(rows.Key)).ToList();
        return new($"Experiments{basis.Phrase}")
        {
            Findings =
                basis == Basis.Estimated
                    ? []
                    :
                    [
                        .. policies
                            .Where(rows => rows.First().Amounts.Count == 0)
                            .Take(1)
                            .SelectMany(rows => Finding([.. rows], columns, words, basis)),
                    ],
            Tables = [summary, levels],
            Figures =
            [
                .. policies
                    .Select(rows => FigureOf([.. rows], columns, words, basis))
                    .Where(figure => figure.Charts.Count > 0),
            ],
        };
    }

    private static string Label(Effect row) =>
        row.Amounts.Count == 0
            ? row.Experiment
            : $"{row.Experiment} ({string.Join(", ", row.Amounts.Select(amount => Text.Number(amount)))})";

    private static IEnumerable<string> Finding(Effect[] rows, OutcomeKey[] columns, Vocabulary words, Basis basis)
    {
        string[] clauses =
        [
            .. columns
                .Take(2)
                .Select(key => rows.Where(row => row.Outcome == key && row.Change is not null).ToList())
                .Where(same => same.Count > 0)
                .Select(same =>
                    $"{words[same[0].Outcome.Name].Label.ToLowerInvariant()}{words.During(same[0].Outcome.Period)} by "
                    + Text.List(
                        same.Select(row =>
                            $"{(row.Change < 0 ? "-" : "+")}{words[row.Outcome.Name].Difference(Math.Abs(row.Change!.Value))} for {row.Group}"
                        ),
                        3
                    )
                ),
        ];
        return clauses.Length == 0
            ? []
            : [$"The experiment \"{rows[0].Experiment}\"{basis.Phrase} changes {string.Join(", and ", clauses)}."];
    }

    /// <summary>Effects over time, or for a sweep over its first amount.</summary>
    private static Figure FigureOf(Effect[] rows, OutcomeKey[] columns, Vocabulary words, Basis basis)
    {
        bool sweep = rows[0].Amounts.Count > 0;
        Chart ChartOf(OutcomeKey key)
        {
            var measure = words[key.Name];
            var lines = rows.Where(row =>
                    row.Change is not null
                    && (sweep ? row.Outcome == key : row.Outcome.Name == key.Name && row.Outcome.Period != 0)
                )
                .GroupBy(
                    row => row.Amounts.Count > 1 ? $"{row.Group}, {Text.Number(row.Amounts[1])}" : row.Group,
                    (name, line) =>
                        new Series(
                            name,
                            [
                                .. line.Select(row =>
                                        Point.Around(
                                            sweep ? row.Amounts[0] : row.Outcome.Period,
                                            measure.Factor * row.Change!.Value,
                                            measure.Factor * row.Se
                                        )
                                    )
                                    .OrderBy(point => point.X),
                            ]
                        )
                        {
                            Family = line.First().Group,
                        }
                );
            return sweep
                ? new(
                    $"{measure.Label} {words.When(key.Period)}",
                    "Amount swept",
                    $"Change, {measure.DifferenceUnit}",
                    [.. lines]
                )
                : new(
                    measure.Label,
                    FitSection.Capital(words.OutcomePeriod),
                    $"Change, {measure.DifferenceUnit}",
                    [.. lines]
                );
        }

        var charts = columns
            .DistinctBy(key => key.Name)
            .Select(ChartOf)
            .Where(chart => chart.Series.Any(line => line.Points.Count > 1))
            .Take(ChartsPerExperiment);
        return new(
            $"experiment_{rows[0].Experiment}{basis.Suffix}",
            $"Effects of \"{rows[0].Experiment}\"{basis.Phrase}",
            [.. charts]
        )
        {
            Note = rows.Any(row => row.Se is not null) ? "Bands are 95% intervals." : "",
        };
    }
}
