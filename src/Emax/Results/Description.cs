namespace Emax;

/// <summary>A model's own sections of a report, and the figures in them that a paper may have printed.</summary>
internal sealed record Description(
    IReadOnlyList<Section> Sections,
    IReadOnlyList<(string Case, string Group, Outcome Outcome)> Figures
)
{
    /// <summary>Result files of the model's own.</summary>
    public IReadOnlyList<Table> Files { get; init; } = [];
}
