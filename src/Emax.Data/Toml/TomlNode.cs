namespace Emax.Data;

/// <summary>
/// A value in a model file, with its path and where it was written. It is text, a long, a double, a bool, a list of
/// nodes or a table of them. Keys match in any letter case.
/// </summary>
internal sealed class TomlNode(string path, string place, object value)
{
    public string Path => path;

    /// <summary>The file and line, or the option, that gave it.</summary>
    public string Place => place;

    public object Value => value;

    public OrderedDictionary<string, TomlNode> Entries =>
        value as OrderedDictionary<string, TomlNode> ?? throw Wrong("a table");

    /// <summary>A single value counts as a list of one.</summary>
    public List<TomlNode> Items => value as List<TomlNode> ?? [this];

    public string Words =>
        value switch
        {
            string words => words.Trim(),
            long whole => $"{whole}",
            _ => throw Wrong("text in quotes"),
        };

    public double Number =>
        value switch
        {
            double number => number,
            long whole => whole,
            string words
                when NumberText.Parse(words, DecimalMark.Point) is { } number
                    && (!words.Contains(',', StringComparison.Ordinal) || NumberText.Evidence(words) is not null) =>
                number,
            _ => throw Wrong("a number"),
        };

    public long Long =>
        value is long whole ? whole
        : double.IsInteger(Number) && Math.Abs(Number) < 9e15 ? (long)Number
        : throw Wrong("a whole number");

    public int Whole =>
        Long is >= int.MinValue and <= int.MaxValue ? (int)Long : throw Wrong("a whole number below two billion");

    public bool Flag =>
        value is bool flag || (value is string words && bool.TryParse(words, out flag))
            ? flag
            : throw Wrong("true or false");

    public string[] AllWords => [.. Items.Select(item => item.Words)];

    public double[] Numbers => [.. Items.Select(item => item.Number)];

    public int[] Wholes => [.. Items.Select(item => item.Whole)];

    public TomlNode? this[string key] => Entries.GetValueOrDefault(key);

    public static TomlNode Table(string path, string place) =>
        new(path, place, new OrderedDictionary<string, TomlNode>(StringComparer.OrdinalIgnoreCase));

    public string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>The table under a key, empty if absent, which may hold only the given keys.</summary>
    public TomlNode Section(string key, params string[] known) => (this[key] ?? Table(PathOf(key), place)).Only(known);

    public TomlNode Only(params string[] known) =>
        Entries.FirstOrDefault(entry => !known.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
            is { Value: { } unknown } entry
            ? throw unknown.Error($"Unknown key '{unknown.Path}'. {Text.Suggest(entry.Key, known)}")
            : this;

    public TomlNode Required(string key) => this[key] ?? throw Error($"{PathOf(key)} is missing.");

    public T Choice<T>()
        where T : struct, Enum
    {
        string words = Words;
        return InputException.At(place, () => Text.Choice<T>(words, path));
    }

    /// <summary>Every plain value below this one, by the rest of its path. The items of a list are numbered from 1.</summary>
    public IEnumerable<(string Path, TomlNode Node)> Leaves() =>
        Children()
            .SelectMany(child =>
                child.Node.Value is OrderedDictionary<string, TomlNode>
                || child.Node.Value is List<TomlNode> { Count: > 0 } items
                    && items[0].Value is OrderedDictionary<string, TomlNode>
                    ? child.Node.Leaves().Select(leaf => ($"{child.Key}.{leaf.Path}", leaf.Node))
                    : [child]
            );

    /// <summary>The deepest node on the way to a path.</summary>
    public TomlNode Nearest(string[] parts) =>
        parts.Length > 0 && Child(parts[0]) is { } child ? child.Nearest(parts[1..]) : this;

    /// <summary>Replaces or adds the value at a path.</summary>
    public void Set(string[] parts, object newValue, string from)
    {
        if (parts.Length > 1)
        {
            if (value is List<TomlNode> items && Child(parts[0]) is null)
                throw new InputException(
                    $"{from}: {path} has entries 1 to {items.Count}, and none named '{parts[0]}'."
                );
            (Child(parts[0]) ?? (Entries[parts[0]] = Table(PathOf(parts[0]), from))).Set(parts[1..], newValue, from);
            return;
        }
        Entries[parts[0]] = new(PathOf(parts[0]), from, newValue);
    }

    public InputException Error(string message) => new($"{place}: {message}");

    private IEnumerable<(string Key, TomlNode Node)> Children() =>
        value switch
        {
            List<TomlNode> items => items.Select((item, index) => ($"{index + 1}", item)),
            OrderedDictionary<string, TomlNode> entries => entries.Select(entry => (entry.Key, entry.Value)),
            _ => [],
        };

    private TomlNode? Child(string key) =>
        value is OrderedDictionary<string, TomlNode> entries
            ? entries.GetValueOrDefault(key)
            : Children().FirstOrDefault(child => child.Key == key).Node;

    private InputException Wrong(string wanted) =>
        Error(
            $"{path} is {(value is OrderedDictionary<string, TomlNode> ? "a table" : TomlWriter.Inline(this))}, but must be {wanted}."
        );
}
