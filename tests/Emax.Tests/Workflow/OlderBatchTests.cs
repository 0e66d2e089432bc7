namespace Emax.Tests;

/// <summary>Batches that the first release planned and ran.</summary>
public class OlderBatchTests
{
    private const string Mixed = "Releases are mixed: Emax 0.1.0";

    [TestCase("bootstrap", "estimates.csv", "estimate se start", 1e-12)]
    [TestCase("multistart", "estimates.csv", "estimate", 0.005)]
    [TestCase("montecarlo", "montecarlo.csv", "bias rmse mean_se coverage", 1e-12)]
    [TestCase("experiment", "experiments.csv", "baseline effect se", 1e-12)]
    public void Its_finished_tasks_are_gathered_and_a_missing_one_is_run(
        string kind,
        string file,
        string columns,
        double tolerance
    )
    {
        using var scratch = Released.Copy();
        string folder = $"batch-{kind}";
        double[] Results()
        {
            // A task that is run now also gives the outcomes that were added since.
            var rows = scratch
                .Rows($"{folder}/{file}")
                .Where(row => !row.GetValueOrDefault("outcome", "").StartsWith("surplus", StringComparison.Ordinal));
            var cells = columns.Split(' ').SelectMany(column => rows.Select(row => row[column]));
            return [.. cells.Where(cell => cell.Length > 0).Select(Scratch.Number)];
        }

        double[] released = Results();
        Assert.That(released, Is.Not.Empty);
        File.Delete(scratch[$"{folder}/{file}"]);
        Assert.That(Succeeding(scratch, $"batch gather {folder}").Error, Does.Contain(Mixed));
        Assert.That(Results(), Is.EqualTo(released).Within(tolerance));

        string kept = scratch.Text($"{folder}/batch/tasks/0/0.result");
        File.Delete(scratch[$"{folder}/{file}"]);
        File.Delete(scratch[$"{folder}/batch/tasks/0/1.result"]);
        Assert.That(Succeeding(scratch, $"batch submit {folder} --local").Out, Does.StartWith("1 task to run"));
        Assert.That(Results(), Has.Length.EqualTo(released.Length));
        Assert.That(scratch.Text($"{folder}/run.json"), Does.Contain(Mixed));
        Assert.That(scratch.Text($"{folder}/batch/tasks/0/0.result"), Is.EqualTo(kept));
    }

    [Test]
    public void Planning_it_again_keeps_its_tasks_and_changed_data_is_refused()
    {
        using var scratch = Released.Copy();
        Succeeding(scratch, "batch plan bootstrap model.toml --data panel.csv --tasks 4 --out batch-bootstrap");
        Assert.That(Succeeding(scratch, "batch status batch-bootstrap").Out, Does.Contain("4 of 4 tasks done"));
        scratch.Replace("panel.csv", "496.79", "496.78");
        var exit = scratch.Run("dotnet", Scratch.Program, "batch", "gather", "batch-bootstrap");
        Assert.That(exit.Status, Is.EqualTo(2));
        Assert.That(exit.Error, Does.Contain("has changed since"));
    }

    /// <summary>A batch moves to the folder in which it was planned, so it needs a process of its own.</summary>
    private static Exit Succeeding(Scratch scratch, string line)
    {
        var exit = scratch.Run("dotnet", [Scratch.Program, .. line.Split(' '), "--threads", "1"]);
        Assert.That(exit.Status, Is.Zero, exit.Error);
        return exit;
    }
}
