namespace Emax;

/// <summary>A part of a report.</summary>
internal sealed record Section(string Title)
{
    /// <summary>Sentences, computed from the results, for the top of the report.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>Findings are listed lowest rank first.</summary>
    public int FindingRank { get; init; } = 1;

    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];
}
