using System.Diagnostics;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>Progress and warnings on standard error: a bar on a terminal, and plain lines in a log.</summary>
internal sealed class ProgressLog(TextWriter writer, bool isTerminal)
{
    public const int BarWidth = 20;
    private const int LineWidth = 79;

    private readonly TimeSpan leastPause = TimeSpan.FromSeconds(isTerminal ? 0.1 : 1);
    private readonly Stopwatch sinceShown = Stopwatch.StartNew();
    private readonly Lock turn = new();

    public void Show(Progress progress)
    {
        lock (turn)
        {
            if (sinceShown.Elapsed < leastPause)
                return;
            sinceShown.Restart();
            string steps = progress.Total > 0 ? $"{progress.Done}/{progress.Total} " : "";
            string news = $"{progress.Task}: {steps}{progress.Detail}";
            string line = Terminal.Printable(news).TrimEnd();
            writer.Write(isTerminal ? "\r" + WithBar(progress, line) : line + "\n");
        }
    }

    public void Note(string message) => Say($"note: {message}");

    public void Warn(string message) => Say($"warning: {message}");

    /// <summary>Takes the bar off a terminal.</summary>
    public void Clear()
    {
        if (isTerminal)
            writer.Write($"\r{new string(' ', LineWidth)}\r");
    }

    /// <summary>Always as wide as a line, so that it covers the one before.</summary>
    private static string WithBar(Progress progress, string line)
    {
        int filled = (int)((long)BarWidth * progress.Done / Math.Max(1, progress.Total));
        string bar = new string('#', filled).PadRight(BarWidth);
        return $"[{bar}] {line}".PadRight(LineWidth)[..LineWidth];
    }

    private void Say(string line)
    {
        Clear();
        writer.WriteLine(Terminal.Printable(line));
    }
}
