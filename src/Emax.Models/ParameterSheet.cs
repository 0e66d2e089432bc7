namespace Emax.Models;

/// <summary>
/// A user's values by path, from which a model takes the parameters that it needs. Whatever is left over is a mistake.
/// </summary>
internal sealed class ParameterSheet
{
    private const int MostListed = 5;

    private readonly OrderedDictionary<string, double> given = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Parameter> taken = [];
    private readonly List<string> missing = [];
    private readonly List<string> absent = [];

    public ParameterSheet(IEnumerable<KeyValuePair<string, double>> values)
    {
        foreach (var (path, value) in values)
        {
            if (!given.TryAdd(path, value))
                throw new InputException($"The parameter {path} is given twice.") { Path = path };
        }
    }

    /// <summary>The distinct names that follow a prefix, in the order given.</summary>
    public string[] PartsAfter(string prefix)
    {
        var parts = RestsAfter(prefix, given.Keys).Select(rest => rest.Split('.')[0]);
        return [.. parts.Distinct(StringComparer.OrdinalIgnoreCase)];
    }

    public bool Has(string path) => given.ContainsKey(path);

    public double? Peek(string path) => given.TryGetValue(path, out double value) ? value : null;

    /// <summary>
    /// Takes the parameter at a prefix plus the template's path, and returns its position. A template whose value is
    /// NaN has no default.
    /// </summary>
    public int Take(string prefix, Parameter template)
    {
        string path = prefix + template.Path;
        taken.Add(template with { Path = path, Value = given.GetValueOrDefault(path, template.Value) });
        if (!Has(path) && double.IsNaN(template.Value))
            missing.Add(path);
        return taken.Count - 1;
    }

    /// <summary>As <see cref="Take"/>, for a parameter that the model has only if it is given.</summary>
    public int? TakeIfGiven(string prefix, Parameter template)
    {
        if (Has(prefix + template.Path))
            return Take(prefix, template);
        absent.Add(prefix + template.Path);
        return null;
    }

    /// <summary>
    /// A misspelt key also leaves one missing, so unknown keys are reported first. <paramref name="optional"/> names
    /// are offered as corrections too.
    /// </summary>
    public ParameterSet Finish(params string[] optional)
    {
        RefuseUnknown(optional);
        RefuseMissing();
        return new(taken, absent);
    }

    /// <summary>A template for <see cref="Take"/> with no default.</summary>
    public static Parameter Required(string name, Domain domain, double scale) =>
        new(name, double.NaN) { Domain = domain, Scale = scale };

    /// <summary>What follows the prefix, in the paths that start with it.</summary>
    private static IEnumerable<string> RestsAfter(string prefix, IEnumerable<string> paths) =>
        paths
            .Where(path => path.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Select(path => path[prefix.Length..]);

    /// <summary>Suggests a key of the same table if that table is known, and otherwise a whole path.</summary>
    private static string HintFor(string unknown, string[] known, string[] optional)
    {
        string table = unknown[..(unknown.LastIndexOf('.') + 1)];
        string[] siblings = [.. RestsAfter(table, known)];
        return siblings.Length > 0
            ? Text.Suggest(unknown[table.Length..], [.. siblings, .. optional])
            : Text.Suggest(unknown, known);
    }

    private void RefuseUnknown(string[] optional)
    {
        string[] known = [.. taken.Select(parameter => parameter.Path)];
        string? unknown = given.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (unknown is not null)
            throw new InputException($"Unknown key '{unknown}'. {HintFor(unknown, [.. known, .. absent], optional)}")
            {
                Path = unknown,
            };
    }

    private void RefuseMissing()
    {
        if (missing.Count == 0)
            return;
        string verb = missing.Count == 1 ? "is" : "are";
        throw new InputException($"{Text.List(missing, MostListed)} {verb} missing.") { Path = missing[0] };
    }
}
