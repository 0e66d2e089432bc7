using Emax.Workflow;

namespace Emax.Tests;

/// <summary>The commands as a program calls them.</summary>
public class LibraryTests
{
    private const string Layoff = "all.labor.1.layoff_rate";
    private const string SmallOptions = "--set solver.wealth_points=21 --set solver.wage_points=9";

    private static readonly string[] SmallGrid = ["solver.wealth_points=21", "solver.wage_points=9"];

    private Scratch scratch;

    [OneTimeSetUp]
    public void SimulatePanel()
    {
        scratch = new();
        Commands.Simulate(OneType("simulated") with { Seed = 7 }, people: 500);
    }

    [OneTimeTearDown]
    public void RemoveFiles() => scratch.Dispose();

    [Test]
    public void A_panel_is_read_into_the_moments_that_the_command_writes()
    {
        var results = Commands.Moments(OnPanel("moments"));
        scratch.Emax($"moments one-type {SmallOptions} --data ~/simulated/panel.csv --out ~/moments-command");

        var written = MomentsFile.Read(scratch["moments-command/moments.csv"]).Moments;
        Assert.That(Compare.Largest(results.Moments, written), Is.Zero);
        AssertSameFiles(results, "moments-command");
    }

    [Test]
    public void A_run_writes_the_commands_files_and_returns_their_numbers()
    {
        var request = Example("rendon-2007", "run") with { Groups = ["black"], Free = ["black.labor.1.layoff_rate"] };
        var results = Commands.Run(request);
        var exit = scratch.Emax(
            $"run rendon-2007 {SmallOptions} --group black --free black.labor.1.layoff_rate --out ~/run-command"
        );

        AssertSameFiles(results, "run-command");
        Assert.That(results.Files, Does.Contain("report.html").And.Contain("experiments.csv"));
        double estimate = scratch.Numbers("run/estimates.csv", "estimate").Single();
        Assert.That(results.Parameters["black.labor.1.layoff_rate"], Is.EqualTo(estimate));
        Assert.That(results.Effects, Is.Not.Null);
        Assert.That(results.Findings, Is.Not.Empty);
        foreach (string finding in results.Findings)
            Assert.That(exit.Unwrapped, Does.Contain(finding));
    }

    [Test]
    public void An_estimate_on_a_simulated_panel_recovers_the_truth_from_another_start()
    {
        var request = OnPanel("estimate") with { Overrides = [.. SmallGrid, $"{Layoff}=0.2"] };
        var row = Commands.Estimate(request).Estimate[Layoff];

        Assert.That(row.Se, Is.LessThan(0.01));
        Assert.That(row.Value, Is.EqualTo(0.1).Within(3 * row.Se.Value));
    }

    [Test]
    public void A_model_that_calibrates_is_fitted_by_the_same_call_and_has_no_bootstrap_without_a_panel()
    {
        const string Group = "white_male_all";
        var request = new Request("cordoba-isojarvi-li") { Groups = [Group], OutputFolder = scratch["calibrated"] };
        var results = Commands.Estimate(request);

        Assert.That(results.Model.Groups, Is.EqualTo([Group]));
        var reread = ModelFile.Load(scratch["calibrated/model.toml"]).Model;
        Assert.That(Compare.Largest(reread.Moments(), results.Moments), Is.Zero);
        var bootstrap = new BatchJob(BatchKind.Bootstrap) { Tasks = 2 };
        Assert.That(Compare.Refusal(() => Commands.PlanBatch(request, bootstrap)), Does.Contain("needs a panel"));
    }

    [Test]
    public void A_batch_worked_in_parts_equals_one_call()
    {
        var alone = OnPanel("alone") with { Overrides = [.. SmallGrid, "estimation.bootstrap=3"] };
        var expected = Commands.Estimate(alone).Estimate;

        var request = OnPanel("batch");
        var job = new BatchJob(BatchKind.Bootstrap) { Tasks = 3 };
        Assert.That(Commands.PlanBatch(request, job), Is.EqualTo(3));
        Assert.That(Commands.WorkOnBatch(request, job, [2, 0]), Is.Empty);
        var tooEarly = Assert.Throws<SolveException>(() => Commands.GatherBatch(request, job));
        Assert.That(tooEarly.Message, Does.Contain("Only 2 of 3"));
        Assert.That(Compare.Refusal(() => Commands.WorkOnBatch(request, job, [3])), Does.Contain("task's number"));

        Assert.That(Commands.WorkOnBatch(request, job, [1]), Is.Empty);
        Assert.That(Commands.GatherBatch(request, job).Estimate.Free, Is.EqualTo(expected.Free));
    }

