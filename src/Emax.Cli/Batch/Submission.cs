using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace Emax.Cli;

/// <summary>One call of submit: the tasks that were missing then, dealt out to some workers. It is a numbered folder of the batch.</summary>
internal sealed record Submission(BatchFolder Folder, int Number, int Workers)
{
    public static IEnumerable<string> Folders(BatchFolder folder) =>
        Directory.Exists(folder.PathOf("submissions"))
            ? Directory.EnumerateDirectories(folder.PathOf("submissions"))
            : [];

    public static Submission Create(BatchFolder folder, int[] tasks, int mostWorkers)
    {
        int last = Folders(folder)
            .Select(path => int.TryParse(Path.GetFileName(path), out int number) ? number : 0)
            .Append(0)
            .Max();
        var submission = new Submission(folder, last + 1, Math.Min(tasks.Length, mostWorkers));
        BatchFolder.WriteWhole(submission.PathOf("tasks.txt"), string.Join('\n', tasks) + "\n");
        return submission;
    }

    /// <summary>How to start this very program.</summary>
    public static string[] Emax()
    {
        bool hosted = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet";
        return !hosted && Assembly.GetEntryAssembly() == typeof(Submission).Assembly
            ? [Environment.ProcessPath!]
            : [hosted ? Environment.ProcessPath! : "dotnet", Path.Combine(AppContext.BaseDirectory, "Emax.Cli.dll")];
    }

    public string PathOf(string name) => Folder.PathOf($"submissions/{Number}/{name}");

    /// <summary>The command of a worker, but for the worker's number at its end.</summary>
    public string[] WorkerCommand() =>
        [
            .. Emax(),
            "batch",
            "work",
            Folder.Location,
            "--submission",
            $"{Number}",
            "--workers",
            $"{Workers}",
            "--worker",
        ];

    public IEnumerable<int> TasksOf(int worker) =>
        File.ReadAllLines(PathOf("tasks.txt"))
            .Where((_, i) => i % Workers == worker)
            .Select(line => int.Parse(line, CultureInfo.InvariantCulture));

    /// <summary>Runs each worker as a process of its own on one thread. If this one is stopped, so are they; their checkpoints stay whole.</summary>
    public void RunLocally(ProgressLog log, CancellationToken cancellation)
    {
        string[] command = WorkerCommand();
        var (started, total) = (0, File.ReadLines(PathOf("tasks.txt")).Count());
        var workers = Enumerable
            .Range(0, Workers)
            .Select(worker =>
                Process.Start(
                    new ProcessStartInfo(command[0], [.. command[1..], $"{worker}", "--threads", "1"])
                    {
                        RedirectStandardError = true,
                    }
                )!
            )
            .ToList();
        try
        {
            Task.WhenAll(
                    workers.Select(
                        async (worker, number) =>
                        {
                            using var own = new StreamWriter(PathOf($"worker-{number}.log")) { AutoFlush = true };
                            while (await worker.StandardError.ReadLineAsync(cancellation) is { } line)
                            {
                                await own.WriteLineAsync(line);
                                if (
                                    line.StartsWith("task ", StringComparison.Ordinal)
                                    && !line.Contains(" failed: ", StringComparison.Ordinal)
                                )
                                    log.Show(new("Tasks started", Interlocked.Increment(ref started), total));
                            }
                            await worker.WaitForExitAsync(cancellation);
                        }
                    )
                )
                .GetAwaiter()
                .GetResult();
        }
        finally
        {
            foreach (var worker in workers)
            {
                worker.Kill();
                worker.Dispose();
            }
            log.Clear();
        }
    }
}
