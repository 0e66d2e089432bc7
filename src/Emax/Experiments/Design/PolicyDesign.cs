namespace Emax;

/// <summary>Where an instrument ended.</summary>
internal enum Standing
{
    Interior,
    AtBound,

    /// <summary>Just beyond it, the model has no solution or the budget no balance.</summary>
    AtEdge,

    /// <summary>The goal's outcome is the same all along its range.</summary>
    Flat,
    Balancing,
    NotBalancing,
}

/// <summary>
/// The goal's outcome at one value of an instrument, with the others at their best and the budget balanced.
/// </summary>
internal sealed record CurvePoint(double Value, double Outcome);

/// <summary>What was found for one pattern.</summary>
/// <param name="Pattern">As it was given.</param>
/// <param name="Standing">Where it ended.</param>
/// <param name="Paths">The parameters that it moves, each of which has a row among the effects.</param>
/// <param name="Curve">Empty for the balance's instrument.</param>
internal sealed record FoundInstrument(string Pattern, Standing Standing, string[] Paths, CurvePoint[] Curve);

/// <summary>What the balance and the search of one experiment found, at one point of its sweeps.</summary>
/// <param name="Experiment">Its name.</param>
/// <param name="Amounts">The amount of each of its sweeps.</param>
/// <param name="Objective">The goal's outcome, if it has a goal.</param>
/// <param name="Budget">The balance's outcome, if it has a balance.</param>
/// <param name="Instruments">The goal's, and then the balance's.</param>
internal sealed record PolicyDesign(
    string Experiment,
    double[] Amounts,
    OutcomeKey? Objective,
    OutcomeKey? Budget,
    FoundInstrument[] Instruments
)
{
    /// <summary>After the budget's name, the row of how far it is from its target.</summary>
    public const string Imbalance = "_imbalance";

    public bool Has(Effect row) => row.Experiment == Experiment && row.Amounts.SequenceEqual(Amounts);
}
