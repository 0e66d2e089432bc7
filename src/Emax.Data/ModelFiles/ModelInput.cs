using Emax.Models;

namespace Emax.Data;

/// <summary>A model file as a <see cref="ModelKind"/> reads it, with any overrides in place.</summary>
public sealed class ModelInput
{
    internal ModelInput(TomlNode root, ModelKind kind, InputFiles files, Engine engine)
    {
        Root = root;
        Kind = kind;
        Files = files;
        Engine = engine;
    }

    /// <summary>The whole file.</summary>
    public TomlNode Root { get; }

    /// <summary>Its <c>[data]</c>, which is empty if it has none.</summary>
    public TomlNode Data => Root.TableAt("data");

    /// <summary>The names of the tables under <c>groups</c>. Only a kind that calibrates may have none.</summary>
    public IReadOnlyList<string> Groups => GroupTables().Keys;

    /// <summary>Whether the command gives data in place of the file's own.</summary>
    internal bool HasOtherData { get; init; }

    internal ModelKind Kind { get; }

    internal InputFiles Files { get; }

    internal Engine Engine { get; }

    /// <summary>
    /// The parameters <c>GROUP.NAME</c> of every group. One that is missing, unknown or outside its domain is bad
    /// input.
    /// </summary>
    /// <param name="each">
    /// What a group's table holds. A name may have several parts, as <c>labor.layoff</c> has.
    /// </param>
    public IReadOnlyList<Parameter> GroupParameters(params IReadOnlyList<(string Name, Domain Domain)> each)
    {
        string[] names = [.. each.Select(parameter => parameter.Name)];
        var parameters = new List<Parameter>();
        foreach (var (group, table) in GroupTables().Entries)
        {
            RequireKnown(table, names);
            foreach (var (name, domain) in each)
            {
                var value = name.Split('.').Aggregate(table, (parent, key) => parent.Required(key));
                parameters.Add(new($"{group}.{name}", value.Within(domain)) { Domain = domain });
            }
        }
        return parameters;
    }

    /// <summary>
    /// Opens the file that a key names, which is found beside the model file. A run records it among its inputs, and
    /// the model file that an estimation writes still finds it.
    /// </summary>
    public Stream OpenFile(TomlNode key) => Open(key).Open();

    internal Source Open(TomlNode key) => Files.Open(key);

    /// <summary>
    /// The values under <c>groups</c>, and those of <paramref name="settings"/> that the file has, by path. It is for a
    /// model whose parameters differ from file to file, and which checks their names itself.
    /// </summary>
    internal IEnumerable<KeyValuePair<string, double>> GroupValues(params string[] settings)
    {
        var ofGroups = GroupTables().Leaves().Select(leaf => KeyValuePair.Create(leaf.Path, leaf.Node.Number));
        var table = Root.TableAt("settings");
        var ofSettings =
            from key in settings
            where table[key] is not null
            select KeyValuePair.Create($"settings.{key}", table.Required(key).Number);
        return ofGroups.Concat(ofSettings);
    }

    private static void RequireKnown(TomlNode table, string[] names)
    {
        foreach (var (name, value) in table.Leaves())
        {
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw value.Error($"Unknown key '{value.Path}'. {Text.Suggest(name, names)}");
        }
    }

    private TomlNode GroupTables()
    {
        if (Kind is ICalibrates && Root["groups"] is null)
            return Root.TableAt("groups");

        var groups = Root.Required("groups");
        InputException.At(groups.Place, () => Model.CheckGroups(groups.Keys));
        if (groups.Keys.FirstOrDefault(Kind.IsTopLevelKey) is { } reserved)
            throw groups.Error($"A group cannot be named '{reserved}', which is a key of the model file.");
        return groups;
    }
}
