using System.Text.RegularExpressions;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Emax.Data;

/// <summary>Turns Tomlyn's syntax tree into nodes that know their lines. Its own deserialiser would pass over unknown keys.</summary>
internal sealed partial class TomlReader(Func<SourceSpan, string> placeOf)
{
    private const int MostCharacters = 4_000_000,
        MostDepth = 32;

    public static TomlNode Read(Source source)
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
            throw new InputException(
                $"{source} is not a model file: it is not text, or is longer than {Text.Number(MostCharacters, "N0")} characters."
            );
        // A no-break space, pasted from a paper or a web page, looks like any other.
        text = text.ReplaceLineEndings("\n").Replace('\u00A0', ' ');
        var document = Parse(text, source.Name);
        if (
            document.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Kind == DiagnosticMessageKind.Error) is
            { } first
        )
        {
            string line = text.Split('\n').ElementAtOrDefault(first.Span.Start.Line)?.Trim() ?? "";
            throw new InputException(
                $"{source}, line {first.Span.Start.Line + 1}: '{line[..Math.Min(line.Length, 100)]}' is not valid TOML. {Hint(line) ?? first.Message}"
            );
        }
        return new TomlReader(span => $"{source}, line {span.Start.Line + 1}").Build(
            document,
            TomlNode.Table("", source.Name)
        );
    }

    /// <summary>A value typed on the command line: TOML if it is that, and otherwise text.</summary>
    public static object ValueOf(string text, string path, string place) =>
        Parse($"value = {text}", place) is { HasErrors: false } document && document.KeyValues.ToList() is [var only]
            ? new TomlReader(_ => place).Convert(only.Value!, path).Value
            : text;

    private static DocumentSyntax Parse(string text, string place)
    {
        try
        {
            return SyntaxParser.Parse(text);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{place}: {error.Message}");
        }
    }

    private static string? Hint(string line) =>
        line.Split('#')[0] is var code && code.AsSpan().ContainsAny("“”‘’") ? "Use straight quotes."
        : code.Split('=') is [_, var value]
        && NumberText.Parse(value, DecimalMark.Point).HasValue | NumberText.Parse(value, DecimalMark.Comma).HasValue
        && !double.TryParse(value.Replace(',', 'x'), out _)
            ? "Write a plain number with a decimal point, such as 0.548 or 1049."
        : code.Contains('\\', StringComparison.Ordinal) ? "Write a path with forward slashes, or in single quotes."
        : BareFraction().IsMatch(code) ? "Write a 0 before the decimal point, as in 0.1."
        : BarePattern().IsMatch(code) ? "Put a pattern in quotes, as in \"*.transfers\"."
        : BareWord().IsMatch(code) ? "Put text in quotes."
        : null;

    [GeneratedRegex(@"[=\[,]\s*-?\.[0-9]")]
    private static partial Regex BareFraction();

    [GeneratedRegex(@"(^|[{\[,])\s*[\w.]*\*")]
    private static partial Regex BarePattern();

    [GeneratedRegex(@"=\s*(?!(true|false|inf|nan)\b)[A-Za-z]")]
    private static partial Regex BareWord();

    private static string[] Parts(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(item => item.Key)
                .Prepend(key.Key)
                .Select(part => (part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text)!),
        ];

    private TomlNode Build(DocumentSyntax document, TomlNode root)
    {
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            string[] parts = Parts(table.Name!);
            string place = placeOf(table.Name!.Span);
            if (table is TableArraySyntax)
            {
                var parent = Descend(root, parts[..^1], place);
                var list = parent[parts[^1]]
                    ?? (parent.Entries[parts[^1]] = new(parent.PathOf(parts[^1]), place, new List<TomlNode>()));
                (list.Value as List<TomlNode> ?? throw new InputException($"{place}: {list.Path} is given twice.")).Add(
                    TomlNode.Table(list.PathOf($"{list.Items.Count + 1}"), place)
                );
            }
            Fill(Descend(root, parts, place), table.Items);
        }
        return root;
    }

    private static TomlNode Descend(TomlNode node, string[] parts, string place)
    {
        if (node.Path.Count(letter => letter == '.') + parts.Length > MostDepth)
            throw new InputException($"{place}: keys are nested more than {MostDepth} deep.");
        foreach (string part in parts)
            node = (node[part] ?? (node.Entries[part] = TomlNode.Table(node.PathOf(part), place))).Items.LastOrDefault()
                ?? throw new InputException($"{place}: {node.PathOf(part)} is given twice.");
        return node;
    }

    private TomlNode Fill(TomlNode table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            string[] parts = Parts(pair.Key!);
            var parent = Descend(table, parts[..^1], placeOf(pair.Key!.Span));
            if (!parent.Entries.TryAdd(parts[^1], Convert(pair.Value!, parent.PathOf(parts[^1]))))
                throw new InputException(
                    $"{placeOf(pair.Key.Span)}: {parent.PathOf(parts[^1])} is given twice; letter case makes no difference."
                );
        }
        return table;
    }

    private TomlNode Convert(ValueSyntax value, string path) =>
        value is InlineTableSyntax table
            ? Fill(TomlNode.Table(path, placeOf(value.Span)), table.Items.Select(item => item.KeyValue!))
            : new(
                path,
                placeOf(value.Span),
                value switch
                {
                    StringValueSyntax words => words.Value ?? "",
                    IntegerValueSyntax whole => whole.Value,
                    FloatValueSyntax number => number.Value,
                    BooleanValueSyntax flag => flag.Value,
                    ArraySyntax list => list
                        .Items.Select((item, index) => Convert(item.Value!, $"{path}.{index + 1}"))
                        .ToList(),
                    _ => throw new InputException(
                        $"{placeOf(value.Span)}: {path} is a date or a time, which no setting takes."
                    ),
                }
            );
}
