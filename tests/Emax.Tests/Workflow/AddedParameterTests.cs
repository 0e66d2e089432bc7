namespace Emax.Tests;

/// <summary>Arrays of values that were stored before a model had one of its parameters.</summary>
public class AddedParameterTests
{
    private static readonly Parameter Added = new("added", 7) { Calibrated = true, AddedLater = true };

    [Test]
    public void It_is_stored_last_and_keeps_its_value_where_an_array_lacks_it()
    {
        var parameters = new ParameterSet(new("x", 1), Added, new("y", 2));
        Assert.That(parameters.ToStored(), Is.EqualTo([1, 2, 7]));
        Assert.That(parameters.WithStored([3, 4, 5]).CopyValues(), Is.EqualTo([3, 5, 4]));
        Assert.That(parameters.WithStored([3, 4]).CopyValues(), Is.EqualTo([3, 7, 4]));
        Assert.That(parameters.CanRestore([3]) || parameters.CanRestore([3, 4, 5, 6]), Is.False);
    }

    [Test]
    public void A_search_resumes_from_a_best_point_that_lacks_it()
    {
        using var scratch = new Scratch();
        var model = Toy.Of(at => [2 * at["x"]], Added, new Parameter("x", 1));
        using (var older = new CheckpointFile(scratch["log"], "same"))
            older.Store($"best/{model.Groups[0]}/0", [0.1, 2.5]);
        scratch.Replace("log", $"emax-checkpoint 2 {Release.Current} ", "emax-checkpoint 2 0.1.9 ");

        using var checkpoint = new CheckpointFile(scratch["log"], "same");
        var resumed = Estimator.Estimate(model, Toy.Data(0.1, 6), new(), new() { Checkpoint = checkpoint });
        Assert.That(resumed["x"].Start, Is.EqualTo(2.5));
        Assert.That(resumed.Parameters["added"], Is.EqualTo(7));
    }

    [Test]
    public void It_can_itself_be_bootstrapped()
    {
        var model = Toy.Of(at => [at["added"], at["x"]], Added, new Parameter("x", 1));
        var options = new EstimationOptions { Free = ["added", "x"], Bootstrap = 20 };
        var estimate = Estimator.Estimate(model, Toy.Data(0.1, 9, 2), options, new());
        double[] lowerEnds = [estimate["added"].Lower.Value, estimate["x"].Lower.Value];
        Assert.That(lowerEnds, Is.EqualTo([9.0, 2]).Within(0.5));
    }

    [Test]
    public void It_can_itself_be_studied()
    {
        using var scratch = Released.Copy();
        scratch.Emax(
            "montecarlo ~/model.toml --samples 2 --people 200 --group black --free black.tax_rate,*.layoff_rate "
                + "--set black.tax_rate=0.2 --out ~/study"
        );
        Assert.That(scratch.Numbers("study/montecarlo.csv", "truth"), Is.EqualTo([0.13, 0.2]));
    }
}
