using Emax.Reports;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>Prints one library call: results on standard output, and the rest on standard error.</summary>
internal sealed class Printer(Invocation call) : IDisposable
{
    private readonly ProgressLog log = new(call.Error, call.ErrorIsTerminal);
    private readonly Terminal terminal = new(call.Out, call.OutIsTerminal);

    /// <summary>The same request, printed here as it runs, and stopped by the command's signals.</summary>
    public Request Follow(Request request) =>
        request with
        {
            Run = request.Run with { OnProgress = log.Show, Cancellation = call.Cancellation },
            OnNote = log.Note,
            OnWarning = log.Warn,
            OnSection = Show,
        };

    public void Line(string line)
    {
        log.Clear();
        terminal.Line(line);
    }

    /// <summary>Prints the findings, and where the rest is.</summary>
    public void Conclude(Results results)
    {
        foreach (string finding in results.Findings)
            Line(finding);
        string where = results.ReportPath is { } report
            ? $"The report is {report}"
            : $"The results are in {results.Folder}";
        Line($"\n{results.Subtitle}. {where}.");
    }

    public void Dispose() => log.Clear();

    private void Show(Section section)
    {
        log.Clear();
        terminal.Show(section);
    }
}
