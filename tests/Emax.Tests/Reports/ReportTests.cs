using System.Xml.Linq;
using Emax.Reports;

namespace Emax.Tests;

/// <summary>The main job, and the same with names that would be markup if they were not kept as text.</summary>
public class ReportTests
{
    private const string Markup = "R&D <b>_50%",
        Formula = "=1+[x]_{2}";
    private static Scratch scratch;
    private static Exit main,
        awkward;

    [OneTimeSetUp]
    public void RunBoth()
    {
        scratch = new();
        main = scratch.Emax("run rendon-2007 --out ~/main");
        scratch.Emax("init rendon-2006 --out ~");
        foreach (string name in new[] { "nlsy-moments.csv", "rendon-2006-published.csv" })
            scratch.Write(
                name,
                scratch
                    .Text(name)
                    .Replace("black", Markup, StringComparison.Ordinal)
                    .Replace("white", Formula, StringComparison.Ordinal)
            );
        scratch.Write(
            "rendon-2006.toml",
            scratch
                .Text("rendon-2006.toml")
                .Replace("groups.black", "groups.\"black\"", StringComparison.Ordinal)
                .Replace("groups.white", "groups.\"white\"", StringComparison.Ordinal)
                .Replace("\"black\"", $"\"{Markup}\"", StringComparison.Ordinal)
                .Replace("\"white\"", $"\"{Formula}\"", StringComparison.Ordinal)
                .Replace("Looser credit", "../$x^2 #1 ~é中", StringComparison.Ordinal)
        );
        awkward = scratch.Emax(
            "run ~/rendon-2006.toml --free *.labor.1.layoff_rate --set estimation.profiles=true --out ~/awkward"
        );
    }

    [OneTimeTearDown]
    public void Clean() => scratch.Dispose();

    [Test]
    public void The_main_job_decomposes_at_the_published_parameters_first_and_frees_only_what_is_identified()
    {
        Assert.That(
            main.Out.IndexOf("white at the published parameters", StringComparison.Ordinal),
            Is.Positive.And.LessThan(main.Out.IndexOf("Parameter estimates", StringComparison.Ordinal))
        );
        Assert.That(
            scratch.Rows("main/estimates.csv").Select(row => row["status"]).Distinct(),
            Is.EqualTo(new[] { "identified" })
        );
        Assert.That(
            scratch
                .Rows("main/experiments.csv")
                .Where(row => row["parameters"] == "estimated" && row["outcome"] == "wealth" && row["effect"] != "")
                .Select(row => row["se"])
                .Distinct(),
            Does.Not.Contain("")
        );
    }

    [Test]
    public void Every_printed_figure_has_ours_beside_it([Values("main", "awkward")] string run)
    {
        var rows = Directory
            .GetFiles(scratch[$"{run}/tables"], "published_*.csv")
            .Where(path => !path.Contains("summary", StringComparison.Ordinal))
            .SelectMany(scratch.Rows)
            .ToList();
        Assert.That(rows.Select(row => row["Ours"]), Has.None.Empty);
        Assert.That(
            rows,
            Has.Count.EqualTo(ModelFile.Load(run == "main" ? "rendon-2007" : "rendon-2006").Paper.Figures.Count)
        );
    }

    [Test]
    public void The_stored_results_render_to_the_same_report()
    {
        scratch.Emax("report ~/awkward --out ~/again");
        Assert.That(scratch.Text("again/report.html") == scratch.Text("awkward/report.html"));
    }

    [Test]
    public void Names_stay_text_in_the_terminal_the_page_the_figures_and_the_spreadsheets()
    {
        Assert.That(awkward.Out, Does.Contain(Markup).And.Contain(Formula));
        Assert.That(scratch.Text("awkward/report.html"), Does.Contain("R&amp;D &lt;b&gt;_50%").And.Not.Contain("<b>"));
        Assert.That(
            Directory.GetFiles(scratch["awkward/figures"]).Select(path => XDocument.Load(path).Root.Value),
            Has.Some.Contains(Markup)
        );
        foreach (string path in Directory.GetFiles(scratch["awkward"], "*.csv", SearchOption.AllDirectories))
            Assert.That(
                File.ReadLines(path)
                    .Any(line =>
                        line.StartsWith('=')
                        || line.Contains(",=", StringComparison.Ordinal)
                        || line.Contains("\"=", StringComparison.Ordinal)
                    ),
                Is.False,
                path
            );
        Assert.That(
            ModelFile
                .Load(scratch["awkward/model.toml"])
                .ReadData(scratch["awkward/moments.csv"])
                .Moments.Select(moment => moment.Key.Group)
                .Distinct(),
            Is.EqualTo(new[] { Markup, Formula })
        );
    }

