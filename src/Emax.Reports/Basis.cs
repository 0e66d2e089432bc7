namespace Emax.Reports;

/// <summary>The parameters at which results are computed, where a report has more than one set.</summary>
/// <param name="Name">As the <c>parameters</c> column of a result file has it.</param>
/// <param name="Phrase">What follows a title or a sentence.</param>
/// <param name="Suffix">What follows a file's name.</param>
internal sealed record Basis(string Name, string Phrase, string Suffix)
{
    public static Basis Only { get; } = new("given", "", "");

    public static Basis Given { get; } = new("given", " at the given parameters", "");

    public static Basis Published { get; } = new("given", " at the published parameters", "");

    public static Basis Estimated { get; } = new("estimated", " at our estimates", "_estimated");
}
