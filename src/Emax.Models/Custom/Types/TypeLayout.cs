namespace Emax.Models.Custom;

/// <summary>
/// The parameters of a custom model: those of <c>[parameters]</c>, and each group's blocks with their variants.
/// </summary>
internal sealed class TypeLayout
{
    public const string CommonKey = "parameters";

    private const string ShareKey = "share";
    private const string SoleGroup = "all";
    private const int MostTypes = 10_000;

    private readonly TomlNode ranges;
    private readonly List<Parameter> parameters = [];
    private readonly OrderedDictionary<string, TomlNode> declarations = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By block, the names of its parameters, as the first group has them.</summary>
    private readonly OrderedDictionary<string, string[]> namesByBlock = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>By group, block and variant.</summary>
    private readonly Dictionary<string, Variant[][]> variants = [];
    private readonly int commonCount;

    public TypeLayout(ModelInput file)
    {
        ranges = file.Root.TableAt("ranges");
        foreach (var (name, node) in file.Root.TableAt(CommonKey).Entries)
        {
            if (file.Kind.IsTopLevelKey(name))
                throw node.Error($"A parameter cannot be named '{name}', which is a key of the model file.");
            declarations[name] = node;
            Take(name, name, node);
        }
        commonCount = parameters.Count;

        var tables = file.Root.TableAt("groups");
        Groups = file.Root["groups"] is null ? [SoleGroup] : file.Groups;
        DeclareBlocks(tables.TableAt(Groups[0]));
        foreach (string group in Groups)
            variants[group] = TakeGroup(group, tables.TableAt(group));

        ranges.Only([.. Names]);
        Parameters = new(parameters);
    }

    public ParameterSet Parameters { get; }

    public IReadOnlyList<string> Groups { get; }

    public IReadOnlyList<string> Blocks => namesByBlock.Keys;

    /// <summary>As formulas call the parameters.</summary>
    public IReadOnlyList<string> Names => declarations.Keys;

    public IEnumerable<KeyValuePair<string, TomlNode>> Declarations => declarations;

    /// <summary>
    /// The blocks' variants are drawn independently, each from the group that the scenario takes it from.
    /// </summary>
    public PersonType[] TypesOf(Scenario scenario)
    {
        double[] values = scenario.Parameters.CopyValues();
        double[]? startValues = scenario.InitialState?.CopyValues();
        Variant[][] combinations =
        [
            [],
        ];
        for (int block = 0; block < Blocks.Count; block++)
        {
            var offered = VariantsIn(scenario, block);
            combinations =
            [
                .. from earlier in combinations from variant in offered select (Variant[])[.. earlier, variant],
            ];
        }

        double[] ValuesOf(Variant[] chosen, double[] all) =>
            [.. all[..commonCount], .. chosen.SelectMany(variant => variant.Positions).Select(at => all[at])];
        PersonType Make(Variant[] chosen)
        {
            string label = LabelOf(chosen);
            double share = chosen.Aggregate(1.0, (product, part) =>
                product * (part.ShareAt is { } at ? values[at] : 1)
            );
            return new(label, share, ValuesOf(chosen, values))
            {
                InWords = InWords(scenario.Group, combinations.Length > 1 ? label : null),
                StartValues = startValues is null ? null : ValuesOf(chosen, startValues),
            };
        }
        return Array.ConvertAll(combinations, Make);
    }

    private static string LabelOf(Variant[] chosen) =>
        chosen.Length == 0 ? "1" : TypeShare.Label([.. chosen.Select(variant => variant.Number)]);

    /// <summary>A number that stands in a group is a block of its own.</summary>
    private static IEnumerable<KeyValuePair<string, TomlNode>> ValuesIn(string block, TomlNode variant) =>
        variant.IsTable
            ? variant.Entries.Where(entry => !entry.Key.Equals(ShareKey, StringComparison.OrdinalIgnoreCase))
            : [KeyValuePair.Create(block, variant)];

