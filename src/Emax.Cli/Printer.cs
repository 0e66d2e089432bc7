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

    /// <summary>
    /// Does a whole run, and prints only its findings. On a terminal its warnings wait for their turn after them, and
    /// its notes are left to the report; a log gets both as they come.
    /// </summary>
    public void Summarise(Request request, Func<Request, Results> work)
    {
        var waiting = new List<string>();
        var quiet = Follow(request) with { OnSection = null };
        if (call.ErrorIsTerminal)
            quiet = quiet with { OnWarning = waiting.Add, OnNote = null };
        try
        {
            foreach (string line in Summary.Of(work(quiet)))
                Line(line);
        }
        finally
        {
            log.Clear();
            foreach (string line in waiting.SelectMany(warning => Summary.Wrapped(warning, "warning: ")))
                call.Error.WriteLine(Terminal.Printable(line));
        }
    }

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
        Line($"\n{results.Subtitle}. The results are in {results.Folder}.");
    }

    public void Dispose() => log.Clear();

    private void Show(Section section)
    {
        log.Clear();
        terminal.Show(section);
    }
}
