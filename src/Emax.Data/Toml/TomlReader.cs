using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Emax.Data;

/// <summary>
/// Turns Tomlyn's syntax tree into nodes that know their lines. Its own deserialiser would pass over unknown keys.
/// </summary>
internal sealed class TomlReader(Func<SourceSpan, string> placeOf)
{
    private const int MostCharacters = 4_000_000;
    private const int MostDepth = 32;
    private const int MostCharactersQuoted = 100;

    public static TomlNode Read(Source source)
    {
        string text = ReadText(source);
        var document = TryParse(text) ?? throw TooDeep($"{source}, line {FirstLineTooDeep(text)}");
        var firstError = document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error);
        if (firstError is not null)
            throw SyntaxError(source, text, firstError);

        var root = TomlNode.Table("", source.Name);
        new TomlReader(span => PlaceIn(source, span)).AddDocument(root, document);
        return root;
    }

    /// <summary>A value typed on the command line: TOML if it is that, and otherwise text.</summary>
    public static object ValueOf(string text, string path, string place)
    {
        var document = TryParse($"value = {text}") ?? throw TooDeep(place);
        if (document.HasErrors || document.KeyValues.Count() != 1)
            return text;
        return new TomlReader(_ => place).Convert(document.KeyValues.First().Value!, path).Value;
    }

    private static string ReadText(Source source)
    {
        string text;
        try
        {
            text = TextDecoding.Head(source, MostCharacters + 1);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{source} is damaged: {error.Message}");
        }
        if (text.Length > MostCharacters || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                $"{source} is not a model file: it is not text, "
                    + $"or is longer than {Text.Number(MostCharacters, "N0")} characters."
            );
        }
        // A no-break space, pasted from a paper or a web page, looks like any other.
        return text.ReplaceLineEndings("\n").Replace('\u00A0', ' ');
    }

    /// <summary>Null if the text is nested too deep for the library, which throws at nothing else.</summary>
    private static DocumentSyntax? TryParse(string text)
    {
        try
        {
            return SyntaxParser.Parse(text);
        }
        catch (Tomlyn.TomlException)
        {
            return null;
        }
    }

    /// <summary>The library does not say where it gave up, so the line is found by bisection.</summary>
    private static int FirstLineTooDeep(string text)
    {
        string[] lines = text.Split('\n');
        int sound = 0;
        int tooDeep = lines.Length;
        while (tooDeep - sound > 1)
        {
            int middle = (sound + tooDeep) / 2;
            if (TryParse(string.Join('\n', lines, 0, middle)) is null)
                tooDeep = middle;
            else
                sound = middle;
        }
        return tooDeep;
    }

    private static InputException TooDeep(string place) =>
        new($"{place}: lists and tables are nested more than {MostDepth} deep.");

    private static string PlaceIn(Source source, SourceSpan span) => $"{source}, line {span.Start.Line + 1}";

    private static InputException SyntaxError(Source source, string text, DiagnosticMessage error)
    {
        string line = text.Split('\n').ElementAtOrDefault(error.Span.Start.Line)?.Trim() ?? "";
        string quoted = line[..Math.Min(line.Length, MostCharactersQuoted)];
        string advice = TomlHints.For(line) ?? error.Message;
        return new($"{PlaceIn(source, error.Span)}: '{quoted}' is not valid TOML. {advice}");
    }

    /// <summary>The parts of a dotted key.</summary>
    private static string[] Parts(KeySyntax key)
    {
        static string TextOf(SyntaxNode? part) =>
            part is StringValueSyntax quoted ? quoted.Value! : ((BareKeySyntax)part!).Key!.Text!;
        return [TextOf(key.Key), .. key.DotKeys.Select(item => TextOf(item.Key))];
    }

    /// <summary>The table at a path, made if need be. A list of tables stands for its last.</summary>
    private static TomlNode Descend(TomlNode node, string[] parts, string place)
    {
        int depth = node.Path.Count(letter => letter == '.') + parts.Length;
        if (depth > MostDepth)
            throw new InputException($"{place}: keys are nested more than {MostDepth} deep.");
        foreach (string part in parts)
        {
            var child = node[part] ?? node.AddTable(part, place);
            if (child.Items.Count == 0)
                throw new InputException($"{place}: {node.PathOf(part)} is given twice.");
            node = child.Items[^1];
        }
        return node;
    }

    /// <summary>What a header in double brackets does: it adds an empty table to a list.</summary>
    private static void AppendTable(TomlNode root, string[] parts, string place)
    {
        var parent = Descend(root, parts[..^1], place);
        string key = parts[^1];
        parent.Entries.TryAdd(key, new(parent.PathOf(key), place, new List<TomlNode>()));
        var list = parent.Required(key);
        if (list.Value is not List<TomlNode> tables)
            throw new InputException($"{place}: {list.Path} is given twice.");
        tables.Add(TomlNode.Table(list.PathOf($"{tables.Count + 1}"), place));
    }

    private void AddDocument(TomlNode root, DocumentSyntax document)
    {
        AddPairs(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            string[] parts = Parts(table.Name!);
            string place = placeOf(table.Name!.Span);
            if (table is TableArraySyntax)
                AppendTable(root, parts, place);
            AddPairs(Descend(root, parts, place), table.Items);
        }
    }

    private void AddPairs(TomlNode table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            string[] parts = Parts(pair.Key!);
            string place = placeOf(pair.Key!.Span);
            var parent = Descend(table, parts[..^1], place);
            string path = parent.PathOf(parts[^1]);
            if (!parent.Entries.TryAdd(parts[^1], Convert(pair.Value!, path)))
                throw new InputException($"{place}: {path} is given twice; letter case makes no difference.");
        }
    }

    private TomlNode Convert(ValueSyntax syntax, string path)
    {
        string place = placeOf(syntax.Span);
        if (syntax is InlineTableSyntax inline)
        {
            var table = TomlNode.Table(path, place);
            AddPairs(table, inline.Items.Select(item => item.KeyValue!));
            return table;
        }
        object value = syntax switch
        {
            StringValueSyntax words => words.Value ?? "",
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax flag => flag.Value,
            ArraySyntax list => ConvertItems(list, path),
            _ => throw new InputException($"{place}: {path} is a date or a time, which no setting takes."),
        };
        return new(path, place, value);
    }

    private List<TomlNode> ConvertItems(ArraySyntax list, string path)
    {
        if (path.Count(letter => letter == '.') >= MostDepth)
            throw TooDeep(placeOf(list.Span));
        return [.. list.Items.Select((item, index) => Convert(item.Value!, $"{path}.{index + 1}"))];
    }
}
