using System.Text;

namespace Emax.Workflow;

/// <summary>TOML in which each doubtful line is a comment, and is valid once its # is taken off.</summary>
internal sealed class DraftLines
{
    private readonly StringBuilder text = new();

    /// <param name="line">A key and its value, or a table's header.</param>
    /// <param name="isSure">Whether it is in force.</param>
    /// <param name="remark">What to check. Text from the file must be quoted, which escapes line breaks.</param>
    public void Add(string line, bool isSure = true, string remark = "")
    {
        text.Append(isSure ? line : $"# {line}");
        text.Append(remark.Length > 0 ? $"   # {remark}\n" : "\n");
    }

    public void AddGap() => text.Append('\n');

    public override string ToString() => text.ToString();

    public static string List(IEnumerable<string> values) => $"[{string.Join(", ", values)}]";

    /// <summary>A list, or else the only value.</summary>
    public static string OneOrList(IReadOnlyList<string> values) => values is [var only] ? only : List(values);
}
