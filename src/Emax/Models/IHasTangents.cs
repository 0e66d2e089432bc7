namespace Emax;

/// <summary>
/// A model that can carry derivatives through its solver, several parameters at a time. By the envelope theorem that
/// needs no new maximisation, and so costs much less than a solve for each parameter.
/// </summary>
internal interface IHasTangents
{
    /// <summary>
    /// A group's moments at a centre, and to first order at each of some parameters that lie a very small step from it.
    /// Null where the model cannot give them, which leaves the derivatives to finite differences.
    /// </summary>
    Tangents? TangentsAt(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options);
}

/// <summary>Moments at a centre and beside it. Only their differences are used.</summary>
internal sealed record Tangents(MomentSet AtCentre, IReadOnlyList<MomentSet> Nearby);
