namespace Emax;

/// <summary>A part of a report.</summary>
internal sealed record Section(string Title)
{
    /// <summary>Sentences, computed from the results, for the top of the report.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    /// <summary>Findings are listed lowest rank first.</summary>
    public int FindingRank { get; init; } = FindingRanks.Rest;

    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];
}

/// <summary>The order of a report's findings. Stored reports hold these numbers.</summary>
internal static class FindingRanks
{
    public const int Verdict = -3;
    public const int Fit = -2;
    public const int OutOfSample = -1;
    public const int Gaps = 0;
    public const int Rest = 1;
}
