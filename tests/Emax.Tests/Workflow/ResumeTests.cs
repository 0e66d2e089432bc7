namespace Emax.Tests;

public class ResumeTests
{
    private const string Estimate = "estimate rendon-2007 --group white";

    [Test]
    public void A_checkpoint_cut_at_any_byte_resumes_to_the_same_estimate([Values] SearchMethod method)
    {
        using var scratch = new Scratch();
        int solves = 0;
        var model = Toy.Of(
            at => [10 * (at["y"] - at["x"] * at["x"]), at["x"] + 0 * Interlocked.Increment(ref solves)],
            new("x", -1.2),
            new("y", 1)
        );
        Estimate Run()
        {
            using var checkpoint = new CheckpointFile(scratch["log"], "same");
            return Estimator.Estimate(
                model,
                Toy.Data(1, 0, 1),
                new()
                {
                    Method = method,
                    Starts = 2,
                    Bootstrap = 3,
                },
                new() { Checkpoint = checkpoint }
            );
        }

        var unbroken = Run();
        var (whole, allSolves) = (File.ReadAllBytes(scratch["log"]), solves);
        foreach (int length in new[] { 0, 10, 50, 51, 90, whole.Length / 2, whole.Length - 5 })
        {
            File.WriteAllBytes(scratch["log"], whole[..length]);
            solves = 0;
            Assert.That(Run().Free, Is.EqualTo(unbroken.Free), $"cut at {length}");
        }
        Assert.That(solves, Is.LessThan(allSolves / 2));
    }

    [Test]
    public void A_killed_run_resumes_to_the_same_files_unless_its_model_changed(
        [Values("INT", "TERM", "KILL")] string signal
    )
    {
        using var scratch = new Scratch();
        using (var process = scratch.StartEmax($"{Estimate} --out ~/broken --threads 1"))
        {
            var log = new FileInfo(scratch["broken/checkpoint.log"]);
            for (; !process.HasExited && !(log.Exists && log.Length > 5000); log.Refresh())
                Thread.Sleep(5);
            scratch.Run("sh", "-c", $"kill -{signal} {process.Id}");
            process.WaitForExit();
            Assert.That(process.ExitCode, Is.Not.Zero);
        }
        Assert.That(scratch["broken/estimates.csv"], Does.Not.Exist);
        Assert.That(scratch.Refusal($"{Estimate} --out ~/broken"), Does.Contain("--resume"));
        Assert.That(
            scratch.Refusal($"{Estimate} --out ~/broken --resume --set white.taste.1.transfers=600"),
            Does.Contain("have changed")
        );
        Assert.That(scratch.Emax($"{Estimate} --out ~/broken --resume").Error, Does.Contain("Resuming with"));
        scratch.Emax($"{Estimate} --out ~/whole");
        Assert.That(scratch.Text("broken/estimates.csv"), Is.EqualTo(scratch.Text("whole/estimates.csv")));
        Assert.That(scratch["broken/checkpoint.log"], Does.Not.Exist);
    }
}
