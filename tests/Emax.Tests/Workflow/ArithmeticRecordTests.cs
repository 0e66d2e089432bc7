using System.Text.Json;
using Emax.Workflow;

namespace Emax.Tests;

/// <summary>The instruction set and the BLAS move the last digits, so runs and checkpoints name them.</summary>
public class ArithmeticRecordTests
{
    [Test]
    public void A_run_resumed_with_other_arithmetic_says_so_and_records_its_own()
    {
        const string Grid = "solver.wealth_points=31";
        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 300 --out ~");
        using var stop = new CancellationTokenSource();
        var request = new Request("one-type")
        {
            Overrides = [Grid],
            Free = ["*.layoff_rate"],
            Data = scratch["panel.csv"],
            OutputFolder = scratch["out"],
        };
        var stopping = new RunOptions { Cancellation = stop.Token, OnProgress = _ => stop.Cancel() };
        Assert.Throws<OperationCanceledException>(() => Commands.Estimate(request with { Run = stopping }));

        var here = Commands.Info();
        string arithmetic = $"{here.InstructionSet} and {here.Blas}";
        scratch.Replace("out/checkpoint.log", $"emax-arithmetic {arithmetic};", "emax-arithmetic neon and Other BLAS;");
        var resumed = Commands.Estimate(request with { Resume = true });

        Assert.That(resumed.Notes, Has.One.Contain($"with neon and Other BLAS, but this run has {arithmetic}."));
        using var record = JsonDocument.Parse(scratch.Text("out/run.json"));
        Assert.That(record.RootElement.GetProperty("blas").GetString(), Is.EqualTo(here.Blas));
    }

    [TestCase("avx2 and BLAS")]
    [TestCase(null, Description = "A checkpoint of an earlier release")]
    public void The_same_arithmetic_or_none_recorded_resumes_without_a_note(string? earlier)
    {
        using var scratch = new Scratch();
        using (var first = new CheckpointFile(scratch["log"], "same") { Arithmetic = earlier })
            first.Store("step", [7]);
        File.AppendAllText(scratch["log"], "emax-arithmetic torn in mid-wr");

        using var second = new CheckpointFile(scratch["log"], "same") { Arithmetic = "avx2 and BLAS" };
        Assert.That(second.Find("step"), Is.EqualTo([7.0]));
        Assert.That(second.MixedArithmeticNote, Is.Null);
    }
}
