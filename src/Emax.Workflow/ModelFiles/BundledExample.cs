using System.Collections.Concurrent;

namespace Emax.Data;

/// <summary>
/// A bundled example as it was written. Its conclusions and labels travel with every copy of its file, and hold only
/// while the copy still has its model.
/// </summary>
internal sealed class BundledExample(Source source)
{
    /// <summary>Calibrated values differ by up to this fraction between releases and processors.</summary>
    private const double Rounding = 1e-6;

    private static readonly string[] KeysOfWords = ["format", "title", "labels", "published"];

    private static readonly Lazy<BundledExample[]> All = new(() =>
        [.. Source.Examples.Select(name => new BundledExample(Source.Example($"{name}.toml")))]
    );

    private readonly TomlNode root = TomlReader.Read(source);
    private readonly ConcurrentDictionary<string, ParameterSet> parametersBySet = new();

    /// <summary>Its stored findings and notes.</summary>
    public IEnumerable<string> Prose =>
        [.. root["published"]?["findings"]?.AllWords ?? [], .. root["published"]?["notes"]?.AllWords ?? []];

    public static IEnumerable<BundledExample> Of(ModelKind kind) =>
        All.Value.Where(example => example.root["model"]?.Words == kind.Name);

    /// <summary>Whether a file, with all that it has read, differs from this one only in words and layout.</summary>
    public bool IsCopiedBy(IReadOnlyList<Source> inputs)
    {
        bool hasSameContent = Content(TomlReader.Read(inputs[0])).SetEquals(Content(root));
        return hasSameContent && inputs.Skip(1).All(IsAsBundled);
    }

    /// <summary>Its parameters, if they are those of this paper.</summary>
    public ParameterSet? ParametersOf(Publication paper) =>
        root["published"]?["source"]?.Words == paper.Source ? ParametersIn("") : null;

    /// <summary>The parameters for which it has this label, if it has.</summary>
    public ParameterSet? ParametersLabelled(string label)
    {
        if (root["labels"]?.Entries.Values.Any(own => own.Words == label) == true)
            return ParametersIn("");
        var sets = root.TableAt("sets");
        string? set = sets.Keys.FirstOrDefault(name => sets.Required(name)["label"]?.Words == label);
        return set is null ? null : ParametersIn(set);
    }

    /// <summary>Whether a group has any parameter that is not as in an example.</summary>
    public static bool Differs(Model model, string group, ParameterSet example)
    {
        bool IsSame(Parameter own) =>
            example.Has(own.Path) && Math.Abs(own.Value - example[own.Path]) <= Rounding * Math.Abs(own.Value);
        return model.Parameters.Any(own => !IsSame(own) && model.Affects(own.Path, group));
    }

    private static bool IsAsBundled(Source input)
    {
        if (input.IsBundled)
            return true;
        var bundled = Source.Example(input.FileName);
        return bundled.Exists && bundled.Sha256() == input.Sha256();
    }

    private static HashSet<string> Content(TomlNode file) =>
        [
            .. file.Leaves()
                .Where(leaf => !KeysOfWords.Contains(leaf.Path.Split('.')[0], StringComparer.OrdinalIgnoreCase))
                .Select(leaf => $"{leaf.Path} = {TomlWriter.Inline(leaf.Node)}"),
        ];

    private ParameterSet ParametersIn(string set) =>
        parametersBySet.GetOrAdd(set, _ =>
            ModelFile.Load(source.Name, set.Length == 0 ? [] : [$"parameter_set={set}"]).Model.Parameters
        );
}
