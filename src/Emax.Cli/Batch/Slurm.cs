using System.Diagnostics;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>Writes a submission's scripts, and hands them to Slurm.</summary>
internal static class Slurm
{
    private const string TasksScript = "tasks.sh";
    private const string GatherScript = "gather.sh";
    private const string JobIdFile = "job.txt";

    public static bool IsPresent
    {
        get
        {
            string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            return folders.Any(folder => File.Exists(Path.Combine(folder, "sbatch")));
        }
    }

    public static void WriteScripts(Submission submission, Resources resources)
    {
        string throttle = resources.MostRunning is { } most ? $"%{most}" : "";
        string[] ofTasks =
        [
            .. resources.Directives(),
            "--job-name=emax",
            $"--array=0-{submission.Workers - 1}{throttle}",
            "--output=worker-%a.log",
            "--open-mode=append",
            "--requeue",
            $"--signal=B:USR1@{resources.WarningSeconds}",
        ];
        string work = $"{Quoted(submission.WorkerCommand())} \"$SLURM_ARRAY_TASK_ID\"";
        WriteScript(submission.PathOf(TasksScript), ofTasks, work);

        string[] ofGathering = [.. resources.Directives(), "--job-name=emax-gather", "--output=gather.log"];
        WriteScript(submission.PathOf(GatherScript), ofGathering, Quoted(submission.GatherCommand()));
    }

    /// <summary>Gathering follows however the array ends, so that it can name the tasks that failed.</summary>
    public static (string Array, string Gathering) Submit(Submission submission)
    {
        string array = Sbatch(submission, TasksScript);
        BatchFolder.WriteWhole(submission.PathOf(JobIdFile), array);
        string gathering = Sbatch(submission, $"--dependency=afterany:{array}", GatherScript);
        return (array, gathering);
    }

    /// <summary>The batch's arrays that Slurm still has queued or running.</summary>
    public static string[] Active(BatchFolder folder)
    {
        var idFiles = Submission.Folders(folder).Select(path => Path.Combine(path, JobIdFile));
        string[] submitted = [.. idFiles.Where(File.Exists).Select(File.ReadAllText)];
        if (submitted.Length == 0 || !IsPresent)
            return [];
        string queue = Call("squeue", folder.Location, "--noheader", "--format=%F", $"--user={Environment.UserName}");
        return [.. queue.Split('\n').Intersect(submitted)];
    }

    /// <summary>Puts the running array task back in the queue.</summary>
    public static void RequeueThisTask()
    {
        if (Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } array)
            Call("scontrol", ".", "requeue", $"{array}_{Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")}");
    }

    private static void WriteScript(string path, string[] directives, string command)
    {
        string header = string.Concat(directives.Select(directive => $"#SBATCH {directive}\n"));
        BatchFolder.WriteWhole(path, $"#!/bin/sh\n{header}exec {command}\n");
    }

    /// <summary>Returns the job's id, which sbatch may follow with ";" and the cluster's name.</summary>
    private static string Sbatch(Submission submission, params string[] arguments) =>
        Call("sbatch", submission.PathOf(""), ["--parsable", .. arguments]).Split(';')[0];

    private static string Quoted(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));

    private static string Call(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var complaint = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException($"{program} refused: {complaint.Result.Trim().ReplaceLineEndings(" ")}");
        return output.Trim();
    }
}
