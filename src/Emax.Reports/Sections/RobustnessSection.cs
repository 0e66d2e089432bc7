namespace Emax.Reports;

/// <summary>What a run found under one check, or why it found nothing.</summary>
internal sealed record RobustnessResult(RobustnessCheck Check, KeyFigure[] Figures, string[] Remarks)
{
    public KeyFigure? Find(string label) => Array.Find(Figures, figure => figure.Label == label);
}

/// <summary>A run's key figures under other assumptions, in one table.</summary>
internal sealed class RobustnessSection(KeyFigure[] baseline, IReadOnlyList<RobustnessResult> results)
{
    private const int RangesInFinding = 2;

    private const string Method =
        "Each column changes one fixed parameter or setting. Any free parameters are then estimated again, starting "
        + "from the run's estimates.";

    public Section Build()
    {
        var table = TableBuilder
            .Over(baseline)
            .Column("Finding", figure => figure.Heading)
            .Column("As given", figure => figure.Cell)
            .Column("Std. error", figure => figure.Measure.Cell(figure.Se));
        foreach (var result in results)
            table.Column(result.Check.Name, figure => result.Find(figure.Label)?.Cell ?? default);
        return new Section("Robustness")
        {
            Findings = [.. Findings()],
            FindingRank = FindingRanks.Gaps,
            Paragraphs = [Method, .. results.SelectMany(result => result.Remarks)],
            Tables = [table.Build("robustness", "The findings under other assumptions")],
        };
    }

    /// <summary>The file <c>robustness.csv</c>.</summary>
    public Table ToFile()
    {
        var rows =
            from result in results
            from figure in baseline
            select (result.Check, Given: figure, Found: result.Find(figure.Label));
        return TableBuilder
            .Over(rows)
            .Column("setting", row => row.Check.Key)
            .Column("value", row => row.Check.ValueCell)
            .Column("finding", row => row.Given.Label)
            .Column("baseline", row => row.Given.Value)
            .Column("result", row => row.Found?.Value)
            .BuildLazily("robustness");
    }

    /// <summary>The ranges of the first block's share in the first gaps; or without gaps, of the first effects.</summary>
    private IEnumerable<string> Findings()
    {
        var firstShares = baseline.Where((figure, i) => figure.IsShare && !baseline[i - 1].IsShare);
        var shown = baseline.Any(figure => figure.IsShare) ? firstShares : baseline;
        string[] ranges = [.. shown.Select(RangeOf).OfType<string>().Take(RangesInFinding)];
        int found = results.Count(result => shown.Any(figure => result.Find(figure.Label) is not null));
        if (ranges.Length > 0 && found > 0)
            yield return $"Under {Text.Count(found, "other assumption")}, {string.Join(", and ", ranges)}.";
    }

    private string? RangeOf(KeyFigure figure)
    {
        double[] values = [.. results.Select(result => result.Find(figure.Label)?.Value).OfType<double>()];
        if (figure.Value is null || values.Length == 0)
            return null;
        string Stated(double value) => figure.IsShare ? Text.Percent(value) : $"{figure.Measure.Cell(value)}";
        string name = (figure.Measure with { Label = figure.Label }).InSentence;
        return values.Length == 1
            ? $"the {name} is {Stated(values[0])}"
            : $"the {name} runs from {Stated(values.Min())} to {Stated(values.Max())}";
    }
}
