using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class ReportCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The --out of a finished run" };
    private static readonly Option<string?> Out = new("--out")
    {
        Description = "The folder for the report; by default the run's own",
        HelpName = "DIR",
    };

    public static Command Create(Invocation call) =>
        new Command("report", "Writes the report of a finished run: HTML, LaTeX tables and SVG figures")
        {
            Folder,
            Out,
        }.Does(parsed =>
        {
            string folder = parsed.GetRequiredValue(Folder),
                results = Path.Combine(folder, Document.FileName);
            if (!File.Exists(results))
                throw new InputException($"There is no {results}. Give the --out folder of a finished run.");
            var document = Document.Read(results);
            using var output = new OutputFolder(parsed.GetValue(Out) ?? folder);
            document.Render(output, Options.RunOf(parsed));
            output.Commit();
            call.Out.WriteLine($"The report is {output.PathOf("report.html")}.");
        });
}
