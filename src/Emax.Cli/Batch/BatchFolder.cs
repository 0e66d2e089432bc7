using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Emax.Data;

namespace Emax.Cli;

/// <summary>What <c>batch/plan.json</c> holds: the command as it was typed, where, and a hash of all that its results depend on.</summary>
internal sealed record Plan(
    int Format,
    JobKind Kind,
    string[] Arguments,
    string WorkingFolder,
    string Fingerprint,
    int Tasks,
    double[]? Estimate
)
{
    public const int CurrentFormat = 1;

    /// <summary>The release that planned it.</summary>
    public string Release { get; init; } = Emax.Release.First;

    /// <summary>What a release stores as the fingerprint of its plan.</summary>
    public static string Seal(string release, Fingerprint inputs) =>
        BatchFolder.Hash(release == Emax.Release.First ? inputs.OfFirstRelease : $"{release} {inputs.Current}");

    public bool IsOf(Fingerprint inputs) => Fingerprint == Seal(Release, inputs);
}

internal enum TaskState
{
    Done,
    Failed,
    Started,
    Missing,
}

/// <summary>
/// A batch on a shared file system. A task has only its own files, and its result appears whole or not at all. The result carries
/// a checksum, so one that is damaged later counts as missing.
/// </summary>
internal sealed class BatchFolder
{
    private const int TasksPerFolder = 1000;

    private static readonly JsonSerializerOptions Json = new(RunRecord.Json)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private BatchFolder(string location, Plan plan) => (Location, Plan) = (Path.GetFullPath(location), plan);

    public string Location { get; }

    public Plan Plan { get; }

    public static string PathIn(string location, string name) => Path.Combine(location, "batch", name);

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static BatchFolder Create(string location, Plan plan, Fingerprint inputs)
    {
        _ = Planned(location, inputs);
        WriteWhole(PathIn(location, "plan.json"), JsonSerializer.Serialize(plan, Json) + "\n");
        return new(location, plan);
    }

    /// <summary>The same batch, if it is planned already. Another plan would mix results, and is refused.</summary>
    public static BatchFolder? Planned(string location, Fingerprint inputs)
    {
        if (!File.Exists(PathIn(location, "plan.json")))
            return null;
        var folder = Open(location);
        return folder.Plan.IsOf(inputs)
            ? folder
            : throw new InputException(
                $"{location} holds another batch. Choose another --out, or delete its batch folder."
            );
    }

    public static BatchFolder Open(string location)
    {
        string path = PathIn(location, "plan.json");
        if (!File.Exists(path))
            throw new InputException($"There is no {path}. Give the --out folder of 'emax batch plan'.");
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            if (document.RootElement.GetProperty("format").GetInt32() is var format and not Plan.CurrentFormat)
                throw new InputException(
                    $"{path} has format {format}, but this version of Emax reads format {Plan.CurrentFormat}."
                );
            return new(location, document.Deserialize<Plan>(Json)!);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                $"{path} is damaged. Delete it and plan the same again; finished tasks are kept. {error.Message}"
            );
        }
    }

    public static void WriteWhole(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string temporary = $"{path}.{Guid.NewGuid():N}.partial";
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
            File.Delete(temporary);
        }
    }

    public string PathOf(string name) => PathIn(Location, name);

    public string PathOf(int task, string kind) => PathOf($"tasks/{task / TasksPerFolder}/{task}.{kind}");

    public string? Result(int task) =>
        File.Exists(PathOf(task, "result"))
        && File.ReadAllText(PathOf(task, "result")).Split('\n', 2) is [var sum, var result]
        && sum == Checksum(task, result)
            ? result
            : null;

    public string Sealed(int task, string result) => $"{Checksum(task, result)}\n{result}";

    public TaskState StateOf(int task) =>
        Result(task) is not null ? TaskState.Done
        : File.Exists(PathOf(task, "failed")) ? TaskState.Failed
        : File.Exists(PathOf(task, "checkpoint")) ? TaskState.Started
        : TaskState.Missing;

    public ILookup<TaskState, int> States() => Enumerable.Range(0, Plan.Tasks).ToLookup(StateOf);

    /// <summary>The tasks that are not done, in words, with the reasons of the first failures.</summary>
    public IEnumerable<string> Shortfall(ILookup<TaskState, int> states) =>
        [
            .. states
                .Where(same => same.Key != TaskState.Done)
                .OrderBy(same => same.Key)
                .Select(same => $"{Text.Name(same.Key)}: {Text.List(same, 20)}"),
            .. states[TaskState.Failed]
                .Take(3)
                .Select(task => $"task {task}: {File.ReadAllText(PathOf(task, "failed")).Split('\n')[0]}"),
        ];

    private string Checksum(int task, string result) => Hash($"{Plan.Fingerprint} {task} {result}");
}