    private string InWords(string group, string? label)
    {
        if (label is not null)
            return $"for type {label} of the group {group}, ";
        return Groups.Count > 1 ? $"for the group {group}, " : "";
    }

    /// <summary>
    /// With a pairing the group keeps its own shares, and each of its variants takes a donor's values.
    /// </summary>
    private Variant[] VariantsIn(Scenario scenario, int block)
    {
        string name = Blocks[block];
        var offered = variants[scenario.SourceOf(name)][block];
        if (scenario.Swap is not { Pairing: not null } swap || !swap.Blocks.Contains(name))
            return offered;
        var own = variants[scenario.Group][block];
        int[] taken = swap.VariantsTaken(name, own.Length, offered.Length);
        return [.. own.Select((variant, k) => variant with { Positions = offered[taken[k]].Positions })];
    }

    private void DeclareBlocks(TomlNode group)
    {
        foreach (var (block, node) in group.Entries)
        {
            NameScope.RequireName(block, node);
            var values = node.Items.Take(1).SelectMany(variant => ValuesIn(block, variant)).ToList();
            namesByBlock[block] = [.. values.Select(entry => entry.Key)];
            foreach (var (name, value) in values)
            {
                if (!declarations.TryAdd(name, value))
                    throw value.Error($"'{name}' names both {declarations[name].Path} and {value.Path}. Rename one.");
            }
        }
    }

    private Variant[][] TakeGroup(string group, TomlNode table)
    {
        table.Only([.. Blocks]);
        Variant[][] blocks =
        [
            .. Blocks.Select(block => TakeVariants($"{group}.{block}", block, table.Required(block))),
        ];
        double types = blocks.Aggregate(1.0, (product, block) => product * block.Length);
        return types <= MostTypes
            ? blocks
            : throw table.Error($"{table.Path} has {Text.Number(types)} types, but the limit is {MostTypes}.");
    }

    private Variant[] TakeVariants(string path, string block, TomlNode node)
    {
        string[] names = namesByBlock[block];
        if (!node.IsTable && !node.IsList && names.SequenceEqual([block]))
            return [new(0, [Take(path, block, node)], ShareAt: null)];
        if (node.Items.Count == 0)
            throw node.Error($"{node.Path} has no variants.");

        Variant TakeVariant(TomlNode table, int number)
        {
            table.Only(node.IsList ? [.. names, ShareKey] : names);
            string prefix = node.IsList ? $"{path}.{number + 1}" : path;
            bool hasShare = node.Items.Count > 1 || table[ShareKey] is not null;
            int? shareAt = hasShare ? TakeShare($"{prefix}.{ShareKey}", path, table.Required(ShareKey)) : null;
            return new(
                number,
                Array.ConvertAll(names, name => Take($"{prefix}.{name}", name, table.Required(name))),
                shareAt
            );
        }
        return [.. node.Items.Select(TakeVariant)];
    }

    private int TakeShare(string path, string block, TomlNode node)
    {
        const double Scale = 0.25;
        parameters.Add(
            new(path, node.Number)
            {
                Domain = Domain.Probability,
                Scale = Scale,
                ShareOf = block,
            }
        );
        return parameters.Count - 1;
    }

    private int Take(string path, string name, TomlNode node)
    {
        // Plausible values lie about a quarter of the whole range apart.
        const double ScalesPerRange = 4;
        var domain = ranges[name] is { } range ? RangeIn(range) : Domain.Real;
        double width = domain.Upper - domain.Lower;
        double? scale = double.IsFinite(width) ? width / ScalesPerRange : null;
        parameters.Add(new(path, node.Number) { Domain = domain, Scale = scale });
        return parameters.Count - 1;
    }

    private static Domain RangeIn(TomlNode range) =>
        range.Numbers is [var lower, var upper] && lower < upper
            ? new(lower, upper)
            : throw range.Error($"{range.Path} must be a lower bound and a higher one, such as [0, 1] or [0, inf].");

    /// <summary>Its number within its block, from 0, and where its parameters and its share stand.</summary>
    private readonly record struct Variant(int Number, int[] Positions, int? ShareAt);
}
