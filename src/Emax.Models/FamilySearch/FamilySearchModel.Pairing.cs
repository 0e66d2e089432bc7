namespace Emax.Models.FamilySearch;

// A type pairs a husband's level with a wife's.
internal sealed partial class FamilySearchModel : IPairsVariants
{
    public bool HasDependentVariants(ParameterSet parameters, string group) =>
        !SpousePairing.TableOf(parameters, group).IsIndependent;

    public Scenario Paired(Scenario scenario, VariantPairing pairing) => SpousePairing.Paired(scenario, pairing.Group);

    /// <summary>The shares of types are a block of their own, which a swap takes whole or leaves whole.</summary>
    public bool BreaksPairing(Scenario scenario) => false;
}
