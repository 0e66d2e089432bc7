namespace Emax.Tests;

/// <summary>Checkpoints that other releases wrote.</summary>
public class OlderCheckpointTests
{
    private const string Estimate = "estimate ~/model.toml --resume --threads 1";
    private const string Log = "stopped-chi-square/checkpoint.log";

    [TestCase("chi-square", "--data ~/panel.csv")]
    [TestCase("inverse-variance", "--data ~/panel.csv --set estimation.weighting=inverse-variance")]
    [TestCase("optimal", "--data ~/data/moments.csv --set estimation.weighting=optimal")]
    public void A_search_that_had_ended_resumes_from_its_estimate(string weighting, string options)
    {
        using var scratch = Released.Copy();
        string estimates = $"stopped-{weighting}/estimates.csv";
        double[] ended = scratch.Numbers(estimates, "estimate");
        double[] errors = scratch.Numbers(estimates, "se");
        var exit = scratch.Emax($"{Estimate} {options} --out ~/stopped-{weighting}");
        Assert.That(exit.Error, Does.Contain("Emax 0.1.0").And.Contain("from its best point"));
        Assert.That(exit.Error, Does.Not.Contain("no point better"));

        // The model file's values are from 2 to 6 standard errors away.
        double[] starts = scratch.Numbers(estimates, "start");
        double[] distances = [.. starts.Select((start, i) => (start - ended[i]) / errors[i])];
        Assert.That(distances, Has.Length.EqualTo(4).And.All.Zero.Within(0.1));

        scratch.Emax($"{Estimate} {options} --out ~/fresh");
        double[] fresh = scratch.Numbers("fresh/estimates.csv", "estimate");
        Assert.That(scratch.Numbers(estimates, "estimate"), Is.EqualTo(fresh).Within(0.005));
        Assert.That(scratch[$"stopped-{weighting}/checkpoint.log"], Does.Not.Exist);
    }

    [Test]
    public void A_search_stopped_in_its_first_group_resumes_that_one_and_starts_the_other()
    {
        using var scratch = Released.Copy();
        string firstSteps = string.Join('\n', scratch.Text(Log).Split('\n').Take(9));
        string cutInMidLine = firstSteps[..^20];
        scratch.Write(Log, cutInMidLine);

        var exit = scratch.Emax($"{Estimate} --data ~/panel.csv --out ~/stopped-chi-square");
        Assert.That(exit.Error, Does.Contain("For white no point better"));
        double[] starts = scratch.Numbers("stopped-chi-square/estimates.csv", "start");
        Assert.That(starts[1], Is.GreaterThan(7.7));
        Assert.That(starts[2..], Is.EqualTo([0.6, 7.6]));
    }

    [TestCase("model.toml", "transfers = 700", "transfers = 701")]
    [TestCase("panel.csv", "496.79", "496.78")]
    public void A_changed_model_or_panel_is_refused_and_the_checkpoint_is_kept(string file, string old, string changed)
    {
        using var scratch = Released.Copy();
        scratch.Replace(file, old, changed);
        string refusal = scratch.Refusal($"{Estimate} --data ~/panel.csv --out ~/stopped-chi-square");
        Assert.That(refusal, Does.Contain("have changed"));
        Assert.That(scratch.Text(Log), Is.EqualTo(File.ReadAllText(Released.PathOf(Log))));
    }

    [Test]
    public void A_study_keeps_its_finished_samples()
    {
        const string Study = "stopped-montecarlo/montecarlo.csv";
        using var scratch = Released.Copy();
        double[] bias = scratch.Numbers(Study, "bias");
        File.Delete(scratch[Study]);
        var exit = scratch.Emax(
            "montecarlo ~/model.toml --samples 3 --people 200 --group black --resume --out ~/stopped-montecarlo"
        );
        Assert.That(exit.Error, Does.Contain("mixes releases"));
        Assert.That(scratch.Numbers(Study, "bias"), Is.EqualTo(bias));
    }

    [Test]
    public void The_first_releases_solves_are_never_found_but_a_users_own_steps_are()
    {
        using var scratch = new Scratch();
        string[] keys = [$"g/{new string('A', 32)}", "Bootstrap/0", "my step"];
        string header = $"emax-checkpoint 1 {CheckpointFile.Checksum("same")}\n";
        scratch.Write("log", header + string.Concat(keys.Select(key => FirstReleaseLine(key, 7))));
        using var checkpoint = new CheckpointFile(scratch["log"], "same");
        Assert.That(keys.Select(key => checkpoint.Find(key)?[0]), Is.EqualTo(new double?[] { null, null, 7 }));
    }

    [Test]
    public void Another_release_resumes_from_the_best_stored_point_and_replays_only_its_own_steps()
    {
        using var scratch = new Scratch();
        double scale = 2;
        var model = Toy.Of(at => [scale * at["x"]], new Parameter("x", 1));
        Estimate Run()
        {
            using var checkpoint = new CheckpointFile(scratch["log"], "same");
            return Estimator.Estimate(model, Toy.Data(0.1, 6), new(), new() { Checkpoint = checkpoint });
        }

        Assert.That(Run()["x"].Value, Is.EqualTo(3).Within(1e-4));
        using (var checkpoint = new CheckpointFile(scratch["log"], "same"))
        {
            checkpoint.Store($"best/{model.Groups[0]}/98", [-1, 2.5]);
            checkpoint.Store($"best/{model.Groups[0]}/99", [5, 9]);
        }
        scratch.Replace("log", $"emax-checkpoint 2 {Release.Current} ", "emax-checkpoint 2 0.1.9 ");
        scale = 3;
        var resumed = Run();
        Assert.That(new[] { resumed["x"].Start, resumed["x"].Value }, Is.EqualTo([2.5, 2]).Within(1e-4));
        Assert.That(resumed.Notes, Has.Some.Contains("Emax 0.1.9"));
        Assert.That(Run().Free, Is.EqualTo(resumed.Free));
    }

    private static string FirstReleaseLine(string key, double value)
    {
        string entry = $"{CheckpointFile.Checksum(key)} {Convert.ToBase64String(BitConverter.GetBytes(value))}";
        return $"{entry} {CheckpointFile.Checksum(entry)}\n";
    }
}
