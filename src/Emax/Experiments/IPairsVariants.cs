namespace Emax;

/// <summary>A model whose types are combinations of variants, which a group may pair in a way of its own.</summary>
internal interface IPairsVariants
{
    /// <summary>Whether the group's variant of one block says anything of its variant of another.</summary>
    bool HasDependentVariants(ParameterSet parameters, string group);

    /// <summary>The scenario with its blocks' variants, at their shares, paired in one group's way.</summary>
    Scenario Paired(Scenario scenario, VariantPairing pairing);

    /// <summary>Whether a swap of some blocks also undoes how the group pairs them with the rest.</summary>
    bool BreaksPairing(Scenario scenario);
}

/// <summary>Whose way of pairing variants a scenario has.</summary>
/// <param name="Group">The group that gives it.</param>
/// <param name="RankedAt">The parameters that rank the variants, so that ranks stay put within a derivative.</param>
internal sealed record VariantPairing(string Group, ParameterSet RankedAt);
