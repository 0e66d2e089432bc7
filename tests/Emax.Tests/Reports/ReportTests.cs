using System.Xml.Linq;

namespace Emax.Tests;

/// <summary>A replication, and the same with names that would be markup if they were not kept as text.</summary>
public class ReportTests
{
    private const string Markup = "R&D <b>_50%";
    private const string Formula = "=1+[x]_{2}";
    private const string AwkwardExperiment = "../$x^2 #1 ~é中";

    private static Scratch scratch;
    private static Exit main;
    private static Exit awkward;

    [OneTimeSetUp]
    public void RunBoth()
    {
        scratch = new Scratch();
        main = scratch.Emax("run rendon-2007 --out ~/main");
        WriteAwkwardExample();
        awkward = scratch.Emax(
            "run ~/rendon-2006.toml --free *.labor.1.layoff_rate --set estimation.profiles=true --out ~/awkward"
        );
    }

    [OneTimeTearDown]
    public void Clean() => scratch.Dispose();

    [Test]
    public void The_replication_decomposes_at_the_published_parameters_first_and_frees_only_what_is_identified()
    {
        string page = scratch.Text("main/report.html");
        int decompositionAt = page.IndexOf("white at the published parameters", StringComparison.Ordinal);
        int estimatesAt = page.IndexOf("Parameter estimates", StringComparison.Ordinal);
        Assert.That(decompositionAt, Is.Positive.And.LessThan(estimatesAt));

        var statuses = scratch.Rows("main/estimates.csv").Select(row => row["status"]);
        Assert.That(statuses.Distinct(), Is.EqualTo(new[] { "identified" }));

        var estimatedEffects = scratch.Rows("main/experiments.csv").Where(row => row["parameters"] == "estimated");
        var onWealth = estimatedEffects.Where(row => row["outcome"] == "wealth" && row["effect"] != "");
        Assert.That(onWealth.Select(row => row["se"]), Does.Not.Contain(""));
    }

    [Test]
    public void The_replication_opens_with_its_rejection_and_warns_once_of_the_ceiling()
    {
        string[] lines = main.Out.Split('\n');
        Assert.That(lines.First(line => line.StartsWith('-')), Does.StartWith("- The data rejects the model"));
        Assert.That(main.Out, Does.Contain("This is a replication"));
        Assert.That(main.Error.Split('\n'), Has.One.Contains("top of the wealth grid"));
    }

    [TestCase("main", "rendon-2007")]
    [TestCase("awkward", "rendon-2006")]
    public void Every_printed_figure_has_ours_beside_it(string run, string example)
    {
        string[] files = Directory.GetFiles(scratch[$"{run}/tables"], "published_*.csv");
        var printedTables = files.Where(path => !path.Contains("summary", StringComparison.Ordinal));
        var rows = printedTables.SelectMany(scratch.Rows).ToList();
        Assert.That(rows.Select(row => row["Ours"]), Has.None.Empty);
        Assert.That(rows, Has.Count.EqualTo(ModelFile.Load(example).Paper.Figures.Count));
    }

    [Test]
    public void The_stored_results_render_to_the_same_report()
    {
        scratch.Emax("report ~/awkward --out ~/again");
        Assert.That(scratch.Text("again/report.html") == scratch.Text("awkward/report.html"));
    }

    [Test]
    public void Names_stay_text_in_the_terminal_the_page_and_the_figures()
    {
        string[] figures = Directory.GetFiles(scratch["awkward/figures"]);
        Assert.That(awkward.Out, Does.Contain(Markup).And.Contain(Formula));
        Assert.That(scratch.Text("awkward/report.html"), Does.Contain("R&amp;D &lt;b&gt;_50%").And.Not.Contain("<b>"));
        Assert.That(figures.Select(path => XDocument.Load(path).Root.Value), Has.Some.Contains(Markup));
    }

    [Test]
    public void Names_are_no_formulas_in_a_spreadsheet_and_read_back_as_they_were()
    {
        foreach (string path in Directory.GetFiles(scratch["awkward"], "*.csv", SearchOption.AllDirectories))
            Assert.That(File.ReadLines(path).Any(HasFormula), Is.False, path);

        var data = ModelFile.Load(scratch["awkward/model.toml"]).ReadData(scratch["awkward/moments.csv"]);
        var groups = data.Moments.Select(moment => moment.Key.Group).Distinct();
        Assert.That(groups, Is.EqualTo(new[] { Markup, Formula }));
    }

    [Test]
    public void The_tables_compile_with_pdflatex([Values("main", "awkward")] string run)
    {
        var exit = Pdflatex.Compile(scratch, run, "tables.tex");
        string endOfLog = exit.Out[^Math.Min(1500, exit.Out.Length)..];
        Assert.That(exit.Status, Is.Zero, endOfLog);
    }

    [Test]
    public void Every_table_fits_an_upright_paper_and_can_be_referred_to([Values("main", "awkward")] string run)
    {
        string[] tables = Directory.GetFiles(scratch[$"{run}/tables"], "*.tex");
        string[] paper =
        [
            @"\documentclass[12pt]{article}",
            @"\usepackage{booktabs,longtable,graphicx}",
            @"\begin{document}",
            .. tables.Select(path => $@"\input{{{run}/tables/{Path.GetFileName(path)}}}\clearpage"),
            @"\end{document}",
        ];
        scratch.Write("paper.tex", string.Join('\n', paper));

        var exit = Pdflatex.Compile(scratch, ".", "paper.tex");

        Assert.That(exit.Status, Is.Zero, exit.Out);
        Assert.That(exit.Out, Does.Not.Contain("Overfull"));
        Assert.That(scratch.Text("paper.aux"), Does.Contain("tab:experiments"));
    }

    /// <summary>The page's policy forbids every request, and the browser logs each one that it blocks.</summary>
    [Test]
    public void The_page_opens_in_Chromium_without_errors_or_requests()
    {
        var opened = OpenInChromium(scratch["awkward/report.html"]);
        Assert.That(opened.Out, Does.Contain("<h2>Findings</h2>"));
        Assert.That(opened.Error, Does.Not.Contain("CONSOLE"));

        // The control: a page that does make a request is logged.
        string page = scratch.Text("awkward/report.html");
        string withRequest = page.Replace("<body>", "<body><img src=\"absent.png\">", StringComparison.Ordinal);
        var control = OpenInChromium(scratch.Write("control.html", withRequest));
        Assert.That(control.Error, Does.Contain("CONSOLE"));
    }

    private static void WriteAwkwardExample()
    {
        scratch.Emax("init rendon-2006 --out ~");
        foreach (var (group, name) in new[] { ("black", Markup), ("white", Formula) })
        {
            Replace("nlsy-moments.csv", group, name);
            Replace("rendon-2006-published.csv", group, name);
            Replace("rendon-2006.toml", $"groups.{group}", $"groups.\"{group}\"");
            Replace("rendon-2006.toml", $"\"{group}\"", $"\"{name}\"");
        }
        Replace("rendon-2006.toml", "Looser credit", AwkwardExperiment);
    }

    private static void Replace(string file, string old, string replacement) =>
        scratch.Write(file, scratch.Text(file).Replace(old, replacement, StringComparison.Ordinal));

    private static bool HasFormula(string line) =>
        line.StartsWith('=')
        || line.Contains(",=", StringComparison.Ordinal)
        || line.Contains("\"=", StringComparison.Ordinal);

    private static Exit OpenInChromium(string page)
    {
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            .. sandbox,
            $"--user-data-dir={scratch["browser"]}",
            "--enable-logging=stderr",
            "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        return scratch.Run(Needs.Program("chromium"), arguments);
    }
}
