namespace Emax.Reports;

/// <summary>A model's moments, alone or beside data.</summary>
internal static class FitSection
{
    private const int MostCharts = 12,
        MostGroupsDrawn = 4;

    /// <summary>The main moments by period, for a run without data.</summary>
    public static Section Of(MomentSet moments, Vocabulary words, string title = "Model moments")
    {
        int[] periods = [.. moments.Select(moment => moment.Key.Period).Distinct().Order()];
        periods = [.. periods.Where((_, i) => i % ((periods.Length + 9) / 10) == 0)];
        var rows =
            from name in Drawn(moments, words)
            from series in moments.Where(moment => NameOf(moment) == name).GroupBy(moment => moment.Key.Group)
            select (Cell[])
                [
                    words[name].Heading,
                    series.Key,
                    .. periods.Select(period =>
                        words[name].Cell(series.FirstOrDefault(moment => moment.Key.Period == period)?.Value)
                    ),
                ];
        return new(title)
        {
            Tables =
            [
                new(
                    "moments",
                    periods is [0] ? title : $"{title} by {words.MomentPeriod}",
                    ["Moment", "Group", .. periods.Select(period => period == 0 ? "All" : $"{period}")],
                    [.. rows]
                ),
            ],
            Figures = Paths("moments", title, Drawn(moments, words), moments, [], words),
        };
    }

    public static Section Of(Fit fit, MomentSet moments, Vocabulary words, IHasMomentScales? scales, Basis basis)
    {
        string[] groups =
        [
            .. fit.Rows.Where(row => row.ChiSquare is not null).Select(row => row.Actual.Key.Group).Distinct(),
        ];
        FitRow[] judged = [.. fit.Rows.Where(row => row is { Se: > 0, Predicted: not null })];
        int inside = judged.Count(row =>
            Math.Abs(row.Actual.Value!.Value - row.Predicted!.Value) <= Diagnosis.Z95 * row.Se
        );
        string chiSquares =
            groups.Length == 0
                ? ""
                : $"; the chi-square is {Text.List(groups.Select(group => $"{Text.Number(fit.ChiSquare(group), "N1")} for {group}"))}";
        var details = new Table(
            $"fit{basis.Suffix}",
            $"Actual and predicted moments{basis.Phrase}",
            [
                "Group",
                "Variable",
                Capital(words.MomentPeriod),
                "Cell",
                "Actual",
                "Predicted",
                "Difference",
                "Chi-square",
            ],
            [
                .. fit.Rows.Select(row =>
                {
                    var (key, format) = (
                        row.Actual.Key,
                        row.Actual.IsShare ? "F3"
                        : Math.Abs(row.Actual.Value!.Value) >= 100 ? "N0"
                        : "G4"
                    );
                    return new Cell[]
                    {
                        key.Group,
                        key.Variable,
                        key.Period,
                        key.Cell,
                        new(row.Actual.Value, format),
                        new(row.Predicted, format),
                        new(row.Predicted - row.Actual.Value, format),
                        new(row.ChiSquare, "F1"),
                    };
                }),
            ]
        )
        {
            IsDetail = groups.Length > 0 || fit.Rows.Count > 60,
        }.WithoutEmptyColumns();
        var section = new Section($"Fit{basis.Phrase}")
        {
            Findings =
                judged.Length == 0
                    ? []
                    :
                    [
                        $"The model{basis.Phrase} lies within the 95% sampling band of {inside} of {judged.Length} data moments{chiSquares}.",
                    ],
            Figures = Paths(
                $"fit{basis.Suffix}",
                $"Actual and predicted paths{basis.Phrase}",
                Drawn(fit.Rows.Select(row => row.Actual), words),
                moments,
                fit.Rows,
                words
            ),
            Tables = groups.Length == 0 ? [details] : [ChiSquares(fit, words, basis), details],
        };
        if (scales is not { } scale || judged.Length > 0)
            return section;

        var misses = fit.Misses(scale)
            .Where(miss => miss.Size > 1)
            .Select(miss => (miss.Row.Actual.Key, Name: NameOf(miss.Row.Actual), miss.Row, miss.Size))
            .ToList();
        var table = new Table(
            $"misses{basis.Suffix}",
            $"Moments missed by more than their scale{basis.Phrase}",
            ["Group", "Moment", "Actual", "Predicted", "Miss, in scales"],
            [
                .. misses.Select(miss =>
                    new Cell[]
                    {
                        miss.Key.Group,
                        words.Heading(new(miss.Name, miss.Key.Period)),
                        words[miss.Name].Cell(miss.Row.Actual.Value),
                        words[miss.Name].Cell(miss.Row.Predicted),
                        double.IsFinite(miss.Size) ? new Cell(miss.Size, "F1") : "empty",
                    }
                ),
            ]
        )
        {
            Note = "The data has no errors, so moments are judged by settings.scales.",
        };
        return section with
        {
            Findings =
            [
                $"The model{basis.Phrase} is within one scale of {fit.Rows.Count - misses.Count} of {fit.Rows.Count} data moments.",
            ],
            Tables = [.. misses.Count == 0 ? [] : new[] { table }, details with { IsDetail = true }],
        };
    }

