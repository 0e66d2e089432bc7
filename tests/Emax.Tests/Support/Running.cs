using System.Collections.Concurrent;
using System.Diagnostics;

namespace Emax.Tests;

/// <summary>A program that runs beside a test. Whatever is left of it is killed at the end.</summary>
internal sealed class Running : IDisposable
{
    private const int PatienceMilliseconds = 120_000;

    private readonly Scratch scratch;
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public Running(Scratch scratch, Process process)
    {
        this.scratch = scratch;
        this.process = process;
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    public int Id => process.Id;

    public string Error => string.Join('\n', lines);

    /// <summary>The command, with some variables such as <c>OMP_PROC_BIND=true</c>.</summary>
    public static Running Emax(Scratch scratch, string line, params string[] variables)
    {
        string[] command = ["--default-signal=INT", .. variables, "dotnet", Scratch.Program, .. line.Split(' ')];
        return new(scratch, scratch.Start("env", command));
    }

    public void Await(Func<bool> condition)
    {
        Assert.That(() => condition() || process.HasExited, Is.True.After(PatienceMilliseconds, 20), () => Error);
        Assert.That(process.HasExited, Is.False, () => Error);
    }

    public void AwaitWords(string words) => Await(() => Error.Contains(words, StringComparison.Ordinal));

    /// <summary>Sends a signal, and returns the exit status, which must come within two seconds.</summary>
    public int Stop(string signal)
    {
        scratch.Run("sh", "-c", $"kill -{signal} {Id}");
        Assert.That(process.WaitForExit(TimeSpan.FromSeconds(2)), Is.True, $"It outlasted SIG{signal}.");
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}