    [Test]
    public void The_command_finishes_a_batch_that_a_program_planned()
    {
        var request = OneType("planned") with { Free = [Layoff], Seed = 5 };
        Commands.PlanBatch(request, new(BatchKind.Montecarlo) { Tasks = 2, People = 200 });
        scratch.Emax("batch submit ~/planned --local --workers 1");
        Commands.MonteCarlo(request with { OutputFolder = scratch["study"] }, samples: 2, people: 200);

        Assert.That(scratch.Text("planned/montecarlo.csv"), Is.EqualTo(scratch.Text("study/montecarlo.csv")));
    }

    [Test]
    public void A_listener_hears_each_warning_of_the_results_once()
    {
        var heard = new List<string>();
        var request = OneType("warned") with
        {
            Overrides = [.. SmallGrid, "*.log_wage_mean=2.5"],
            OnWarning = heard.Add,
        };
        var results = Commands.Solve(request);

        Assert.That(results.Warnings, Has.Some.Contains("the rest is cut off"));
        Assert.That(heard, Is.EqualTo(results.Warnings));
    }

    [Test]
    public void Bad_input_and_cancellation_throw_and_write_no_results()
    {
        var request = OnPanel("stopped");
        var misspelt = request with { Free = ["*.layof_rate"] };
        Assert.That(Compare.Refusal(() => Commands.Estimate(misspelt)), Does.Contain("No parameter matches"));

        var cancelled = request with { Run = new() { Cancellation = new(canceled: true) } };
        Assert.That(() => Commands.Estimate(cancelled), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(scratch["stopped/estimates.csv"], Does.Not.Exist);
        Assert.That(scratch["stopped/run.json"], Does.Not.Exist);
    }

    [Test]
    public void A_written_example_is_decomposed_and_reported()
    {
        var example = Commands.Init(Example("rendon-2007", "example"));
        var request = new Request(example.ModelPath) { OutputFolder = scratch["gaps"] };
        var gap = Commands.Decompose(request, from: "black", to: "white").Decompositions.Single();

        var direct = Decomposition.Of(ModelFile.Load("rendon-2007", SmallGrid).Model, "black", "white");
        Assert.That(gap["wealth", 40].Size, Is.EqualTo(direct["wealth", 40].Size));
        string page = Commands.Report(request.OutputFolder);
        Assert.That(File.ReadAllText(page), Does.Contain("What accounts for the gaps"));
    }

    [Test]
    public void Every_call_reads_the_model_file_with_the_requests_own_kinds()
    {
        var job = new BatchJob(BatchKind.Multistart) { Tasks = 2 };
        Commands.PlanBatch(OnPanel("kinds"), job);
        Commands.WorkOnBatch(OnPanel("kinds"), job, [0, 1]);

        // A kind with a bundled one's name is refused, which shows that it has arrived.
        var request = OnPanel("kinds") with { Kinds = [BundledModels.All[0]] };
        Action[] calls =
        [
            () => Commands.Run(request),
            () => Commands.Solve(request),
            () => Commands.Simulate(request),
            () => Commands.Moments(request),
            () => Commands.Estimate(request),
            () => Commands.Experiment(request),
            () => Commands.Decompose(request, "all", "all"),
            () => Commands.MonteCarlo(request),
            () => Commands.Bench(request),
            () => Commands.PlanBatch(request, job),
            () => Commands.WorkOnBatch(request, job, [0]),
            () => Commands.GatherBatch(request, job),
        ];
        Assert.That(calls.Select(Compare.Refusal), Has.All.Contains("Two kinds of model are named"));
    }

    private Request Example(string name, string folder) =>
        new(name) { Overrides = SmallGrid, OutputFolder = scratch[folder] };

    private Request OneType(string folder) => Example("one-type", folder);

    private Request OnPanel(string folder) =>
        OneType(folder) with
        {
            Data = scratch["simulated/panel.csv"],
            Free = [Layoff],
        };

    /// <summary>The records and the page say when and how the work was called, and so differ.</summary>
    private void AssertSameFiles(Results results, string commandFolder)
    {
        string folder = scratch[commandFolder];
        var paths = Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories);
        Assert.That(results.Files, Is.EquivalentTo(paths.Select(path => Path.GetRelativePath(folder, path))));
        foreach (string name in results.Files.Except(["run.json", "results.json", "report.html"]))
        {
            string text = File.ReadAllText(Path.Combine(results.Folder, name));
            Assert.That(text, Is.EqualTo(scratch.Text($"{commandFolder}/{name}")), name);
        }
    }
}
