using System.CommandLine;
using System.Text.Json;
using Emax.Data;
using Emax.Reports;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>
/// The commands that compute no results: <c>init</c>, <c>inspect</c>, <c>report</c>, <c>bench</c> and <c>info</c>.
/// </summary>
internal static class ToolCommands
{
    private static readonly Argument<string> Example = new("NAME")
    {
        Description = $"One of {Text.List(Source.Examples)}",
    };

    private static readonly Option<string> ExampleFolder = new("--out")
    {
        Description = "The folder to write it in",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".",
    };

    private static readonly Argument<string> DataFile = new("FILE") { Description = "A data file in any format" };

    private static readonly Argument<string> RunFolder = new("DIR") { Description = "The --out of a finished run" };

    private static readonly Option<string?> ReportFolder = new("--out")
    {
        Description = "The folder for the report; by default the run's own",
        HelpName = "DIR",
    };

    private static readonly Option<bool> Json = new("--json") { Description = "Prints JSON" };

    public static Command Init(Invocation call) =>
        new Command("init", "Writes a bundled example with its data, ready to edit") { Example, ExampleFolder }.Does(
            parsed => Init(call, parsed)
        );

    public static Command Inspect(Invocation call) =>
        new Command("inspect", "Lists a data file's columns and codes, and prints a [data] table to start from")
        {
            DataFile,
        }.Does(parsed => Inspect(call, parsed));

    public static Command Report(Invocation call) =>
        new Command("report", "Writes the report of a finished run: HTML, LaTeX tables and SVG figures")
        {
            RunFolder,
            ReportFolder,
        }.Does(parsed => Report(call, parsed));

    public static Command Bench(Invocation call) =>
        new Command("bench", "Times this machine: solves and moments of all groups, with nothing cached")
        {
            Options.Model,
            Json,
        }.Does(parsed => Bench(call, parsed));

    public static Command Info(Invocation call) =>
        new Command("info", "Shows the version, back end, instruction set, threads and BLAS").Does(parsed =>
            Info(call, parsed)
        );

    private static void Init(Invocation call, ParseResult parsed)
    {
        var request = new Request(parsed.GetRequiredValue(Example))
        {
            Overrides = parsed.GetValue(Options.Set) ?? [],
            Backend = Options.BackendOf(parsed),
            OutputFolder = parsed.GetRequiredValue(ExampleFolder),
        };
        var written = Commands.Init(request);
        string name = Path.GetFileName(written.ModelPath);
        string next = $"emax run {written.ModelPath}" + (written.NeedsData ? " --data FILE" : "");
        call.Out.WriteLine($"Wrote {Text.List(written.Files)}. Edit {name}, and then: {next}");
    }

    private static void Inspect(Invocation call, ParseResult parsed)
    {
        var log = new ProgressLog(call.Error, call.ErrorIsTerminal);
        var run = Options.RunOf(parsed) with { OnProgress = log.Show, Cancellation = call.Cancellation };
        string path = parsed.GetRequiredValue(DataFile);
        var file = Commands.Inspect(path, parsed.GetValue(Options.Set), run);
        log.Clear();
        foreach (string note in file.Notes)
            log.Note(note);
        foreach (string problem in file.Columns.Select(column => column.Problem).OfType<string>())
            log.Warn(problem);

        var terminal = new Terminal(call.Out, call.OutIsTerminal);
        terminal.Show(file.ColumnTable(path));
        foreach (string line in file.LabelLines())
            terminal.Line(line);
        terminal.Line($"{file.Shape()}\n\n{file.DataTable.TrimEnd()}");
    }

    private static void Report(Invocation call, ParseResult parsed)
    {
        string folder = parsed.GetRequiredValue(RunFolder);
        string page = Commands.Report(folder, parsed.GetValue(ReportFolder), Options.RunOf(parsed));
        call.Out.WriteLine($"The report is {page}.");
    }

    private static void Bench(Invocation call, ParseResult parsed)
    {
        using var printer = new Printer(call with { ErrorIsTerminal = false });
        var result = Commands.Bench(printer.Follow(Options.RequestOf(parsed, call.Arguments)));
        call.Out.WriteLine(parsed.GetValue(Json) ? JsonSerializer.Serialize(result, RunRecord.Json) : InWords(result));
    }

    private static string InWords(BenchResult result) =>
        $"evaluation_ms: {Text.Number(result.EvaluationMs, "F2")} (median of {result.Runs}; {result.Solver}; "
        + $"{result.Backend} {result.InstructionSet}; {Text.Count(result.Threads, "thread")})";

    private static void Info(Invocation call, ParseResult parsed)
    {
        var installation = Commands.Info(Options.BackendOf(parsed));
        var openBlas = Native.SystemLibrary.OpenBlas;
        if (installation.Warning is { } warning)
            new ProgressLog(call.Error, isTerminal: false).Warn(warning);
        call.Out.WriteLine(
            $"""
            version: {installation.Version}
            backend: {installation.Backend}
            instruction set: {installation.InstructionSet ?? "none"}
            threads: {Options.RunOf(parsed).Threads}
            blas: {installation.Blas}{(openBlas.IsInstalled ? "" : $"; OpenBLAS is faster ({openBlas.InstallHint})")}
            stata: {(
                installation.HasStata ? "ReadStat" : $"not available ({Native.SystemLibrary.ReadStat.InstallHint})"
            )}
            examples: {string.Join(", ", installation.Examples)}
            """
        );
    }
}
