using Emax.Models;

namespace Emax.Data;

/// <summary>How one kind of model is read from a model file.</summary>
public abstract class ModelKind
{
    private enum MomentMethod
    {
        Exact,
        Simulated,
    }

    internal static readonly string[] CommonKeys =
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
        "published",
    ];

    /// <summary>What a file gives as its <c>model</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The top-level keys that it reads, beyond those of every model file.</summary>
    internal virtual string[] Keys => ["settings", "solver", "groups"];

    /// <summary><paramref name="open"/> resolves a file that the model file names, and notes it as an input.</summary>
    internal abstract Model Read(TomlNode root, Engine engine, Func<TomlNode, Source> open);

    /// <summary>The keys of <c>[data]</c> that map a panel.</summary>
    internal abstract string[] DataKeys { get; }

    /// <summary>Checks the mapping in <paramref name="data"/>, and returns how a panel is read under it.</summary>
    internal abstract PanelReading? Panel(TomlNode data, Model model, Func<TomlNode, Source> open);

    /// <summary>Where a parameter or a setting stands in the file.</summary>
    internal string[] Address(string path) =>
        path.Split('.') is var parts && Keys.Contains(parts[0]) ? parts : ["groups", .. parts];

    /// <summary>The number of simulations under <paramref name="key"/>, or null if moments are exact.</summary>
    private protected static int? Simulated(TomlNode solver, string key, int usual) =>
        (
            solver["moments"]?.Choice<MomentMethod>()
            ?? (solver[key] is null ? MomentMethod.Exact : MomentMethod.Simulated)
        ) == MomentMethod.Simulated
            ? solver[key]?.Whole ?? usual
            : null;

    /// <summary>The values under <c>groups</c>, and those of <c>settings</c> that are parameters, by path.</summary>
    private protected IEnumerable<KeyValuePair<string, double>> GroupValues(TomlNode root, params string[] settings)
    {
        var groups =
            this is ICalibrates ? root["groups"] ?? TomlNode.Table("groups", root.Place) : root.Required("groups");
        if (root["groups"] is not null)
            InputException.At(groups.Place, () => Model.CheckGroups(groups.Entries.Keys));
        if (
            groups.Entries.Keys.FirstOrDefault(name =>
                ModelKind.CommonKeys.Concat(Keys).Contains(name, StringComparer.OrdinalIgnoreCase)
            ) is
            { } reserved
        )
            throw groups.Error($"A group cannot be named '{reserved}', which is a key of the model file.");
        return groups
            .Leaves()
            .Select(leaf => KeyValuePair.Create(leaf.Path, leaf.Node.Number))
            .Concat(
                settings
                    .Where(key => root["settings"]?[key] is not null)
                    .Select(key => KeyValuePair.Create($"settings.{key}", root["settings"]![key]!.Number))
            );
    }
}
