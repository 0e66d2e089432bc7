namespace Emax;

/// <summary>One named number of a model, such as <c>black.labor.1.layoff_rate</c>.</summary>
public sealed record Parameter(string Path, double Value)
{
    /// <summary>The values allowed; any finite number by default.</summary>
    public Domain Domain { get; init; } = Domain.Real;

    /// <summary>
    /// How far plausible values lie apart. It sizes the steps and the region of a search, and an estimate whose
    /// standard error exceeds it counts as weakly identified. Without it the starting value sizes the steps, and no
    /// such verdict is given.
    /// </summary>
    public double? Scale { get; init; }

    /// <summary>Parameters with the same name here are shares that sum to one.</summary>
    public string? ShareOf { get; init; }

    /// <summary>Set outside estimation: it is free only when named in full, never through a wildcard.</summary>
    public bool Calibrated { get; init; }

    /// <summary>
    /// The first release's model did not have it, so the arrays of values in that release's files lack it. It must be
    /// <see cref="Calibrated"/>, and have a default at which the model is as it was.
    /// </summary>
    internal bool AddedLater { get; init; }

    /// <summary>The size of a step of one in a search.</summary>
    internal double Unit => Scale ?? (Value == 0 ? 1 : Math.Abs(Value));
}
