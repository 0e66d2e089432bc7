using System.Diagnostics;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>Progress and warnings on standard error: a bar on a terminal, and plain lines in a log.</summary>
internal sealed class ProgressLog(TextWriter writer, bool isTerminal)
{
    private const int BarWidth = 20,
        LineWidth = 79;

    private readonly Stopwatch sinceShown = Stopwatch.StartNew();
    private readonly HashSet<string> said = [];
    private readonly Lock turn = new();

    public void Show(Progress progress)
    {
        lock (turn)
        {
            if (sinceShown.Elapsed.TotalSeconds < (isTerminal ? 0.1 : 1))
                return;
            sinceShown.Restart();
            string line = Terminal
                .Printable($"{progress.Task}: {progress.Done}/{progress.Total} {progress.Detail}")
                .TrimEnd();
            string bar =
                $"[{new string('#', BarWidth * progress.Done / Math.Max(1, progress.Total)), -BarWidth}] {line}";
            writer.Write(isTerminal ? $"\r{bar[..Math.Min(bar.Length, LineWidth)], -LineWidth}" : line + "\n");
        }
    }

    /// <summary>Says something once.</summary>
    public void Say(string kind, IEnumerable<string> messages)
    {
        Clear();
        foreach (string message in messages.Where(said.Add))
            writer.WriteLine(Terminal.Printable($"{kind}: {message}"));
    }

    public void Clear() => writer.Write(isTerminal ? $"\r{"", LineWidth}\r" : "");
}
