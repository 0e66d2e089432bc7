using System.Security.Cryptography;
using Emax.Native;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>
/// Loading code is most of a short command's time. While the model file is read, a spare processor loads the code that
/// shows and stores the results.
/// </summary>
internal sealed class WarmUp : IDisposable
{
    private readonly Thread? thread;

    public WarmUp(RunOptions run)
    {
        if (run.Threads < 2)
            return;

        // The C library's environment must not change while another thread reads it.
        ThreadSettings.Apply();
        thread = new Thread(Rehearse) { IsBackground = true };
        thread.Start();
    }

    /// <summary>Waits, so that the program does not end while a library is half loaded.</summary>
    public void Dispose() => thread?.Join();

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

        var figure = new Figure("", "A figure", [new("", "", "", [Series.Through("", [(0.5, 0.5)])])]);
        var section = new Section("A section") { Tables = [table], Figures = [figure] };
        _ = new Document("A report", "", [section], Warnings: [], Provenance: [new("", "")]).ToJson();

        // Every run's record needs these two libraries of the system.
        _ = Convert.ToHexStringLower(SHA256.HashData(Stream.Null));
        _ = DenseAlgebra.Best.Name;
    }
}
