namespace Emax.Reports;

/// <summary>A paper's printed figures beside ours.</summary>
internal static class PublishedSection
{
    private const int LongestOpen = 24;

    private const string Abridged =
        "The model, its data, its groups or its estimation differ from those for which the "
        + "file's stored conclusions and notes were written, so those are left out. The paper's figures are for the "
        + "paper's own model.";

    private static readonly double[] Limits = [0.05, 0.25];

    /// <summary><paramref name="other"/> is our model under another solver.</summary>
    public static Section Of(
        Publication paper,
        Func<PublishedFigure, double?> ours,
        (string Name, Func<PublishedFigure, double?> Find)? other,
        Vocabulary words
    )
    {
        Table TableOf(IGrouping<string, PublishedFigure> figures) =>
            new Table(
                $"published_{figures.Key.Split(':')[0]}",
                $"{paper.Source}, {figures.Key}",
                ["Case", "Group", "Type", "Outcome", "Data", "Paper", "Ours", "Difference", other?.Name ?? ""],
                [
                    .. figures.Select(figure =>
                    {
                        double? own = ours(figure);
                        var measure = figure.IsShareOfGap ? Measure.Share("") : words[figure.Outcome.Name];
                        string heading = figure.IsShareOfGap
                            ? $"{words[figure.Outcome.Name].Label}, {words.When(figure.Outcome.Period)} (% of gap)"
                            : words.Heading(figure.Outcome);
                        return (Cell[])
                            [
                                figure.Case,
                                figure.Group,
                                figure.Outcome.Type == OutcomeKey.AllTypes ? "" : figure.Outcome.Type,
                                heading,
                                .. new[]
                                {
                                    figure.Actual,
                                    figure.Value,
                                    own,
                                    own - figure.Value,
                                    other?.Find(figure),
                                }.Select(measure.Cell),
                            ];
                    }),
                ]
            )
            {
                IsDetail = figures.Count() > LongestOpen,
            }.WithoutEmptyColumns();

        var compared = paper
            .Figures.Select(figure => (Figure: figure, Ours: ours(figure)))
            .Where(pair => pair is { Ours: not null, Figure.Value: not null })
            .ToList();
        var summary = new Table(
            "published_summary",
            $"How far we are from {paper.Source}",
            [
                "Table",
                "Figures",
                "Ours within 5%",
                "within 25%",
                $"{other?.Name}: within 5%",
                $"{other?.Name}: within 25%",
            ],
            [
                .. compared.GroupBy(
                    pair => pair.Figure.Table,
                    (table, pairs) =>
                        (Cell[])
                            [
                                table,
                                pairs.Count(),
                                .. Limits.Select(limit =>
                                    (Cell)pairs.Count(pair => IsWithin(pair.Ours, pair.Figure, limit))
                                ),
                                .. Limits.Select(limit =>
                                    other is null
                                        ? default(Cell)
                                        : pairs.Count(pair =>
                                            other.Value.Find(pair.Figure) is { } value
                                            && IsWithin(value, pair.Figure, limit)
                                        )
                                ),
                            ]
                ),
            ]
        )
        {
            Note = "Relative to the printed figure. The report has every figure.",
        }.WithoutEmptyColumns();
        string whose = paper.IsAbridged ? "those of this changed run" : "ours";
        return new($"Beside {paper.Source}")
        {
            Findings =
            [
                .. paper.Findings,
                $"Of {compared.Count} figures printed in {paper.Source}, {whose} are within 5% of {compared.Count(pair => IsWithin(pair.Ours, pair.Figure, 0.05))} "
                    + $"and differ by over 25% from {compared.Count(pair => !IsWithin(pair.Ours, pair.Figure, 0.25))}.",
            ],
            Paragraphs =
            [
                "Ours are computed at the model file's parameters.",
                .. paper.Notes,
                .. paper.IsAbridged ? [Abridged] : Array.Empty<string>(),
            ],
            Tables = [summary, .. paper.Figures.GroupBy(figure => figure.Table).Select(TableOf)],
        };
    }

    private static bool IsWithin(double? ours, PublishedFigure figure, double limit) =>
        Math.Abs((ours - figure.Value)!.Value) <= limit * Math.Abs(figure.Value!.Value);
}
