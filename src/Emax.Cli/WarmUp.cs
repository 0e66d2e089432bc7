using Emax.Native;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>
/// Loading code is most of a short command's time. While the model file is read, a spare processor loads the code that
/// shows and stores the results.
/// </summary>
internal static class WarmUp
{
    public static void Start(RunOptions run)
    {
        if (run.Threads < 2)
            return;

        // The C library's environment must not change while another thread reads it.
        ThreadSettings.Apply();
        new Thread(Rehearse) { IsBackground = true }.Start();
    }

    private static void Rehearse()
    {
        var table = new Table(
            "",
            "A table",
            ["Words", "Number"],
            [
                ["a", 0.5],
            ]
        );
        new Terminal(TextWriter.Null, interactive: false).Show(table);
        CsvFile.Write(TextWriter.Null, table.Columns, table.Rows);

        var figure = new Figure("", "A figure", [new("", "", "", [new("", [new(0.5, 0.5)])])]);
        var section = new Section("A section") { Tables = [table], Figures = [figure] };
        _ = new Document("A report", "", [section], Warnings: [], Provenance: [new("", "")]).ToJson();
    }
}
