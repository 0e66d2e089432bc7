using System.Text.RegularExpressions;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>Writes a submission's scripts, and hands them to Slurm.</summary>
internal static partial class Slurm
{
    private const string TasksScript = "tasks.sh";
    private const string GatherScript = "gather.sh";
    private const string JobIdFile = "job.txt";
    private const string ArrayRefusal = "Invalid job array specification";

    public static bool IsPresent => SlurmPrograms.IsOnPath("sbatch");

    public static void WriteScripts(Submission submission, Resources resources)
    {
        string work = $"{Quoted(submission.WorkerCommand())} \"$SLURM_ARRAY_TASK_ID\"";
        WriteScript(submission.PathOf(TasksScript), OptionsOfArray(submission, resources), work);
        WriteScript(submission.PathOf(GatherScript), OptionsOfGathering(resources), Quoted(submission.GatherCommand()));
    }

    /// <summary>
    /// The scripts' options are given again as arguments, for only those override the <c>SBATCH_</c> variables.
    /// </summary>
    public static (string Array, string Gathering) Submit(Submission submission, Resources resources)
    {
        string array = SubmitArray(submission, resources);
        BatchFolder.WriteWhole(submission.PathOf(JobIdFile), array);
        return (array, SubmitGathering(submission, resources, array));
    }

    /// <summary>The batch's arrays that Slurm still has queued or running.</summary>
    public static string[] Active(BatchFolder folder)
    {
        // Earlier releases stored a site's banner with the id.
        var idFiles = Submission.Folders(folder).Select(path => Path.Combine(path, JobIdFile));
        string[] submitted = [.. idFiles.Where(File.Exists).Select(File.ReadAllText).Select(JobIdIn).OfType<string>()];
        if (submitted.Length == 0 || !IsPresent)
            return [];

        // Without --all, jobs in hidden partitions are left out.
        string[] arguments = ["--all", "--noheader", "--format=%F", $"--user={Environment.UserName}"];
        string queue = SlurmPrograms.Call("squeue", folder.Location, arguments);
        return [.. queue.Split('\n', StringSplitOptions.TrimEntries).Intersect(submitted)];
    }

    /// <summary>Puts the running array task back in the queue.</summary>
    public static void RequeueThisTask()
    {
        string? task = Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID");
        if (Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } array)
            SlurmPrograms.Call("scontrol", ".", "requeue", $"{array}_{task}");
    }

    private static string[] OptionsOfArray(Submission submission, Resources resources)
    {
        string throttle = resources.MostRunning is { } most ? $"%{most}" : "";
        return
        [
            .. resources.Directives(),
            "--job-name=emax",
            $"--array=0-{submission.Workers - 1}{throttle}",
            "--output=worker-%a.log",
            "--open-mode=append",
            "--requeue",
            $"--signal=B:USR1@{resources.WarningSeconds}",
        ];
    }

    private static string[] OptionsOfGathering(Resources resources) =>
        [.. resources.Directives(), "--job-name=emax-gather", "--output=gather.log"];

    private static string SubmitArray(Submission submission, Resources resources)
    {
        try
        {
            return Sbatch(submission, [.. OptionsOfArray(submission, resources), TasksScript]);
        }
        catch (IOException error) when (error.Message.Contains(ArrayRefusal, StringComparison.Ordinal))
        {
            throw new InputException(
                $"Slurm refused an array of {submission.Workers} workers, which is probably over the cluster's "
                    + $"MaxArraySize. Give fewer --workers. {error.Message}"
            );
        }
    }

    /// <summary>Gathering follows however the array ends, so that it can name the tasks that failed.</summary>
    private static string SubmitGathering(Submission submission, Resources resources, string array)
    {
        try
        {
            return Sbatch(
                submission,
                [.. OptionsOfGathering(resources), $"--dependency=afterany:{array}", GatherScript]
            );
        }
        catch (IOException error)
        {
            throw new IOException(
                $"The array is queued as job {array}, but the job that gathers it is not. When the array has ended, "
                    + $"run 'emax batch gather'; or end it with scancel {array}. {error.Message}"
            );
        }
    }

    /// <summary>Returns the job's id.</summary>
    private static string Sbatch(Submission submission, string[] arguments)
    {
        string printed = SlurmPrograms.Call("sbatch", submission.PathOf(""), ["--parsable", .. arguments]);
        return JobIdIn(printed)
            ?? throw new IOException(
                "sbatch named no job, but may have queued one; look with squeue before you submit again. "
                    + $"It said: {printed.ReplaceLineEndings(" ")}"
            );
    }

    /// <summary>The last line that is an id, since sites print banners around it.</summary>
    private static string? JobIdIn(string printed) => JobIdLine().Matches(printed).LastOrDefault()?.Groups[1].Value;

    /// <summary>The cluster's name may follow the id, and a site's wrapper may have dropped --parsable.</summary>
    [GeneratedRegex(@"^ *(?:Submitted batch job )?([0-9]+)(?:;\S+| on cluster \S+)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobIdLine();

    private static void WriteScript(string path, string[] directives, string command)
    {
        string header = string.Concat(directives.Select(directive => $"#SBATCH {directive}\n"));
        BatchFolder.WriteWhole(path, $"#!/bin/sh\n{header}exec {command}\n");
    }

    private static string Quoted(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));
}
