using System.Text;

namespace Emax.Data;

/// <summary>Writes nodes back as TOML, with every number in full.</summary>
internal static class TomlWriter
{
    public static string Document(TomlNode root)
    {
        var text = new StringBuilder();
        Write(text, root, "");
        return text.ToString();
    }

    public static string Inline(TomlNode node) =>
        node.Value switch
        {
            string words => Quoted(words),
            bool flag => flag ? "true" : "false",
            long whole => $"{whole}",
            double number => double.IsFinite(number) ? Text.Exact(number)
            : double.IsNaN(number) ? "nan"
            : number > 0 ? "inf"
            : "-inf",
            List<TomlNode> items => $"[{string.Join(", ", items.Select(Inline))}]",
            _ =>
                $"{{ {string.Join(", ", node.Entries.Select(entry => $"{Key(entry.Key)} = {Inline(entry.Value)}"))} }}",
        };

    private static void Write(StringBuilder text, TomlNode table, string prefix)
    {
        foreach (var (key, node) in table.Entries.Where(entry => !HoldsTables(entry.Value)))
            text.Append(Key(key)).Append(" = ").Append(Inline(node)).Append('\n');
        foreach (var (key, node) in table.Entries.Where(entry => HoldsTables(entry.Value)))
        {
            string name = prefix + Key(key);
            foreach (var item in node.Items)
            {
                bool onlyLeadsOn = item.Entries.Count > 0 && item.Entries.Values.All(HoldsTables);
                text.Append(
                    node.Value is List<TomlNode> ? $"\n[[{name}]]\n"
                    : onlyLeadsOn ? ""
                    : $"\n[{name}]\n"
                );
                Write(text, item, name + ".");
            }
        }
    }

    private static bool HoldsTables(TomlNode node) =>
        node.Items.Count > 0 && node.Items.All(item => item.Value is OrderedDictionary<string, TomlNode>);

    private static string Key(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-')
            ? key
            : Quoted(key);

    private static string Quoted(string words) =>
        $"\"{string.Concat(words.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}"))}\"";
}
