namespace Emax;

/// <summary>A model's words for its results, and its choice of those that come first.</summary>
internal sealed record Vocabulary
{
    public string MomentPeriod { get; init; } = "period";

    public string OutcomePeriod { get; init; } = "period";

    /// <summary>The outcomes shown in summaries; all of them if empty.</summary>
    public IReadOnlyList<OutcomeKey> Headlines { get; init; } = [];

    /// <summary>By outcome name, or by <c>VARIABLE.CELL</c> of a moment.</summary>
    public IReadOnlyDictionary<string, Measure> Measures { get; init; } = new Dictionary<string, Measure>();

    /// <summary>The moments, as <c>VARIABLE.CELL</c>, whose paths are drawn; the first few if empty.</summary>
    public IReadOnlyList<string> DrawnMoments { get; init; } = [];

    /// <summary>What every output must say, such as the solver's mode.</summary>
    public string? Label { get; init; }

    public Measure this[string name] => Measures.GetValueOrDefault(name) ?? new(name.Replace('_', ' '), "", "G4");

    public string When(int period) => period == 0 ? "" : $"{OutcomePeriod} {period}";
}

/// <summary>A quantity's name, unit and number format. A unit of "%" shows a share as a percentage.</summary>
internal sealed record Measure(string Label, string Unit, string Format)
{
    public double Factor => Unit == "%" ? 100 : 1;

    public string Heading => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    public static Measure Share(string label) => new(label, "%", "F1");

    public static Measure Money(string label, string unit = "$") => new(label, unit, "N0");

    public Cell Cell(double? value) => new(value * Factor, Format);
}
