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

    /// <summary>Whether a model that is calibrated is to take its groups from the data later, and so needs none now.</summary>
    public bool TakesGroupsFromData { get; init; }
}

/// <summary>The <c>--set</c> options. Those that name a key go into the tree at once; those of parameters may hold wildcards, and so need a model.</summary>
internal sealed class Overrides
{
    private readonly TomlNode root;
    private readonly ModelKind kind;
    private readonly List<(TomlNode Value, bool IsPending)> all = [];

    public Overrides(TomlNode root, ModelKind kind, IEnumerable<string> items)
    {
        (this.root, this.kind) = (root, kind);
        foreach (string item in items)
        {
            if (
                item.Split('=', StringSplitOptions.TrimEntries) is not [.., { Length: > 0 }]
                || item.IndexOf('=', 1) is not (var at and > 0)
            )
                throw new InputException($"--set {item}: write PATH=VALUE, such as black.labor.1.layoff_rate=0.1.");
            string path = item[..at].Trim(),
                place = $"--set {item}";
            object value = TomlReader.ValueOf(item[(at + 1)..].Trim(), path, place);
            if (path.StartsWith("groups.", StringComparison.OrdinalIgnoreCase))
                path = path["groups.".Length..];
            bool isKey =
                ModelKind.CommonKeys.Concat(kind.Keys).Contains(path.Split('.')[0], StringComparer.OrdinalIgnoreCase)
                && !PathPattern.HasWildcard(path);
            if (isKey)
                root.Set(path.Split('.'), value, place);
            all.Add((new(path, place, value), !isKey));
        }
    }

    /// <summary>One that changes a parameter outside <c>settings</c>, if any does.</summary>
    public TomlNode? OfGroups => all.FirstOrDefault(item => item.IsPending && !IsOfSettings(item.Value)).Value;

    /// <summary>Whether any changes more than words.</summary>
    public bool ChangesModel => all.Any(item => !IsUnder("title", item.Value) && !IsUnder("labels", item.Value));

    public bool ChangesData => all.Any(item => IsUnder("data", item.Value));

    /// <summary>Stores those of <c>settings</c>, or else the others, and says whether there were any.</summary>
    public bool Store(Model model, bool ofSettings)
    {
        var pending = all.Where(item => item.IsPending && IsOfSettings(item.Value) == ofSettings)
            .Select(item => item.Value)
            .ToList();
        foreach (var value in pending)
        {
            double number = value.Number;
            root.Store(
                kind,
                InputException
                    .At(value.Place, () => model.Parameters.Matching(value.Path))
                    .Select(i => model.Parameters[i] with { Value = number }),
                value.Place
            );
        }
        return pending.Count > 0;
    }

    /// <summary>The groups that have a changed parameter.</summary>
    public string[] GroupsChanged(Model model) =>
        model.GroupsAffectedBy(model.Parameters.Select(parameter => parameter.Path).Where(Changes));

    /// <summary>Whether any of them names this parameter.</summary>
    public bool Changes(string path) => all.Any(item => PathPattern.Matches(item.Value.Path, path));

    private static bool IsUnder(string key, TomlNode value) =>
        value.Path.Split('.')[0].Equals(key, StringComparison.OrdinalIgnoreCase);

    private static bool IsOfSettings(TomlNode value) =>
        value.Path.StartsWith("settings.", StringComparison.OrdinalIgnoreCase);
}
