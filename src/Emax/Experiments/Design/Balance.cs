namespace Emax;

/// <summary>Pays for a reform: one instrument moves until an outcome is back at its baseline.</summary>
/// <param name="Adjust">A pattern. All parameters that match move by the same amount.</param>
/// <param name="Outcome">The budget, which is summed over the groups by their weights.</param>
public sealed record Balance(string Adjust, string Outcome)
{
    /// <summary>The level that the outcome is to have, in place of its baseline.</summary>
    public double? At { get; init; }

    /// <summary>How far from its baseline the outcome is to end, as for reforms of a given cost.</summary>
    public double? By { get; init; }

    /// <summary>The outcome's period, if it has several.</summary>
    public int? Period { get; init; }
}
