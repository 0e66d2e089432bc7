namespace Emax.Data;

/// <summary>
/// Turns a model file's tree into that of the file which an estimation or a calibration leaves behind.
/// </summary>
internal static class Rewriting
{
    /// <summary>
    /// Names the data that was given in place of the file's own, as the file in <paramref name="folder"/> would.
    /// </summary>
    public static void UseData(this TomlNode root, string data, string folder)
    {
        root.Set("data.file", new Source(data).From(folder));
        root.Required("data").Drop("covariance");
    }

    /// <summary>Stores the values that have moved, and all shares, since the file's may have been rescaled.</summary>
    public static void StoreEstimate(this TomlNode root, ModelKind kind, Estimate estimate, ParameterSet start)
    {
        bool IsStored(Parameter parameter) => parameter.Value != start[parameter.Path] || parameter.ShareOf is not null;
        root.Store(kind, estimate.Parameters.Where(IsStored), place: "");
    }

    /// <summary>Records how the estimate was made, and its uncertainty. A paper's figures no longer apply.</summary>
    public static void RecordEstimation(
        this TomlNode root,
        ModelFile before,
        Estimate estimate,
        EstimationOptions options,
        Targets data
    )
    {
        root.Drop("published", "labels");
        foreach (var (group, label) in LabelsThatStillHold(before, estimate))
            root.Set($"labels.{group}", label);
        foreach (var start in data.Starts)
            root.Set(start.Key, $"{start.Table.Name}.csv");
        if (root["default_groups"] is not null)
            root.SetList("default_groups", GroupsEstimatedSoFar(before, estimate));
        root.SetList("estimation.free", options.Free);
        if (options.Groups.Count > 0)
            root.SetList("estimation.groups", options.Groups);
        EstimatesSection.Write(root, before.History.After(estimate, before.Model, data));
    }

    /// <summary>Replaces the groups by those of a calibration.</summary>
    public static void StoreGroups(this TomlNode root, ModelKind kind, Estimate calibration)
    {
        static bool IsSetting(Parameter parameter) => parameter.Path.StartsWith("settings.", StringComparison.Ordinal);
        root.Drop("groups");
        root.Store(kind, calibration.Parameters.Where(parameter => !IsSetting(parameter)), root.Place);
    }

    /// <summary>
    /// Takes out the experiments and decompositions that are about other groups, and returns their number.
    /// </summary>
    public static int KeepTasksOf(this TomlNode root, IReadOnlyList<string> groups)
    {
        bool NamesOthers(TomlNode? names) =>
            names is not null && names.AllWords.Except(groups, StringComparer.OrdinalIgnoreCase).Any();
        bool IsAboutOthers(TomlNode task) =>
            NamesOthers(task["groups"])
            || NamesOthers(task["from"])
            || NamesOthers(task["to"])
            || NamesOthers(task["swap"]?["from"]);
        int RemoveFrom(string key) => root[key]?.Value is List<TomlNode> tasks ? tasks.RemoveAll(IsAboutOthers) : 0;

        if (NamesOthers(root["default_groups"]))
            root.Drop("default_groups");
        return RemoveFrom("experiments") + RemoveFrom("decompositions");
    }

    private static IEnumerable<KeyValuePair<string, string>> LabelsThatStillHold(ModelFile before, Estimate estimate)
    {
        string[] changed = before.Model.GroupsAffectedBy(estimate.Free.Select(row => row.Path));
        return before.Labels.ExceptBy(changed, label => label.Key);
    }

    private static IEnumerable<string> GroupsEstimatedSoFar(ModelFile before, Estimate estimate)
    {
        bool WasEstimated(string group) => before.History.Paths.Any(path => Scenario.BlockOf(path, group) is not null);
        var now = estimate.Searches.SelectMany(search => search.Groups).ToHashSet();
        return before.Model.Groups.Where(group => now.Contains(group) || WasEstimated(group));
    }
}
