namespace Emax;

/// <summary>A paper's printed results, to be shown beside ours.</summary>
internal sealed record Publication(
    string Source,
    IReadOnlyList<PublishedFigure> Figures,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Findings
)
{
    /// <summary>Whether findings or notes are left out, since they were written for another model.</summary>
    public bool IsAbridged { get; private init; }

    public Publication Without(IReadOnlyList<string> sentences) =>
        this with
        {
            Notes = [.. Notes.Except(sentences)],
            Findings = [.. Findings.Except(sentences)],
            IsAbridged = Notes.Concat(Findings).Intersect(sentences).Any(),
        };
}

/// <summary>One printed figure.</summary>
/// <param name="Table">The table that it stands in.</param>
/// <param name="Case">
/// Empty for the baseline, an experiment's name, "effect of" that name, or "share of BLOCK" in a decomposition from
/// the group.
/// </param>
/// <param name="Group">Whose it is.</param>
/// <param name="Outcome">An outcome, a moment as <c>VARIABLE.CELL</c>, or <c>chi_square.VARIABLE</c>.</param>
/// <param name="Value">The paper's model's figure.</param>
/// <param name="Actual">The data's, where the paper prints it.</param>
internal sealed record PublishedFigure(
    string Table,
    string Case,
    string Group,
    OutcomeKey Outcome,
    double? Value,
    double? Actual
)
{
    public const string ShareOf = "share of ";
    public const string EffectOf = "effect of ";

    public bool IsShareOfGap => Case.StartsWith(ShareOf, StringComparison.Ordinal);
}
