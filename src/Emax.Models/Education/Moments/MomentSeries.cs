namespace Emax.Models.Education;

/// <summary>The ages whose person-years a moment pools. The first is the moment's period.</summary>
internal readonly record struct AgeBand(int First, int Last)
{
    public int Length => Last - First + 1;
}

/// <summary>A mean over one sex's person-years, in each of some bands of ages.</summary>
/// <param name="Variable">The first part of its name.</param>
/// <param name="Cell">The second part of its name.</param>
/// <param name="Kind">What sets its scale.</param>
/// <param name="Sex">Whose years count.</param>
/// <param name="Bands">There is a moment for each.</param>
/// <param name="Needs">The answers without which a year cannot count.</param>
/// <param name="Value">What a year adds to the mean, or NaN if it does not count.</param>
internal sealed record MomentSeries(
    string Variable,
    string Cell,
    MomentKind Kind,
    Sex Sex,
    AgeBand[] Bands,
    Answers Needs,
    Func<LifeYear, double> Value
)
{
    /// <summary>Whether the paper estimates on it. The others are printed in its tables of fit.</summary>
    public bool InTableG2 { get; init; } = true;
}
