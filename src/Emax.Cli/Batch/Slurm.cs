using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Emax.Cli;

/// <summary>What a job array asks of the cluster. Whatever is null is left to its defaults.</summary>
internal sealed record Resources(
    string? Partition,
    string? Account,
    string? Time,
    string? Memory,
    int Cpus,
    int? MostRunning,
    int WarningSeconds
);

/// <summary>Writes a submission's scripts, and hands them to Slurm.</summary>
internal static partial class Slurm
{
    public static bool IsPresent =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, "sbatch")));

    /// <summary>Slurm reads these lines itself and has no quoting to rely on, so values are held to plain characters.</summary>
    public static string[] Directives(Resources asked) =>
        [
            .. new[]
            {
                ("partition", asked.Partition),
                ("account", asked.Account),
                ("time", asked.Time),
                ("mem", asked.Memory),
                ("cpus-per-task", $"{asked.Cpus}"),
            }
                .Where(option => option.Item2 is not null)
                .Select(option =>
                    Plain().IsMatch(option.Item2!)
                        ? $"--{option.Item1}={option.Item2}"
                        : throw new InputException(
                            $"Slurm's {option.Item1} is '{option.Item2}', but may hold only letters, digits and . , : _ + -"
                        )
                ),
        ];

    public static void WriteScripts(Submission submission, Resources asked)
    {
        void Write(string name, string[] directives, string command) =>
            BatchFolder.WriteWhole(
                submission.PathOf($"{name}.sh"),
                $"#!/bin/sh\n{string.Concat(Directives(asked).Concat(directives).Select(directive => $"#SBATCH {directive}\n"))}exec {command}\n"
            );
        Write(
            "tasks",
            [
                "--job-name=emax",
                $"--array=0-{submission.Workers - 1}{(asked.MostRunning is { } most ? $"%{most}" : "")}",
                "--output=worker-%a.log",
                "--open-mode=append",
                "--requeue",
                $"--signal=B:USR1@{asked.WarningSeconds}",
            ],
            $"{Quoted(submission.WorkerCommand())} \"$SLURM_ARRAY_TASK_ID\""
        );
        Write(
            "gather",
            ["--job-name=emax-gather", "--output=gather.log"],
            Quoted([.. Submission.Emax(), "batch", "gather", submission.Folder.Location])
        );
    }

    /// <summary>Gathering follows however the array ends, so that it can name the tasks that failed.</summary>
    public static (string Array, string Gathering) Submit(Submission submission)
    {
        string Batch(params string[] arguments) =>
            Call("sbatch", submission.PathOf(""), ["--parsable", .. arguments]).Split(';')[0];
        string array = Batch("tasks.sh");
        BatchFolder.WriteWhole(submission.PathOf("job.txt"), array);
        return (array, Batch($"--dependency=afterany:{array}", "gather.sh"));
    }

    /// <summary>The batch's arrays that Slurm still has queued or running.</summary>
    public static string[] Active(BatchFolder folder)
    {
        string[] submitted =
        [
            .. Submission
                .Folders(folder)
                .Select(path => Path.Combine(path, "job.txt"))
                .Where(File.Exists)
                .Select(File.ReadAllText),
        ];
        return submitted.Length > 0 && IsPresent
            ?
            [
                .. Call("squeue", folder.Location, "--noheader", "--format=%F", $"--user={Environment.UserName}")
                    .Split('\n')
                    .Intersect(submitted),
            ]
            : [];
    }

    /// <summary>Puts the running array task back in the queue.</summary>
    public static void RequeueThisTask()
    {
        if (Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } array)
            Call("scontrol", ".", "requeue", $"{array}_{Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")}");
    }

    private static string Quoted(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));

    private static string Call(string program, string folder, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var (complaint, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Trim()
            : throw new IOException($"{program} refused: {complaint.Result.Trim().ReplaceLineEndings(" ")}");
    }

    [GeneratedRegex(@"^[A-Za-z0-9.,:_+-]+\z")]
    private static partial Regex Plain();
}
