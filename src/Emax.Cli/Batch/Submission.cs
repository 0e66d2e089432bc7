using System.Globalization;
using System.Reflection;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>
/// One call of submit: the tasks that were missing then, dealt out to some workers. It is a numbered folder of the
/// batch.
/// </summary>
internal sealed record Submission(BatchFolder Folder, int Number, int Workers)
{
    private string TasksPath => PathOf("tasks.txt");

    public static IEnumerable<string> Folders(BatchFolder folder)
    {
        string path = folder.PathOf("submissions");
        return Directory.Exists(path) ? Directory.EnumerateDirectories(path) : [];
    }

    public static Submission Create(BatchFolder folder, int[] tasks, int mostWorkers)
    {
        int last = 0;
        foreach (string path in Folders(folder))
        {
            if (int.TryParse(Path.GetFileName(path), out int number))
                last = Math.Max(last, number);
        }
        var submission = new Submission(folder, last + 1, Math.Min(tasks.Length, mostWorkers));
        BatchFolder.WriteWhole(submission.TasksPath, string.Join('\n', tasks) + "\n");
        return submission;
    }

    public string PathOf(string name) => Folder.PathOf($"submissions/{Number}/{name}");

    /// <summary>The command of a worker, but for the worker's number at its end.</summary>
    public string[] WorkerCommand() =>
        [
            .. ThisProgram(),
            "batch",
            "work",
            Folder.Location,
            "--submission",
            $"{Number}",
            "--workers",
            $"{Workers}",
            "--worker",
        ];

    public string[] GatherCommand() => [.. ThisProgram(), "batch", "gather", Folder.Location];

    public int CountTasks() => File.ReadLines(TasksPath).Count();

    /// <summary>Tasks are dealt like cards.</summary>
    public IEnumerable<int> TasksOf(int worker) =>
        File.ReadAllLines(TasksPath)
            .Where((_, position) => position % Workers == worker)
            .Select(line => int.Parse(line, CultureInfo.InvariantCulture));

    /// <summary>How to start the command, whether it runs by itself, under dotnet, or inside another program.</summary>
    private static string[] ThisProgram()
    {
        string assembly = Path.Combine(AppContext.BaseDirectory, "Emax.Cli.dll");
        if (Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet")
            return [Environment.ProcessPath!, assembly];
        bool isEntry = Assembly.GetEntryAssembly() == typeof(Submission).Assembly;
        return isEntry ? [Environment.ProcessPath!] : ["dotnet", assembly];
    }
}
