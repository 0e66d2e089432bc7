namespace Emax.Reports;

/// <summary>A number that a report's findings rest on, for checks of how far it moves.</summary>
/// <param name="Label">What it is, which also tells it from the others.</param>
/// <param name="Measure">Its unit.</param>
/// <param name="Value">Null for a share of a gap near zero.</param>
/// <param name="Se">Its standard error, if it has one.</param>
internal sealed record KeyFigure(string Label, Measure Measure, double? Value, double? Se)
{
    private const int OutcomesPerExperiment = 3;

    private static readonly Measure ShareOfGap = Measure.Share("Share") with { IsChange = true };

    public bool IsShare => ReferenceEquals(Measure, ShareOfGap);

    public string Heading => (Measure with { Label = Label, Unit = Measure.DifferenceUnit }).Heading;

    public Cell Cell => Measure.Cell(Value);

    /// <summary>The latest gap in each main outcome with its shares, and then the main effects of the experiments.</summary>
    public static KeyFigure[] Of(
        IReadOnlyList<Decomposition> decompositions,
        Effects effects,
        Vocabulary words,
        Evidence evidence
    )
    {
        var ofGaps = decompositions.SelectMany(result => OfGaps(result, decompositions.Count > 1, words, evidence));
        return [.. ofGaps.Concat(OfEffects(effects, words, evidence)).DistinctBy(figure => figure.Label)];
    }

    private static IEnumerable<KeyFigure> OfGaps(
        Decomposition result,
        bool namesGroups,
        Vocabulary words,
        Evidence evidence
    )
    {
        var byOutcome = DecompositionSection.HeadlineGaps(result, words, evidence).GroupBy(gap => gap.Outcome.Name);
        foreach (var gap in byOutcome.Select(gaps => gaps.Last()))
        {
            var measure = words[gap.Outcome.Name];
            string between = namesGroups ? $" between {result.From} and {result.To}" : "";
            string name = $"gap in {measure.InSentence}{words.During(gap.Outcome.Period)}{between}";
            yield return new(Wording.Capitalized(name), measure, gap.Size, gap.Se);
            foreach (var part in gap.SoleCause is null ? gap.Contributions : [])
                yield return new(
                    $"Share of {part.Block} in the {name}",
                    ShareOfGap,
                    gap.IsNearZero ? null : part.Share,
                    part.ShareSe
                );
        }
    }

    private static IEnumerable<KeyFigure> OfEffects(Effects effects, Vocabulary words, Evidence evidence)
    {
        var main = effects.Rows.Where(row =>
            GroupEffects.IsMain(row, words) && !evidence.IsSilentOn(row.Outcome.Name, row.Group)
        );
        var byCase = main.GroupBy(row => (Label: ExperimentSection.Label(row), row.Group));
        foreach (var rows in byCase)
        {
            var inOrder = rows.OrderBy(row => words.PolicyHeadlines.ToList().IndexOf(row.Outcome));
            foreach (var row in inOrder.Take(OutcomesPerExperiment))
            {
                var measure = words[row.Outcome.Name];
                string outcome = $"{measure.InSentence}{words.During(row.Outcome.Period)}";
                yield return new(
                    $"Effect of \"{rows.Key.Label}\" on {outcome}, {row.Group}",
                    measure,
                    row.Change,
                    row.Se
                );
            }
        }
    }
}
