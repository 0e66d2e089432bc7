namespace Emax.Workflow;

/// <summary>Why some values of a column may not be what they say.</summary>
internal enum Suspicion
{
    /// <summary>Some of -1 to -5, which the NLS uses.</summary>
    SmallNegative,
    OtherNegative,
    AllNines,

    /// <summary>All nines and unusually common, but within the range of real values.</summary>
    HeapedNines,
    TopCode,

    /// <summary>A few words among numbers, such as "refused".</summary>
    Words,
}

/// <summary>Values of a column that look like codes.</summary>
/// <param name="Kind">What they look like.</param>
/// <param name="Values">Each as TOML.</param>
/// <param name="Cells">How many cells hold any of them.</param>
internal sealed record SuspiciousCode(Suspicion Kind, IReadOnlyList<string> Values, long Cells)
{
    public string Remark => $"{string.Join(", ", Values)} ({Reason}; {Text.Count(Cells, "cell")})";

    private string Reason =>
        Kind switch
        {
            Suspicion.SmallNegative => "as in the NLS",
            Suspicion.OtherNegative => "negative code",
            Suspicion.AllNines => "all nines",
            Suspicion.HeapedNines => "all nines, among real values",
            Suspicion.TopCode => "top-code",
            _ => "no number",
        };

    public static SuspiciousCode Of(Suspicion kind, IEnumerable<(double Value, long Count)> codes) =>
        new(kind, [.. codes.Select(code => Text.Exact(code.Value))], codes.Sum(code => code.Count));
}
