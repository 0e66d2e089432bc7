using System.Text.Json;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>What <c>run.json</c> says of a run.</summary>
internal sealed record RunRecord(
    int Format,
    string Version,
    string[] Command,
    string Model,
    string? Solver,
    Dictionary<string, string> Inputs,
    long Seed,
    string Backend,
    string? InstructionSet,
    int Threads,
    DateTimeOffset Started,
    double Seconds,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Notes,
    string[] Outputs
)
{
    public const string FileName = "run.json";
    public const int CurrentFormat = 1;

    public static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
    };

    /// <summary>What did the linear algebra. Earlier releases did not say.</summary>
    public string? Blas { get; init; }

    /// <summary>The record of a command that ends now, as yet without its outputs.</summary>
    public static RunRecord Of(Session session, IReadOnlyList<string> notes)
    {
        var file = session.File;
        string caller = session.Request.TypedArguments is null ? "Emax.Workflow" : "emax";
        return new(
            Format: CurrentFormat,
            Version: Release.Current,
            Command: [caller, .. session.Arguments],
            Model: session.Model.Name,
            Solver: session.Model.Vocabulary.Label,
            Inputs: file.Inputs.ToDictionary(input => input.Name, input => input.Sha256()),
            Seed: session.Seed,
            Backend: file.Engine.Name,
            InstructionSet: file.Engine.Kernel?.InstructionSet,
            Threads: session.Run.Threads,
            Started: session.Started,
            Seconds: (DateTimeOffset.UtcNow - session.Started).TotalSeconds,
            Warnings: session.Report.Content.Warnings,
            Notes: notes,
            Outputs: []
        )
        {
            Blas = DenseAlgebra.Best.Name,
        };
    }

    public string ToJson() => JsonText.Of(WriteFields, isIndented: true) + "\n";

    /// <summary>The same, for the end of a report.</summary>
    public KeyValuePair<string, string>[] Provenance() =>
        [
            new("Emax", Version),
            new("Command", string.Join(' ', Command)),
            .. Inputs.Select(input => KeyValuePair.Create("Input", $"{input.Key} (SHA-256 {input.Value})")),
            new("Seed", $"{Seed}"),
            new("Back end", $"{Backend} {InstructionSet}".TrimEnd() + $", {Text.Count(Threads, "thread")}"),
            new("Linear algebra", $"{Blas}"),
            new("Run", $"{Started:u}, {Text.Number(Seconds, "F1")} seconds"),
        ];

    private void WriteFields(Utf8JsonWriter json)
    {
        json.WriteNumber("format", Format);
        json.WriteString("version", Version);
        json.WriteStrings("command", Command);
        json.WriteString("model", Model);
        json.WriteString("solver", Solver);
        json.WriteStartObject("inputs");
        foreach (var (name, hash) in Inputs)
            json.WriteString(name, hash);
        json.WriteEndObject();
        json.WriteNumber("seed", Seed);
        json.WriteString("backend", Backend);
        json.WriteString("instruction_set", InstructionSet);
        json.WriteNumber("threads", Threads);
        json.WriteString("started", Started);
        json.WriteNumber("seconds", Seconds);
        json.WriteStrings("warnings", Warnings);
        json.WriteStrings("notes", Notes);
        json.WriteStrings("outputs", Outputs);
        json.WriteString("blas", Blas);
    }
}