    [Test]
    public void The_tables_compile_with_pdflatex([Values("main", "awkward")] string run)
    {
        var exit = scratch.Run(
            "env",
            "-C",
            run,
            Needs.Program("pdflatex"),
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "tables.tex"
        );
        Assert.That(exit.Status, Is.Zero, exit.Out[^Math.Min(1500, exit.Out.Length)..]);
    }

    [Test]
    public void Any_text_compiles_in_a_table()
    {
        string letters = string.Concat(Enumerable.Range(1, 0x250).Select(code => (char)code)) + "−…“”≤×😀";
        scratch.Write(
            "letters.tex",
            Latex.Table(
                new("t", "[a]", ["*"], [.. letters.EnumerateRunes().Select(letter => new Cell[] { $"{letter}x" })]),
                "t"
            )
        );
        scratch.Write("all.tex", Latex.Collection("%", ["letters"]));
        var exit = scratch.Run(Needs.Program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "all.tex");
        Assert.That(
            exit.Status,
            Is.Zero,
            string.Join(
                '\n',
                exit.Out.Split('\n')
                    .Where(line => line.StartsWith('!') || line.StartsWith("l.", StringComparison.Ordinal))
            )
        );
    }

    [Test]
    public void Every_table_fits_an_upright_paper_and_can_be_referred_to([Values("main", "awkward")] string run)
    {
        var inputs = Directory
            .GetFiles(scratch[$"{run}/tables"], "*.tex")
            .Select(path => $"\\input{{{run}/tables/{Path.GetFileName(path)}}}\\clearpage\n");
        scratch.Write(
            "paper.tex",
            $"\\documentclass[12pt]{{article}}\\usepackage{{booktabs,longtable,graphicx}}\\begin{{document}}{string.Concat(inputs)}\\end{{document}}"
        );
        var exit = scratch.Run(Needs.Program("pdflatex"), "-interaction=nonstopmode", "-no-shell-escape", "paper.tex");
        Assert.That(
            (exit.Status, exit.Out.Contains("Overfull", StringComparison.Ordinal)),
            Is.EqualTo((0, false)),
            exit.Out
        );
        Assert.That(scratch.Text("paper.aux"), Does.Contain("tab:experiments"));
    }

    /// <summary>The page's policy forbids every request, and the browser logs each one that it blocks.</summary>
    [Test]
    public void The_page_opens_in_Chromium_without_errors_or_requests()
    {
        Exit Open(string page) =>
            scratch.Run(
                Needs.Program("chromium"),
                [
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                    $"--user-data-dir={scratch["browser"]}",
                    "--enable-logging=stderr",
                    "--dump-dom",
                    new Uri(page).AbsoluteUri,
                ]
            );
        var exit = Open(scratch["awkward/report.html"]);
        Assert.That(exit.Out, Does.Contain("<h2>Findings</h2>"));
        Assert.That(exit.Error, Does.Not.Contain("CONSOLE"));
        Assert.That(
            Open(
                scratch.Write(
                    "control.html",
                    scratch
                        .Text("awkward/report.html")
                        .Replace("<body>", "<body><img src=\"absent.png\">", StringComparison.Ordinal)
                )
            ).Error,
            Does.Contain("CONSOLE")
        );
    }

    [Test]
    public void A_users_model_gets_a_report_from_the_library()
    {
        var estimate = Estimator.Estimate(Toy.Linear(), Toy.LinearData());
        new Report(Toy.Linear(), "Mine")
            .With(estimate)
            .With(Toy.Linear().Moments(estimate.Parameters), Toy.LinearData())
            .Save(scratch["mine"]);
        Assert.That(
            scratch.Rows("mine/tables/estimates.csv").Select(row => Scratch.Number(row["Estimate"])),
            Is.EqualTo(estimate.Free.Select(row => row.Value))
        );
    }
}
