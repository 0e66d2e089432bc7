namespace Emax.Tests;

internal static class Pdflatex
{
    /// <summary>Compiles a document from within a folder of the scratch. The status is not zero after any error.</summary>
    public static Exit Compile(Scratch scratch, string folder, string document) =>
        scratch.Run(
            "env",
            ["-C", folder, Needs.Program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", document]
        );
}
