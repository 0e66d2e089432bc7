namespace Emax.Tests;

public class ResumeTests
{
    private const string Command = "estimate rendon-2007 --group white";

    [Test]
    public void A_checkpoint_cut_at_any_byte_resumes_to_the_same_estimate([Values] SearchMethod method)
    {
        using var scratch = new Scratch();
        int solves = 0;
        double[] Rosenbrock(double x, double y)
        {
            Interlocked.Increment(ref solves);
            return [10 * (y - x * x), x];
        }

        var model = Toy.Of(at => Rosenbrock(at["x"], at["y"]), new("x", -1.2), new("y", 1));
        var options = new EstimationOptions
        {
            Method = method,
            Starts = 2,
            Bootstrap = 3,
        };
        Estimate Run()
        {
            using var checkpoint = new CheckpointFile(scratch["log"], "same");
            return Estimator.Estimate(model, Toy.Data(1, 0, 1), options, new() { Checkpoint = checkpoint });
        }

        var unbroken = Run();
        byte[] whole = File.ReadAllBytes(scratch["log"]);
        int allSolves = solves;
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
        StopMidway(scratch, signal);
        Assert.That(scratch["broken/estimates.csv"], Does.Not.Exist);
        Assert.That(scratch.Refusal($"{Command} --out ~/broken"), Does.Contain("--resume"));

        const string Resume = $"{Command} --out ~/broken --resume";
        Assert.That(scratch.Refusal($"{Resume} --set white.taste.1.transfers=600"), Does.Contain("have changed"));
        Assert.That(scratch.Emax(Resume).Error, Does.Contain("Resuming with"));

        scratch.Emax($"{Command} --out ~/whole");
        Assert.That(scratch.Text("broken/estimates.csv"), Is.EqualTo(scratch.Text("whole/estimates.csv")));
        Assert.That(scratch["broken/checkpoint.log"], Does.Not.Exist);
    }

    /// <summary>Starts the estimation, and signals it once its checkpoint holds some finished steps.</summary>
    private static void StopMidway(Scratch scratch, string signal)
    {
        using var process = scratch.StartEmax($"{Command} --out ~/broken --threads 1");
        bool HasProgress() => new FileInfo(scratch["broken/checkpoint.log"]) is { Exists: true, Length: > 5000 };
        while (!process.HasExited && !HasProgress())
            Thread.Sleep(5);
        scratch.Run("sh", "-c", $"kill -{signal} {process.Id}");
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Not.Zero);
    }
}
