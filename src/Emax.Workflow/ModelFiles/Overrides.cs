namespace Emax.Data;

/// <summary>
/// The <c>--set</c> options. Those that name a key go into the tree at once. Those of parameters may hold wildcards,
/// and so wait for a model to match them against.
/// </summary>
internal sealed class Overrides
{
    private const string GroupsPrefix = "groups.";

    private readonly TomlNode root;
    private readonly ModelKind kind;
    private readonly List<TomlNode> all = [];
    private readonly List<TomlNode> waitingSettings = [];
    private readonly List<TomlNode> waitingOthers = [];

    public Overrides(TomlNode root, ModelKind kind, IEnumerable<string> items)
    {
        this.root = root;
        this.kind = kind;
        foreach (string item in items)
        {
            var change = Parse(item);
            all.Add(change);
            if (NamesKey(change))
                root.Set(change.Path.Split('.'), change.Value, change.Place);
            else if (IsSetting(change.Path))
                waitingSettings.Add(change);
            else
                waitingOthers.Add(change);
        }
    }

    /// <summary>One that changes a parameter outside <c>settings</c>, if any does.</summary>
    public TomlNode? OfGroups => waitingOthers.FirstOrDefault();

    /// <summary>Whether any changes more than words.</summary>
    public bool ChangesModel => all.Exists(change => !IsUnder("title", change) && !IsUnder("labels", change));

    public bool ChangesData => all.Exists(change => IsUnder("data", change));

    /// <summary>Puts the waiting ones of <c>settings</c> into the tree, and says whether there were any.</summary>
    public bool StoreSettings(Model model) => Store(waitingSettings, model.Parameters);

    /// <summary>The same for the other waiting ones.</summary>
    public bool StoreOthers(Model model) => Store(waitingOthers, model.Parameters);

    /// <summary>The groups that have a changed parameter.</summary>
    public string[] GroupsChanged(Model model) =>
        model.GroupsAffectedBy(model.Parameters.Select(parameter => parameter.Path).Where(Changes));

    /// <summary>Whether any of them names this parameter.</summary>
    public bool Changes(string path) => all.Exists(change => PathPattern.Matches(change.Path, path));

    /// <summary>The estimates that they have changed. Shares go together, as each is what the others leave.</summary>
    public string[] ChangedEstimates(EstimateHistory history, ParameterSet parameters, Source modelFile)
    {
        int[] named = [.. history.Paths.Where(parameters.Has).Where(Changes).Select(parameters.IndexOf)];
        if (named.Length == 0)
            return [];

        var written = TomlReader.Read(modelFile);
        bool IsAsWritten(int i)
        {
            var node = written.Nearest(kind.Address(parameters.PathAt(i)));
            return node.Value is double or long && node.Number == parameters.ValueAt(i);
        }

        int[] changed = [.. named.Where(i => !IsAsWritten(i))];
        var shares = parameters.ShareSets.Where(set => set.Intersect(changed).Any()).SelectMany(set => set);
        return [.. changed.Union(shares).Select(parameters.PathAt).Intersect(history.Paths)];
    }

    public static TomlNode Parse(string item)
    {
        string place = $"{TomlNode.CommandLinePlace} {item}";
        bool endsInValue = item.Split('=', StringSplitOptions.TrimEntries)[^1].Length > 0;
        int equals = endsInValue ? item.IndexOf('=', 1) : -1;
        if (equals < 0)
            throw new InputException($"{place}: write PATH=VALUE, such as black.labor.1.layoff_rate=0.1.");

        string path = item[..equals].Trim();
        object value = TomlReader.ValueOf(item[(equals + 1)..].Trim(), path, place);
        if (path.StartsWith(GroupsPrefix, StringComparison.OrdinalIgnoreCase))
            path = path[GroupsPrefix.Length..];
        return new(path, place, value);
    }

    private static string FirstKey(TomlNode change) => change.Path.Split('.')[0];

    private static bool IsUnder(string key, TomlNode change) =>
        FirstKey(change).Equals(key, StringComparison.OrdinalIgnoreCase);

    /// <summary>Optional parameters are switched on too, unless the setting that they would replace is meant.</summary>
    private static string[] PathsMatching(string pattern, ParameterSet parameters)
    {
        string[] absent = parameters.AbsentMatching(pattern);
        if (absent.Length == 0)
            return Array.ConvertAll(parameters.Matching(pattern), parameters.PathAt);
        string[] present =
        [
            .. parameters.Select(parameter => parameter.Path).Where(path => PathPattern.Matches(pattern, path)),
        ];
        return present.Any(IsSetting) ? present : [.. present, .. absent];
    }

    private static bool IsSetting(string path) => path.StartsWith("settings.", StringComparison.OrdinalIgnoreCase);

    private bool NamesKey(TomlNode change) =>
        kind.IsTopLevelKey(FirstKey(change)) && !PathPattern.HasWildcard(change.Path);

    private bool Store(List<TomlNode> changes, ParameterSet parameters)
    {
        foreach (var change in changes)
        {
            double value = change.Number;
            string[] paths = InputException.At(change.Place, () => PathsMatching(change.Path, parameters));
            root.Store(kind, paths.Select(path => new Parameter(path, value)), change.Place);
        }
        return changes.Count > 0;
    }
}