    public static string Capital(string words) =>
        words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];

    private static string NameOf(Moment moment) => $"{moment.Key.Variable}.{moment.Key.Cell}";

    private static string[] Drawn(IEnumerable<Moment> moments, Vocabulary words) =>
        [
            .. (
                words.DrawnMoments.Count > 0
                    ? words.DrawnMoments.Intersect(moments.Select(NameOf))
                    : moments.Select(NameOf).Distinct()
            ).Take(MostCharts),
        ];

    private static Table ChiSquares(Fit fit, Vocabulary words, Basis basis)
    {
        FitRow[] terms = [.. fit.Rows.Where(row => row.ChiSquare is not null)];
        int[] periods = [.. terms.Select(row => row.Actual.Key.Period).Distinct().Order()];
        periods = periods.Length is > 1 and <= 12 ? periods : [];
        static Cell Sum(IEnumerable<FitRow> rows) => new(rows.Any() ? rows.Sum(row => row.ChiSquare) : null, "F1");
        Cell[] Row(string group, string variable, IEnumerable<FitRow> rows) =>
            [
                group,
                variable,
                .. periods.Select(period => Sum(rows.Where(row => row.Actual.Key.Period == period))),
                Sum(rows),
            ];
        return new(
            $"chi_square{basis.Suffix}",
            $"Chi-square by variable and {words.MomentPeriod}{basis.Phrase}",
            ["Group", "Variable", .. periods.Select(period => $"{Capital(words.MomentPeriod)} {period}"), "Total"],
            [
                .. terms
                    .GroupBy(row => row.Actual.Key.Group)
                    .SelectMany(group =>
                        group
                            .GroupBy(row => row.Actual.Key.Variable, (variable, rows) => Row(group.Key, variable, rows))
                            .Append(Row(group.Key, "all", group))
                    ),
            ]
        );
    }

    private static Figure[] Paths(
        string name,
        string title,
        string[] drawn,
        MomentSet moments,
        IReadOnlyList<FitRow> data,
        Vocabulary words
    )
    {
        string[] groups = [.. moments.Select(moment => moment.Key.Group).Distinct().Take(MostGroupsDrawn)];
        Chart ChartOf(string moment)
        {
            double factor = words[moment].Factor;
            var model = moments
                .Where(row => groups.Contains(row.Key.Group) && NameOf(row) == moment)
                .GroupBy(
                    row => row.Key.Group,
                    (group, rows) =>
                        Series.Through(
                            data.Count > 0 ? $"{group}, model" : group,
                            rows.Select(row => ((double)row.Key.Period, row.Value * factor))
                        ) with
                        {
                            Family = group,
                        }
                );
            var actual = data.Where(row => groups.Contains(row.Actual.Key.Group) && NameOf(row.Actual) == moment)
                .GroupBy(
                    row => row.Actual.Key.Group,
                    (group, rows) =>
                        new Series(
                            $"{group}, data",
                            [
                                .. rows.Select(row =>
                                    Point.Around(
                                        row.Actual.Key.Period,
                                        row.Actual.Value!.Value * factor,
                                        row.Se * factor
                                    )
                                ),
                            ],
                            Mark.Points
                        )
                        {
                            Family = group,
                        }
                );
            return new(words[moment].Label, Capital(words.MomentPeriod), words[moment].Unit, [.. model, .. actual]);
        }

        bool hasPaths = moments.Select(moment => moment.Key.Period).Distinct().Skip(1).Any() && drawn.Length > 0;
        return hasPaths
            ?
            [
                new(name, title, [.. drawn.Select(ChartOf)])
                {
                    Note =
                        data.Count > 0
                            ? "Lines are the model; points are the data, with 95% sampling bands where it gives n or se."
                            : "",
                },
            ]
            : [];
    }
}
