namespace Emax.Tests;

internal static class Pdflatex
{
    /// <summary>Compiles a document from within a folder of the scratch. Any error sets the status.</summary>
    public static Exit Compile(Scratch scratch, string folder, string document) =>
        scratch.Run(
            "env",
            ["-C", folder, Needs.Program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", document]
        );
}
