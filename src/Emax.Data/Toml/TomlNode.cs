using NodeList = System.Collections.Generic.List<Emax.Data.TomlNode>;
using NodeTable = System.Collections.Generic.OrderedDictionary<string, Emax.Data.TomlNode>;

namespace Emax.Data;

/// <summary>
/// A value in a model file: text, a number, a flag, a list or a table. Asking for it as what it is not throws an
/// <see cref="InputException"/> that names the file and the line. Keys match in any letter case.
/// </summary>
public sealed class TomlNode
{
    /// <summary>How the place of a value from the command line starts.</summary>
    internal const string CommandLinePlace = "--set";

    /// <summary>Below this, a double holds every whole number exactly.</summary>
    private const double LargestExactWhole = 9e15;

    internal TomlNode(string path, string place, object value)
    {
        Path = path;
        Place = place;
        Value = value;
    }

    /// <summary>The keys that lead to it, such as <c>settings.years</c>.</summary>
    public string Path { get; }

    /// <summary>The keys of a table, in the file's order.</summary>
    public IReadOnlyList<string> Keys => [.. Entries.Keys];

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<TomlNode> Items => Value is NodeList items ? items.AsReadOnly() : [this];

    /// <summary>As text.</summary>
    public string Words =>
        Value switch
        {
            string words => words.Trim(),
            long whole => $"{whole}",
            _ => throw Wrong("text in quotes"),
        };

    /// <summary>As a number, which may be <c>inf</c> or <c>nan</c>. <see cref="Within"/> rules those out.</summary>
    public double Number =>
        Value switch
        {
            double number => number,
            long whole => whole,
            string words => QuotedNumber(words) ?? throw Wrong("a number"),
            _ => throw Wrong("a number"),
        };

    /// <summary>As a whole number.</summary>
    public int Whole =>
        Long is >= int.MinValue and <= int.MaxValue ? (int)Long : throw Wrong("a whole number below two billion");

    /// <summary>As true or false.</summary>
    public bool Flag =>
        Value switch
        {
            bool flag => flag,
            string words when bool.TryParse(words, out bool flag) => flag,
            _ => throw Wrong("true or false"),
        };

    /// <summary>The file and line, or the option, that gave it.</summary>
    internal string Place { get; }

    /// <summary>A string, a long, a double, a bool, a list of nodes or a table of them.</summary>
    internal object Value { get; }

    internal bool IsTable => Value is NodeTable;

    internal bool IsList => Value is NodeList;

    internal bool IsFromCommandLine => Place.StartsWith(CommandLinePlace, StringComparison.Ordinal);

    internal NodeTable Entries => Value as NodeTable ?? throw Wrong("a table");

    internal long Long
    {
        get
        {
            if (Value is long whole)
                return whole;
            bool isWhole = double.IsInteger(Number) && Math.Abs(Number) < LargestExactWhole;
            return isWhole ? (long)Number : throw Wrong("a whole number");
        }
    }

    internal string[] AllWords => [.. Items.Select(item => item.Words)];

    internal double[] Numbers => [.. Items.Select(item => item.Number)];

    internal int[] Wholes => [.. Items.Select(item => item.Whole)];

    private bool HoldsTables => IsTable || Value is NodeList and [{ IsTable: true }, ..];

    /// <summary>The value under a key of a table, or null.</summary>
    public TomlNode? this[string key] => Entries.GetValueOrDefault(key);

    /// <summary>The value under a key that a table must have.</summary>
    public TomlNode Required(string key) => this[key] ?? throw Error($"{PathOf(key)} is missing.");

    /// <summary>
    /// The table under a key, empty if absent, which may hold only the <paramref name="known"/> keys.
    /// </summary>
    public TomlNode Section(string key, params string[] known) => TableAt(key).Only(known);

    /// <summary>This table, if it has no other keys. The error suggests the nearest known one.</summary>
    public TomlNode Only(params string[] known)
    {
        foreach (var (key, node) in Entries)
        {
            if (!known.Contains(key, StringComparer.OrdinalIgnoreCase))
                throw node.Error($"Unknown key '{node.Path}'. {Text.Suggest(key, known)}");
        }
        return this;
    }

    /// <summary>As a number in a domain.</summary>
    public double Within(Domain domain) => domain.Contains(Number) ? Number : throw Wrong($"{domain}");

    /// <summary>As the name of one of an enum's members.</summary>
    public T Choice<T>()
        where T : struct, Enum
    {
        string words = Words;
        return InputException.At(Place, () => Text.Choice<T>(words, Path));
    }

    /// <summary>An error to throw about this value, with the file and the line before the message.</summary>
    public InputException Error(string message) => new($"{Place}: {message}");

    internal static TomlNode Table(string path, string place) =>
        new(path, place, new NodeTable(StringComparer.OrdinalIgnoreCase));

    internal int WholeWithin(int lowest, int highest) =>
        Long >= lowest && Long <= highest ? Whole : throw Wrong($"a whole number from {lowest} to {highest}");

    internal void RequireTable() => _ = Entries;

    internal string PathOf(string key) => Path.Length == 0 ? key : $"{Path}.{key}";

    /// <summary>The value under a key, or else an empty table that is no part of the file.</summary>
    internal TomlNode TableAt(string key) => this[key] ?? Table(PathOf(key), Place);

    /// <summary>Every plain value below this one, by the rest of its path. Items of a list count from 1.</summary>
    internal IEnumerable<(string Path, TomlNode Node)> Leaves()
    {
        foreach (var (key, child) in Children())
        {
            if (!child.HoldsTables)
            {
                yield return (key, child);
                continue;
            }
            foreach (var (rest, leaf) in child.Leaves())
                yield return ($"{key}.{rest}", leaf);
        }
    }

    /// <summary>The deepest node on the way to a path.</summary>
    internal TomlNode Nearest(string[] parts)
    {
        var child = parts.Length > 0 ? Child(parts[0]) : null;
        return child?.Nearest(parts[1..]) ?? this;
    }

    /// <summary>Replaces or adds the value at a path, with any tables on the way.</summary>
    internal void Set(string[] parts, object newValue, string from)
    {
        string key = parts[0];
        if (parts.Length == 1)
        {
            Entries[key] = new(PathOf(key), from, newValue);
            return;
        }
        var child = Child(key);
        if (child is null && IsList)
            throw new InputException($"{from}: {Path} has entries 1 to {Items.Count}, and none named '{key}'.");
        child ??= AddTable(key, from);
        child.Set(parts[1..], newValue, from);
    }

    internal TomlNode AddTable(string key, string place)
    {
        var table = Table(PathOf(key), place);
        Entries[key] = table;
        return table;
    }

    /// <summary>Null also where a comma could be either a decimal mark or a separator of thousands.</summary>
    private static double? QuotedNumber(string words)
    {
        bool isAmbiguous = words.Contains(',', StringComparison.Ordinal) && NumberText.Evidence(words) is null;
        return isAmbiguous ? null : NumberText.Parse(words, DecimalMark.Point);
    }

    private IEnumerable<(string Key, TomlNode Node)> Children() =>
        Value switch
        {
            NodeList items => items.Select((item, index) => ($"{index + 1}", item)),
            NodeTable entries => entries.Select(entry => (entry.Key, entry.Value)),
            _ => [],
        };

    private TomlNode? Child(string key) =>
        IsTable ? this[key] : Children().FirstOrDefault(child => child.Key == key).Node;

    private InputException Wrong(string wanted)
    {
        string found = IsTable ? "a table" : TomlWriter.Inline(this);
        return Error($"{Path} is {found}, but must be {wanted}.");
    }
}
