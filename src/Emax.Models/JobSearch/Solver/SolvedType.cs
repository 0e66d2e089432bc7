namespace Emax.Models.JobSearch;

/// <summary>
/// What the moments need of a type: its tally by period and, where the solver keeps them, its masses.
/// </summary>
internal record TalliedType(WorkerType Type, Tally Tally, GridMasses? Masses);

/// <summary>
/// A type with all that outcomes need. It holds one reference to its policy, unless that was dropped.
/// </summary>
internal sealed record SolvedType(WorkerType Type, Tally Tally, GridMasses? Masses) : TalliedType(Type, Tally, Masses)
{
    public required InitialWealth Start { get; init; }

    public required double[] InitialMass { get; init; }

    public required LifeCycle Life { get; init; }

    /// <summary>Expected utility at graduation, by wealth point.</summary>
    public required double[] StartValue { get; init; }

    public required Policy? HeldPolicy { get; init; }

    public Policy Policy =>
        HeldPolicy ?? throw new InvalidOperationException("The decision rules of this type were dropped.");

    /// <summary>Of this type alone.</summary>
    public required Lazy<TrueQuantiles> Quantiles { get; init; }

    /// <summary>Made when first asked for, which must be before the policy is released.</summary>
    public required Lazy<FirstSpell> FirstSpell { get; init; }

    /// <summary>The exact tally of every period until retirement. It too needs the policy until it is made.</summary>
    public required Lazy<Tally> WholeLife { get; init; }

    /// <summary>Makes all that needs the decision rules, and leaves them behind.</summary>
    public SolvedType WithoutPolicy() =>
        this with
        {
            FirstSpell = new(FirstSpell.Value),
            WholeLife = new(WholeLife.Value),
            HeldPolicy = null,
        };
}
