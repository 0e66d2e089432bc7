namespace Emax;

/// <summary>One solved group. Dispose of it so that a model can reuse its memory.</summary>
public class Solution : IDisposable
{
    private MomentSet? moments;

    /// <summary>A solution that is just its moments.</summary>
    public Solution(MomentSet moments) => this.moments = moments;

    /// <summary>
    /// For a model that solves faster than its moments can be named, and so makes them only on demand.
    /// </summary>
    private protected Solution() { }

    /// <summary>What estimation compares with data.</summary>
    public MomentSet Moments => moments ??= MakeMoments();

    /// <summary>What a user should know before relying on it.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>
    /// What experiments and decompositions compare; by default the moments, named <c>VARIABLE.CELL</c>.
    /// </summary>
    public virtual IEnumerable<Outcome> Outcomes(bool byType) =>
        Moments.Select(moment => new Outcome(
            new($"{moment.Key.Variable}.{moment.Key.Cell}", moment.Key.Period),
            moment.Value
        ));

    /// <summary>
    /// Outcomes that exist only against a baseline, such as a consumption equivalent. They are zero where nothing
    /// differs.
    /// </summary>
    public virtual IEnumerable<Outcome> OutcomesAgainst(Solution baseline, bool byType) => [];

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Outcomes that cost more than the others, and so are made only for experiments.</summary>
    internal virtual IEnumerable<Outcome> PolicyOutcomes(bool byType) => [];

    /// <summary>
    /// What an outcome of the whole group would be under a reform, which is no swap, if all behaved as they do here.
    /// Null if the model cannot say.
    /// </summary>
    internal virtual double? WithoutResponse(OutcomeKey outcome, Scenario reform) => null;

    /// <summary>What a user should know of a change of parameters from the baseline's.</summary>
    internal virtual IEnumerable<string> WarningsAgainst(Solution baseline) => [];

    private protected virtual MomentSet MakeMoments() => new();

    /// <summary>Gives back what the solution holds.</summary>
    protected virtual void Dispose(bool disposing) { }
}

/// <summary>The name of an outcome. Period 0 stands for the whole life or sample.</summary>
public readonly record struct OutcomeKey(string Name, int Period, string Type = OutcomeKey.AllTypes)
{
    /// <summary>The type that stands for the whole group.</summary>
    public const string AllTypes = "all";
}

/// <summary>A result that policies are judged by; null where nobody falls under it.</summary>
public readonly record struct Outcome(OutcomeKey Key, double? Value)
{
    /// <summary>
    /// What the unit depends on, as that of welfare does on tastes. Outcomes with different units are never subtracted.
    /// </summary>
    public string? Unit { get; init; }
}
