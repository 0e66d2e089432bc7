namespace Emax.Data;

/// <summary>
/// How one kind of model is read from a model file. What every file may have, such as <c>[estimation]</c> and
/// <c>[[experiments]]</c>, is read for it. A file is read several times, so a kind keeps no state.
/// </summary>
public abstract class ModelKind
{
    internal const string RobustnessKey = "robustness";

    private static readonly string[] CommonKeys =
    [
        "format",
        "model",
        "title",
        "default_groups",
        "labels",
        "sets",
        "parameter_set",
        "data",
        "estimation",
        "estimates",
        "experiments",
        "decompositions",
        RobustnessKey,
        "published",
    ];

    /// <summary>What a file gives as its <c>model</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The top-level keys that it reads, beyond those of every model file. Any other is bad input.</summary>
    public virtual IReadOnlyList<string> Keys => ["settings", "solver", "groups"];

    /// <summary>The keys of <c>[data]</c> that it reads, beyond those of every table and every panel.</summary>
    public virtual IReadOnlyList<string> DataKeys => [];

    /// <summary>The table of the parameters whose path is a bare name, if it has such.</summary>
    internal virtual string? CommonParametersKey => null;

    internal string[] TopLevelKeys => [.. CommonKeys, .. Keys];

    /// <summary>
    /// The model at the file's parameters. A parameter's path says where it stands in the file: it starts with one of
    /// <see cref="Keys"/>, or with the name of a table under <c>groups</c>.
    /// </summary>
    public abstract Model Read(ModelInput file);

    /// <summary>
    /// How a panel becomes the moments of a model that it has read; null if it takes only moments files.
    /// </summary>
    public virtual PanelReading? Panel(ModelInput file, Model model) => null;

    internal bool IsTopLevelKey(string name) => TopLevelKeys.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Where a parameter or a setting stands in the file.</summary>
    internal string[] Address(string path)
    {
        string[] parts = path.Split('.');
        if (parts.Length == 1 && CommonParametersKey is { } common)
            return [common, path];
        return Keys.Contains(parts[0]) ? parts : ["groups", .. parts];
    }
}
