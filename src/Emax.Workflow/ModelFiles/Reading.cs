namespace Emax.Data;

/// <summary>What a command line says about the reading of a model file.</summary>
internal sealed record Reading(IReadOnlyList<string> Overrides)
{
    /// <summary>Given in place of the file's own.</summary>
    public string? Data { get; init; }

    /// <summary>Run in place of the default ones.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>Kinds of model that the file may name, beside the bundled ones.</summary>
    public IReadOnlyList<ModelKind> Kinds { get; init; } = [];

    /// <summary>Follows and stops the check of a big sweep.</summary>
    public RunOptions? Run { get; init; }

    /// <summary>
    /// Whether a model that is calibrated is to take its groups from the data later, and so needs none now.
    /// </summary>
    public bool TakesGroupsFromData { get; init; }
}
