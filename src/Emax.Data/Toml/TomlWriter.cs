using System.Text;

namespace Emax.Data;

/// <summary>Writes nodes back as TOML, with every number in full.</summary>
internal static class TomlWriter
{
    public static string Document(TomlNode root)
    {
        var text = new StringBuilder();
        WriteTable(text, root, prefix: "");
        return text.ToString();
    }

    /// <summary>A value as it would stand after an equals sign.</summary>
    public static string Inline(TomlNode node) =>
        node.Value switch
        {
            string words => Quoted(words),
            bool flag => flag ? "true" : "false",
            long whole => $"{whole}",
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            double number => Text.Exact(number),
            List<TomlNode> items => $"[{string.Join(", ", items.Select(Inline))}]",
            _ => $"{{ {string.Join(", ", node.Entries.Select(Pair))} }}",
        };

    /// <summary>Plain values come first, since after a header they would belong to its table.</summary>
    private static void WriteTable(StringBuilder text, TomlNode table, string prefix)
    {
        foreach (var entry in table.Entries.Where(entry => !HoldsTables(entry.Value)))
            text.Append(Pair(entry)).Append('\n');

        foreach (var (key, node) in table.Entries.Where(entry => HoldsTables(entry.Value)))
        {
            string name = prefix + Key(key);
            foreach (var item in node.Items)
            {
                text.Append(Header(name, item, isInList: node.IsList));
                WriteTable(text, item, name + ".");
            }
        }
    }

    private static string Header(string name, TomlNode table, bool isInList)
    {
        if (isInList)
            return $"\n[[{name}]]\n";
        bool holdsOnlyTables = table.Entries.Count > 0 && table.Entries.Values.All(HoldsTables);
        return holdsOnlyTables ? "" : $"\n[{name}]\n";
    }

    private static bool HoldsTables(TomlNode node) => node.Items.Count > 0 && node.Items.All(item => item.IsTable);

    private static string Pair(KeyValuePair<string, TomlNode> entry) => $"{Key(entry.Key)} = {Inline(entry.Value)}";

    public static string Key(string key)
    {
        bool canStandBare = key.Length > 0 && key.All(IsBareKeyLetter);
        return canStandBare ? key : Quoted(key);
    }

    private static bool IsBareKeyLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-';

    public static string Quoted(string words) => $"\"{string.Concat(words.Select(Escaped))}\"";

    private static string Escaped(char letter)
    {
        if (letter is '"' or '\\')
            return $"\\{letter}";
        return char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}";
    }
}
