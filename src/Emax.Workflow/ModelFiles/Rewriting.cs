namespace Emax.Data;

/// <summary>Turns a model file's tree into that of the file which an estimation or a calibration leaves behind.</summary>
internal static class Rewriting
{
    public static void Store(this TomlNode root, ModelKind kind, IEnumerable<Parameter> parameters, string place)
    {
        foreach (var parameter in parameters)
            root.Set(kind.Address(parameter.Path), parameter.Value, place);
    }

    public static void Set(this TomlNode root, string path, object value) => root.Set(path.Split('.'), value, "");

    /// <summary>Names the data that was given in place of the file's own, as the file in <paramref name="folder"/> would.</summary>
    public static void UseData(this TomlNode root, string data, string folder)
    {
        root.Set("data.file", new Source(data).From(folder));
        root["data"]!.Entries.Remove("covariance");
    }

    /// <summary>At an estimate a paper's figures no longer apply, nor any labels but those given.</summary>
    public static void Record(
        this TomlNode root,
        IEnumerable<string> estimatedGroups,
        EstimationOptions options,
        Targets data,
        IEnumerable<KeyValuePair<string, string>> labels
    )
    {
        root.Drop("published", "labels");
        foreach (var (group, label) in labels)
            root.Set($"labels.{group}", label);
        foreach (var start in data.Starts)
            root.Set(start.Key, $"{start.Table.Name}.csv");
        if (root["default_groups"] is not null)
            root.SetList("default_groups", estimatedGroups);
        root.SetList("estimation.free", options.Free);
        if (options.Groups.Count > 0)
            root.SetList("estimation.groups", options.Groups);
    }

    /// <summary>Takes out the experiments and decompositions that are about other groups, and returns their number.</summary>
    public static int KeepTasksOf(this TomlNode root, IReadOnlyList<string> groups)
    {
        bool Known(TomlNode? names) =>
            names?.AllWords.All(name => groups.Contains(name, StringComparer.OrdinalIgnoreCase)) ?? true;
        if (!Known(root["default_groups"]))
            root.Drop("default_groups");
        return ((string[])["experiments", "decompositions"]).Sum(key =>
            root[key]
                ?.Items.RemoveAll(task =>
                    !(Known(task["groups"]) && Known(task["from"]) && Known(task["to"]) && Known(task["swap"]?["from"]))
                )
            ?? 0
        );
    }

    public static void Drop(this TomlNode root, params string[] keys) =>
        Array.ForEach(keys, key => root.Entries.Remove(key));

    public static void SetList(this TomlNode root, string path, IEnumerable<string> words) =>
        root.Set(path, words.Select(word => new TomlNode("", "", word)).ToList());

    /// <summary>Puts the chosen one of the file's <c>[sets]</c> in place, under any values from the command line.</summary>
    public static void ApplyParameterSet(this TomlNode root, ModelKind kind)
    {
        if (root["parameter_set"] is not { Words: var name } chosen)
            return;
        var sets = root.Required("sets");
        var set = sets.Required(
                InputException.At(chosen.Place, () => Text.OneOf(name, sets.Entries.Keys, "parameter set"))
            )
            .Only("label", "values");
        foreach (var (path, node) in set["values"]?.Leaves() ?? [])
        {
            if (
                root.Nearest(kind.Address(path)) is var given
                && !(
                    given.Value is not OrderedDictionary<string, TomlNode>
                    && given.Place.StartsWith("--set", StringComparison.Ordinal)
                )
            )
                root.Set(kind.Address(path), node.Number, node.Place);
        }
        if (set["label"] is { } label)
            root.Set("labels.*", label.Words);
        root.Drop("sets", "parameter_set");
    }
}
