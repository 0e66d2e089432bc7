namespace Emax.Models.Custom;

/// <summary>One combination of a group's variants.</summary>
/// <param name="Label">The variant of each block, such as <c>121</c>.</param>
/// <param name="Share">Of the group.</param>
/// <param name="Values">The parameters, in the order of their slots.</param>
internal sealed record PersonType(string Label, double Share, double[] Values)
{
    /// <summary>
    /// "for type 12 of black, ", to open a complaint; empty where the model has only one kind of people.
    /// </summary>
    public string InWords { get; init; } = "";

    /// <summary>The parameters under which they started out, if an experiment keeps the baseline's.</summary>
    public double[]? StartValues { get; init; }

    /// <summary>Whether the two solve the same problem from the same start.</summary>
    public bool IsAlike(PersonType other) =>
        Values.AsSpan().SequenceEqual(other.Values)
        && (StartValues ?? Values).AsSpan().SequenceEqual(other.StartValues ?? other.Values);

    /// <summary>Whether the two have the same values of some parameters, given by position.</summary>
    public bool AgreesIn(int[] parameters, PersonType other) =>
        Array.TrueForAll(parameters, at => Values[at].Equals(other.Values[at]));
}
