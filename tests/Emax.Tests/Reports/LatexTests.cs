using Emax.Reports;

namespace Emax.Tests;

public class LatexTests
{
    [Test]
    public void Any_text_compiles_in_a_table()
    {
        using var scratch = new Scratch();
        string controlsAndLatin = string.Concat(Enumerable.Range(1, 0x250).Select(code => (char)code));
        var letters = (controlsAndLatin + "−…“”≤×😀").EnumerateRunes();
        var table = new Table("t", "[a]", ["*"], [.. letters.Select(letter => new Cell[] { $"{letter}x" })]);
        scratch.Write("letters.tex", Latex.Table(table, "t"));
        scratch.Write("all.tex", Latex.Collection("%", ["letters"]));

        var exit = Pdflatex.Compile(scratch, ".", "all.tex");

        Assert.That(exit.Status, Is.Zero, string.Join('\n', exit.Out.Split('\n').Where(IsAboutAnError)));
    }

    private static bool IsAboutAnError(string line) =>
        line.StartsWith('!') || line.StartsWith("l.", StringComparison.Ordinal);
}
