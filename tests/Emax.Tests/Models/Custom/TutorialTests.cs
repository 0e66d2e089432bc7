using System.Text.RegularExpressions;

namespace Emax.Tests.Models.Custom;

public partial class TutorialTests
{
    [Test]
    public void Each_step_gives_the_figures_that_it_shows_and_the_last_one_estimates()
    {
        string page = File.ReadAllText(Path.Combine(Needs.Repository, "docs/custom/tutorial.md"));
        string model = null;
        int figures = 0;
        foreach (string step in page.Split("\n## ").Skip(1))
        {
            foreach (Match block in Block().Matches(step))
                model = model is null ? block.Groups[1].Value : Patched(model, block.Groups[1].Value);
            var solved = CustomFile.Load(model).Moments();
            foreach (Match row in Figure().Matches(step))
            {
                string[] name = [.. row.Groups[1].Value.Split('.'), "all"];
                double shown = Scratch.Number(row.Groups[2].Value);
                Assert.That(
                    solved.Value(name[0], 0, name[1]),
                    Is.EqualTo(shown).Within(shown < 1 ? 0.0005 : 0.5),
                    row.Value
                );
                figures++;
            }
        }
        Assert.That(figures, Is.GreaterThan(10));

        using var scratch = new Scratch();
        scratch.Write("search.toml", model);
        foreach (
            string line in page.Split('\n')
                .Where(line =>
                    line.StartsWith("emax ", StringComparison.Ordinal)
                    && line.Contains("search.toml", StringComparison.Ordinal)
                )
        )
            scratch.Emax(FileName().Replace(line["emax ".Length..], "~/$0"));
        var offers = scratch.Rows("results/estimates.csv")[0];
        Assert.That(Scratch.Number(offers["estimate"]), Is.EqualTo(0.7).Within(3 * Scratch.Number(offers["se"])));
        Assert.That(
            scratch.Text("results/report.html"),
            Does.Contain("Choice probabilities").And.Contain("Savings rules").And.Contain("By spell")
        );
    }

    private static string Patched(string text, string diff)
    {
        string Without(char mark) =>
            string.Concat(diff.Split('\n')[..^1].Where(line => line[0] != mark).Select(line => line[1..] + "\n"));
        Assert.That(text.Split(Without('+')), Has.Length.EqualTo(2), diff);
        return text.Replace(Without('+'), Without('-'), StringComparison.Ordinal);
    }

    [GeneratedRegex("```(?:toml|diff)\\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\| `([\w.]+)` \| ([\d.,]+) \|")]
    private static partial Regex Figure();

    [GeneratedRegex("search.toml|sample|results")]
    private static partial Regex FileName();
}
