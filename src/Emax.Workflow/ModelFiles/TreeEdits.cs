namespace Emax.Data;

/// <summary>Changes to a model file's tree, by path.</summary>
internal static class TreeEdits
{
    public static void Set(this TomlNode root, string path, object value) => root.Set(path.Split('.'), value, "");

    public static void SetList(this TomlNode root, string path, IEnumerable<string> words) =>
        root.Set(path, words.Select(word => new TomlNode("", "", word)).ToList());

    public static void Drop(this TomlNode table, params string[] keys)
    {
        foreach (string key in keys)
            table.Entries.Remove(key);
    }

    public static void Store(this TomlNode root, ModelKind kind, IEnumerable<Parameter> parameters, string place)
    {
        foreach (var parameter in parameters)
            root.Set(kind.Address(parameter.Path), parameter.Value, place);
    }

    /// <summary>
    /// Puts the chosen one of the file's <c>[sets]</c> in place, under any values from the command line.
    /// </summary>
    public static void ApplyParameterSet(this TomlNode root, ModelKind kind)
    {
        if (root["parameter_set"] is not { } chosen)
            return;
        string written = chosen.Words;
        var sets = root.Required("sets");
        string name = InputException.At(chosen.Place, () => Text.OneOf(written, sets.Keys, "parameter set"));
        var set = sets.Required(name).Only("label", "values");

        foreach (var (path, value) in set.TableAt("values").Leaves())
        {
            string[] address = kind.Address(path);
            bool isOverridden = root.Nearest(address) is { IsTable: false, IsFromCommandLine: true };
            if (!isOverridden)
                root.Set(address, value.Value, value.Place);
        }
        if (set["label"] is { } label)
            root.Set("labels.*", label.Words);
        root.Drop("sets", "parameter_set");
    }
}
