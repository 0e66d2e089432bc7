namespace Emax;

/// <summary>A model that knows how large a miss of each moment matters, for data that has no standard errors.</summary>
public interface IHasMomentScales
{
    /// <summary>
    /// The miss that counts as one. It weights the moment under <see cref="Weighting.Scales"/>, and judges the fit.
    /// </summary>
    double ScaleOf(Moment moment);
}

/// <summary>A model whose moments are simulated. Bootstraps and Monte Carlo studies vary its draws.</summary>
public interface IUsesRandomDraws
{
    /// <summary>The same model with other random draws in its solver.</summary>
    Model Reseeded(long seed);
}

/// <summary>A model with tables of its own, which the report of a whole run shows in a section.</summary>
public interface IHasReportTables
{
    /// <summary>Each table, with its title, at the parameters that the report is about.</summary>
    IEnumerable<(string Title, Frame Table)> ReportTables(ParameterSet parameters, RunOptions run);
}

/// <summary>A model that is solved on grids. A whole run checks its findings on finer ones.</summary>
public interface IHasFinerGrids
{
    /// <summary>The same model, with the same parameters, on clearly finer grids.</summary>
    Model OnFinerGrids();
}

/// <summary>A model that can be solved roughly at much less cost, for the early part of a long search.</summary>
internal interface IHasCoarseGrids
{
    Model OnCoarseGrids();
}

/// <summary>A model that is calibrated, and can be calibrated again to what it implies, without its data.</summary>
internal interface IRecalibrates
{
    /// <summary>How the gaps of some decompositions change under each variant's settings.</summary>
    Description Robustness(
        IReadOnlyList<(RobustnessCheck Check, Model Variant)> variants,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        RunOptions run
    );
}

/// <summary>
/// A model whose moments depend on how the data was observed: at which gaps, and when within a period.
/// </summary>
internal interface IFollowsObservation
{
    /// <summary>The same model, set to make the moments that the data holds, with their timing.</summary>
    Model ObservedLike(MomentSet data);
}

/// <summary>A model with decision rules to write to files.</summary>
internal interface IHasPolicyRules
{
    IEnumerable<Table> PolicyRules(ParameterSet parameters, RunOptions run);
}

/// <summary>
/// A solution that has all of its group's rules, and so spares its <see cref="IHasPolicyRules"/> a second solve.
/// </summary>
internal interface IHoldsPolicyTable
{
    /// <summary>The group's rows of the model's only policy table. They outlive the solution.</summary>
    Table PolicyTable();
}

/// <summary>A model with sections of its own in a report.</summary>
internal interface IDescribesItself
{
    Description Describe(ParameterSet parameters, RunOptions run);
}

/// <summary>A model that can say how large its problem is, and how well it is solved.</summary>
internal interface IJudgesItsSolver
{
    Section JudgeSolver(ParameterSet parameters, RunOptions run);
}

/// <summary>A model that can be estimated by maximum likelihood.</summary>
internal interface IHasLikelihood
{
    /// <summary>Throws <see cref="InputException"/> for a history that no parameters could give.</summary>
    ILikelihood LikelihoodOf(ObservedHistories data, Unobserved unobserved);
}

/// <summary>A model with something to add to decompositions.</summary>
internal interface IDescribesGaps
{
    Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters, RunOptions run);
}

/// <summary>A calibrated model that adds the intervals of a bootstrap to what it says of itself and of gaps.</summary>
internal interface IDescribesDraws
{
    Description Describe(ParameterDraws draws, RunOptions run);

    Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterDraws draws, RunOptions run);
}

/// <summary>A model with a second solver, whose results are also set beside a paper's.</summary>
internal interface IHasAlternativeSolver
{
    /// <summary>Null where the second solver does not apply.</summary>
    (string Name, Model Model)? Alternative { get; }
}

/// <summary>What shared code gets from a model that lacks a capability, so that it need not ask.</summary>
internal static class CapabilityDefaults
{
    public static Model Reseeded(this Model model, long seed) =>
        model is IUsesRandomDraws simulated ? simulated.Reseeded(seed) : model;

    public static Model ObservedLike(this Model model, MomentSet data) =>
        model is IFollowsObservation following ? following.ObservedLike(data) : model;

    public static IEnumerable<Table> PolicyRules(this Model model, ParameterSet parameters, RunOptions run) =>
        (model as IHasPolicyRules)?.PolicyRules(parameters, run) ?? [];

    public static Description Describe(this Model model, ParameterSet parameters, RunOptions run) =>
        model switch
        {
            IDescribesItself describing => describing.Describe(parameters, run),
            IHasReportTables tabulating => OwnTables.Describe(tabulating.ReportTables(parameters, run)),
            _ => new([], []),
        };

    public static Description Describe(
        this Model model,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        RunOptions run
    ) => (model as IDescribesGaps)?.Describe(decompositions, parameters, run) ?? new([], []);
}
