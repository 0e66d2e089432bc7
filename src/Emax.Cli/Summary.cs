using Emax.Workflow;

namespace Emax.Cli;

/// <summary>What a whole run prints: its findings, in about a screen. The rest is in the report.</summary>
internal static class Summary
{
    private const int Width = 100;

    public static IEnumerable<string> Of(Results results)
    {
        List<string> lines = [.. Wrapped(results.Title, ""), ""];
        foreach (string finding in results.Findings)
            lines.AddRange(Wrapped(finding, "- "));
        lines.Add("");
        lines.AddRange(Wrapped($"{results.Subtitle}.", ""));
        string warnings = results.Warnings.Count == 0 ? "" : $", with {Text.Count(results.Warnings.Count, "warning")}";

        // A path is never broken, so that it can be copied.
        lines.Add($"The report is {results.ReportPath}{warnings}.");
        return lines;
    }

    /// <summary>Later lines are indented as far as the first one's <paramref name="mark"/> reaches.</summary>
    public static IEnumerable<string> Wrapped(string text, string mark)
    {
        string line = mark;
        foreach (string word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            bool hasWords = line.Length > mark.Length;
            if (hasWords && line.Length + 1 + word.Length > Width)
            {
                yield return line;
                line = new string(' ', mark.Length) + word;
                continue;
            }
            line += hasWords ? " " + word : word;
        }
        yield return line;
    }
}
