using System.Security.Cryptography;
using System.Text;
using Emax.Data;

namespace Emax.Workflow;

internal enum TaskState
{
    Done,
    Failed,
    Started,
    Missing,
}

/// <summary>
/// A batch on a shared file system. A task has only its own files, and its result appears whole or not at all. The
/// result carries a checksum, so one that is damaged later counts as missing.
/// </summary>
internal sealed class BatchFolder
{
    public const string PlanName = "plan.json";
    private const int TasksPerFolder = 1000;
    private const int MostTasksNamed = 20;
    private const int MostFailuresExplained = 3;

    private BatchFolder(string location, BatchPlan plan)
    {
        Location = Path.GetFullPath(location);
        Plan = plan;
    }

    public string Location { get; }

    public BatchPlan Plan { get; }

    public IEnumerable<int> AllTasks => Enumerable.Range(0, Plan.Tasks);

    public static string PathIn(string location, string name) => Path.Combine(location, "batch", name);

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static void Create(string location, BatchPlan plan, Fingerprint inputs)
    {
        // Planning may take hours, in which another batch may have taken the folder.
        _ = Planned(location, inputs);
        WriteWhole(PathIn(location, PlanName), plan.ToJson());
    }

    /// <summary>The same batch, if it is planned already. Another plan would mix results, and is refused.</summary>
    public static BatchFolder? Planned(string location, Fingerprint inputs)
    {
        if (!File.Exists(PathIn(location, PlanName)))
            return null;
        var folder = Open(location);
        if (!folder.Plan.IsOf(inputs))
            throw new InputException(
                $"{location} holds another batch. Choose another --out, or delete its batch folder."
            );
        return folder;
    }

    public static BatchFolder Open(string location)
    {
        string path = PathIn(location, PlanName);
        if (!File.Exists(path))
            throw new InputException($"There is no {path}. Give the --out folder of 'emax batch plan'.");
        return new(location, BatchPlan.Read(path));
    }

    public static void WriteWhole(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string temporary = EarlyExit.TemporaryFor(path);
        try
        {
            using (var file = File.Create(temporary))
            {
                file.Write(Encoding.UTF8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            EarlyExit.Discard(temporary);
        }
    }

    public string PathOf(string name) => PathIn(Location, name);

    public string PathOf(int task, string extension) => PathOf($"tasks/{task / TasksPerFolder}/{task}.{extension}");

    /// <summary>Null if the task has no result, or a damaged one.</summary>
    public string? Result(int task)
    {
        string path = PathOf(task, "result");
        if (!File.Exists(path))
            return null;
        if (File.ReadAllText(path).Split('\n', 2) is not [var checksum, var result])
            return null;
        return checksum == Checksum(task, result) ? result : null;
    }

    /// <summary>A result as its file holds it.</summary>
    public string Sealed(int task, string result) => $"{Checksum(task, result)}\n{result}";

    /// <summary>The first line of <paramref name="reason"/> is what the batch's status shows.</summary>
    public void NoteFailure(int task, string reason)
    {
        try
        {
            WriteWhole(PathOf(task, "failed"), reason + "\n");
        }
        catch (Exception full) when (full is IOException or UnauthorizedAccessException)
        {
            // On a full disk even the note fails, and the task then counts as missing.
        }
    }

    public int[] UnfinishedTasks() => [.. AllTasks.Where(task => Result(task) is null)];

    public ILookup<TaskState, int> States() => AllTasks.ToLookup(StateOf);

    /// <summary>The tasks that are not done, in words, with the reasons of the first failures.</summary>
    public List<string> Shortfall(ILookup<TaskState, int> states)
    {
        var lines = new List<string>();
        foreach (var state in Enum.GetValues<TaskState>())
        {
            if (state != TaskState.Done && states.Contains(state))
                lines.Add($"{Text.Name(state)}: {Text.List(states[state], MostTasksNamed)}");
        }
        foreach (int task in states[TaskState.Failed].Take(MostFailuresExplained))
        {
            string reason = File.ReadAllText(PathOf(task, "failed")).Split('\n')[0];
            lines.Add($"task {task}: {reason}");
        }
        return lines;
    }

    private TaskState StateOf(int task)
    {
        if (Result(task) is not null)
            return TaskState.Done;
        if (File.Exists(PathOf(task, "failed")))
            return TaskState.Failed;
        return File.Exists(PathOf(task, "checkpoint")) ? TaskState.Started : TaskState.Missing;
    }

    private string Checksum(int task, string result) => Hash($"{Plan.Fingerprint} {task} {result}");
}
