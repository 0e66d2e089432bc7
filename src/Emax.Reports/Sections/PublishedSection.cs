namespace Emax.Reports;

/// <summary>A paper's printed figures beside ours.</summary>
internal static class PublishedSection
{
    /// <summary>A table with more rows than this is folded away.</summary>
    private const int MostRowsShownOpen = 24;

    // Distances from a printed figure, as shares of it.
    private const double Close = 0.05;
    private const double Far = 0.25;

    private const string Abridged =
        "The model, its data, its groups or its estimation differ from those for which the "
        + "file's stored conclusions and notes were written, so those are left out. The paper's figures are for the "
        + "paper's own model.";

    /// <summary><paramref name="other"/> is our model under another solver.</summary>
    public static Section Of(
        Publication paper,
        Func<PublishedFigure, double?> ours,
        (string Name, Func<PublishedFigure, double?> Find)? other,
        Vocabulary words
    )
    {
        Comparison[] all =
        [
            .. paper.Figures.Select(figure => new Comparison(figure, ours(figure), other?.Find(figure))),
        ];
        Comparison[] comparable = [.. all.Where(row => row is { Ours: not null, Figure.Value: not null })];

        List<Table> tables = [Summary(paper, comparable, other?.Name)];
        foreach (var printed in all.GroupBy(row => row.Figure.Table))
            tables.Add(SideBySide(paper, printed, other?.Name, words));

        List<string> paragraphs = ["Ours are computed at the model file's parameters.", .. paper.Notes];
        if (paper.IsAbridged)
            paragraphs.Add(Abridged);

        return new Section($"Beside {paper.Source}")
        {
            Findings = [.. paper.Findings, Finding(paper, comparable)],
            Paragraphs = paragraphs,
            Tables = tables,
        };
    }

    private static string Finding(Publication paper, Comparison[] comparable)
    {
        string whose = paper.IsAbridged ? "those of this changed run" : "ours";
        int close = OursWithin(Close, comparable);
        int far = comparable.Length - OursWithin(Far, comparable);
        return $"Of {comparable.Length} figures printed in {paper.Source}, {whose} are within 5% of {close} "
            + $"and differ by over 25% from {far}.";
    }

    private static Table Summary(Publication paper, Comparison[] comparable, string? otherSolver)
    {
        Cell OthersWithin(double limit, IEnumerable<Comparison> rows) =>
            otherSolver is null ? default(Cell) : rows.Count(row => IsWithin(row.Other, row.Figure, limit));

        var table = TableBuilder
            .Over(comparable.GroupBy(row => row.Figure.Table))
            .Column("Table", rows => rows.Key)
            .Column("Figures", rows => rows.Count())
            .Column("Ours within 5%", rows => OursWithin(Close, rows))
            .Column("within 25%", rows => OursWithin(Far, rows))
            .Column($"{otherSolver}: within 5%", rows => OthersWithin(Close, rows))
            .Column($"{otherSolver}: within 25%", rows => OthersWithin(Far, rows))
            .Build("published_summary", $"How far we are from {paper.Source}")
            .WithoutEmptyColumns();
        return table with { Note = "Relative to the printed figure. The report has every figure." };
    }

    /// <summary>One of the paper's tables, whose name is such as "Table 5: its title".</summary>
    private static Table SideBySide(
        Publication paper,
        IGrouping<string, Comparison> printed,
        string? otherSolver,
        Vocabulary words
    )
    {
        Cell InUnitsOf(Comparison row, double? value) => MeasureOf(row.Figure, words).Cell(value);

        string number = printed.Key.Split(':')[0];
        var table = TableBuilder
            .Over(printed)
            .Column("Case", row => row.Figure.Case)
            .Column("Group", row => row.Figure.Group)
            .Column("Type", row => row.Figure.Outcome.Type == OutcomeKey.AllTypes ? "" : row.Figure.Outcome.Type)
            .Column("Outcome", row => HeadingOf(row.Figure, words))
            .Column("Data", row => InUnitsOf(row, row.Figure.Actual))
            .Column("Paper", row => InUnitsOf(row, row.Figure.Value))
            .Column("Ours", row => InUnitsOf(row, row.Ours))
            .Column("Difference", row => InUnitsOf(row, row.Ours - row.Figure.Value))
            .Column(otherSolver ?? "", row => InUnitsOf(row, row.Other))
            .Build($"published_{number}", $"{paper.Source}, {printed.Key}")
            .WithoutEmptyColumns();
        return table with { IsDetail = printed.Count() > MostRowsShownOpen };
    }

    private static Measure MeasureOf(PublishedFigure figure, Vocabulary words) =>
        figure.IsShareOfGap ? Measure.Share("") : words[figure.Outcome.Name];

    private static string HeadingOf(PublishedFigure figure, Vocabulary words) =>
        figure.IsShareOfGap
            ? $"{words[figure.Outcome.Name].Label}, {words.When(figure.Outcome.Period)} (% of gap)"
            : words.Heading(figure.Outcome);

    private static int OursWithin(double limit, IEnumerable<Comparison> rows) =>
        rows.Count(row => IsWithin(row.Ours, row.Figure, limit));

    private static bool IsWithin(double? computed, PublishedFigure figure, double limit)
    {
        double printed = figure.Value!.Value;
        return computed is { } value && Math.Abs(value - printed) <= limit * Math.Abs(printed);
    }

    /// <summary>A printed figure, with ours and that of any other solver.</summary>
    private sealed record Comparison(PublishedFigure Figure, double? Ours, double? Other);
}
