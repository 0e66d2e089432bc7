namespace Emax.Models.JobSearch;

// A type pairs a labor, a wealth and a taste variant.
public sealed partial class JobSearchModel : IPairsVariants
{
    bool IPairsVariants.HasDependentVariants(ParameterSet parameters, string group) =>
        TypeMix.HasDependentVariants(layouts[group], parameters);

    Scenario IPairsVariants.Paired(Scenario scenario, VariantPairing pairing) => scenario with { PairedAs = pairing };

    bool IPairsVariants.BreaksPairing(Scenario scenario) => TypeMix.BreaksPairing(scenario, layouts[scenario.Group]);
}
