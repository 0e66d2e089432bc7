using Emax.Workflow;

namespace Emax.Tests;

/// <summary>The library's long loops report their progress, and heed the token without help from the command.</summary>
public class CancellationTests
{
    private const string Couples = "garcia-perez-rendon-2020";
    private const string Education = "eckstein-keane-lifshitz-2024";
    private const string FewCouples = "solver.wealth_points=11 solver.wage_points=9";

    [TestCase("one-type", "solver.moments=simulated solver.careers=1000000", "Simulating careers")]
    [TestCase(Couples, $"{FewCouples} solver.moments=simulated solver.copies=2000", "Simulating couples")]
    [TestCase(Education, "parameter_set=working solver.knots=2 solver.people=100000", "Simulating white_1970")]
    public void Simulated_moments_stop_at_their_first_report(string model, string settings, string task) =>
        AssertStopsAt(task, new(model) { Overrides = settings.Split(' ') }, Commands.Solve);

    [TestCase("one-type", "solver.wealth_points=31", "all")]
    [TestCase(Couples, FewCouples, "hs_0-1")]
    [TestCase(Education, "solver.knots=2 solver.people=100", "white_1960")]
    public void So_does_a_simulated_panel(string model, string settings, string group)
    {
        var request = new Request(model) { Overrides = settings.Split(' '), Groups = [group] };
        AssertStopsAt($"Simulating {group}", request, followed => Commands.Simulate(followed, people: 30_000));
    }

    [Test]
    public void So_does_the_check_of_a_big_sweep()
    {
        using var scratch = new Scratch();
        AssertStopsAt("Checking 'Grid'", new(LongWork.WriteSweep(scratch, side: 200)), Commands.Experiment);
    }

    private static void AssertStopsAt(string task, Request request, Func<Request, Results> command)
    {
        using var scratch = new Scratch();
        using var stop = new CancellationTokenSource();
        var reports = new List<Progress>();
        void Cancel(Progress progress)
        {
            reports.Add(progress);
            stop.Cancel();
        }

        var run = new RunOptions
        {
            Threads = 1,
            Cancellation = stop.Token,
            OnProgress = Cancel,
        };
        Assert.Throws<OperationCanceledException>(() =>
            command(request with { Run = run, OutputFolder = scratch.Folder })
        );
        Assert.That(reports.Select(report => report.Task), Is.EqualTo([task]));
        Assert.That(reports[0].Done, Is.LessThan(reports[0].Total));
        Assert.That(Directory.GetFiles(scratch.Folder), Is.Empty);
    }
}
