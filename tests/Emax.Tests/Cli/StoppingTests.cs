using Emax.Cli;

namespace Emax.Tests.Cli;

/// <summary>Long work shows that it is alive, and ends soon after a signal.</summary>
[NonParallelizable]
public class StoppingTests
{
    private const string Education =
        "eckstein-keane-lifshitz-2024 --group white_1960 --set parameter_set=working "
        + "--set solver.knots=2 --set solver.people=100000000";

    [TestCase($"solve one-type {LongWork.Careers}", "Simulating careers: ", "TERM")]
    [TestCase($"solve {Education}", "Simulating white_1960: ", "INT")]
    [TestCase("simulate one-type --people 100000000", "Simulating all: ", "TERM")]
    [TestCase("experiment sweep.toml", "'Grid': ", "INT")]
    public void Long_work_shows_progress_and_a_signal_leaves_no_file(string command, string progress, string signal)
    {
        using var scratch = new Scratch();
        LongWork.WriteSweep(scratch, side: 1000);
        using var emax = Running.Emax(scratch, $"{command} --out out --threads 1");
        emax.AwaitWords(progress);
        AssertStops(emax, signal);
        Assert.That(FilesLeft(scratch), Is.Empty);
    }

    [Test]
    public void So_does_reading_a_file_that_never_comes([Values("INT", "TERM")] string signal)
    {
        using var scratch = new Scratch();
        scratch.Run("mkfifo", "panel.csv");
        using var emax = Running.Emax(scratch, "moments one-type --data panel.csv --out out");
        emax.AwaitWords("Still working after 0:00:0");
        AssertStops(emax, signal);
    }

    [Test]
    public void A_solve_that_heeds_no_token_leaves_neither_staged_files_nor_an_empty_checkpoint()
    {
        const string Slow = "--backend managed --set solver.method=grid --set solver.wealth_points=2000";
        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 200 --out ~");
        using var emax = Running.Emax(scratch, $"estimate one-type --data panel.csv {Slow} --out out");
        emax.Await(() => File.Exists(scratch["out/checkpoint.log"]));
        emax.AwaitWords("Still working");
        Assert.That(FilesLeft(scratch), Has.Some.EndWith(".partial"));
        AssertStops(emax, "TERM");
        Assert.That(FilesLeft(scratch), Is.Empty);
    }

    [Test]
    public void In_a_log_the_heartbeat_waits_for_silence_and_comes_ever_more_seldom()
    {
        using var log = new StringWriter();
        var heartbeat = new Heartbeat(log, isTerminal: false);
        heartbeat.Advance(TimeSpan.FromSeconds(1));
        heartbeat.Watch(log).WriteLine("news");
        for (int second = 2; second <= 20; second++)
            heartbeat.Advance(TimeSpan.FromSeconds(second));
        const string Beat = "Still working after 0:00:";
        Assert.That(log.ToString(), Is.EqualTo($"news\n{Beat}03\n{Beat}07\n{Beat}15\n"));
    }

    [Test]
    public void On_a_terminal_it_is_wiped_before_a_result_is_printed()
    {
        using var screen = new StringWriter();
        var heartbeat = new Heartbeat(screen, isTerminal: true);
        heartbeat.Advance(TimeSpan.FromSeconds(3725));
        heartbeat.Watch(screen).Write("result");
        Assert.That(screen.ToString(), Is.EqualTo($"\r[Working, 1:02:05    ]\r{new string(' ', 22)}\rresult"));
    }

    private static void AssertStops(Running emax, string signal)
    {
        Assert.That(emax.Stop(signal), Is.EqualTo(1));
        Assert.That(emax.Error, Does.Contain("error: Stopped before the end"));
    }

    private static string[] FilesLeft(Scratch scratch) =>
        Directory.Exists(scratch["out"]) ? Directory.GetFiles(scratch["out"]) : [];
}
