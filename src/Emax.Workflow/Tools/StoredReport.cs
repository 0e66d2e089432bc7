using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Renders the report that every command stores in its output folder.</summary>
internal static class StoredReport
{
    public const string PageName = "report.html";

    public static string Render(string folder, string outputFolder, RunOptions run)
    {
        string stored = Path.Combine(folder, Document.FileName);
        if (!File.Exists(stored))
            throw new InputException($"There is no {stored}. Give the --out folder of a finished run.");
        var document = Document.Read(stored);
        using var output = new OutputFolder(outputFolder);
        document.Render(output, run);
        output.Commit();
        return output.PathOf(PageName);
    }
}
