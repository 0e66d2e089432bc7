using System.Text.RegularExpressions;

namespace Emax.Tests.Cli;

/// <summary>The manual's commands, model-file snippets and links.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory
            .EnumerateFiles(Path.Combine(Needs.Repository, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Needs.Repository, path))
            .Append("README.md")
            .Order();

    private static IEnumerable<string> PagesWithCommands => Pages.Where(page => Blocks(page, "sh").Any());

    [TestCaseSource(nameof(PagesWithCommands))]
    public void The_commands_run(string page)
    {
        using var scratch = new Scratch();
        const string DefineEmax = "emax() { dotnet \"$0\" \"$@\"; }\n";
        string script = DefineEmax + string.Concat(Blocks(page, "sh"));
        var exit = scratch.Run("sh", "-ec", script, Scratch.Program);
        Assert.That(exit.Status, Is.Zero, exit.Error);
    }

    [TestCase("docs/estimation.md")]
    [TestCase("docs/experiments.md")]
    public void The_snippets_are_valid_in_the_main_example(string page)
    {
        using var scratch = new Scratch();
        var example = ModelFile.Load("rendon-2007").Root;
        example.Drop("estimation", "experiments", "decompositions", "data", "published");
        string snippets = string.Concat(Blocks(page, "toml"));
        scratch.Write("model.toml", $"{TomlWriter.Document(example)}\n{snippets}");
        var file = ModelFile.Load(scratch["model.toml"]);
        Assert.That(file.Experiments.Count + file.Estimation.Ties.Count, Is.Positive);
    }

    [Test]
    public void Every_link_leads_to_a_file() => Assert.That(Pages.SelectMany(LinkedPaths), Is.All.Exist);

    private static IEnumerable<string> LinkedPaths(string page)
    {
        string folder = Path.Combine(Needs.Repository, Path.GetDirectoryName(page));
        return Link().Matches(Text(page)).Select(link => Path.Combine(folder, link.Groups[1].Value));
    }

    private static string Text(string page) => File.ReadAllText(Path.Combine(Needs.Repository, page));

    private static IEnumerable<string> Blocks(string page, string language) =>
        Text(page).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    [GeneratedRegex(@"\]\(([^)#]+)")]
    private static partial Regex Link();
}
