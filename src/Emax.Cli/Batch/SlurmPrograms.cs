using System.Diagnostics;

namespace Emax.Cli;

/// <summary>Calls Slurm's programs, without the user's settings that would change what the calls mean.</summary>
internal static class SlurmPrograms
{
    /// <summary>They filter and reshape the list of jobs.</summary>
    private const string SqueueVariables = "SQUEUE_";

    /// <summary>
    /// Arguments override the environment, but none is given for these, or none for the gathering job. The others, such
    /// as a site's <c>SBATCH_ACCOUNT</c>, stay as defaults.
    /// </summary>
    private static readonly string[] HarmfulSbatchVariables =
    [
        "SBATCH_ARRAY_INX",
        "SBATCH_ERROR",
        "SBATCH_SIGNAL",
        "SBATCH_WAIT",
    ];

    public static bool IsOnPath(string program)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Any(folder => File.Exists(Path.Combine(folder, program)));
    }

    /// <summary>Returns what it prints, and throws <see cref="IOException"/> if it fails.</summary>
    public static string Call(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string variable in start.Environment.Keys.Where(IsHarmful).ToList())
            start.Environment.Remove(variable);

        using var process = Process.Start(start)!;
        var complaint = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException($"{program} refused: {complaint.Result.Trim().ReplaceLineEndings(" ")}");
        return output.Trim();
    }

    private static bool IsHarmful(string variable) =>
        variable.StartsWith(SqueueVariables, StringComparison.Ordinal) || HarmfulSbatchVariables.Contains(variable);
}
