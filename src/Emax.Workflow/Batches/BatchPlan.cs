using System.Text.Json;
using System.Text.Json.Serialization;
using Emax.Data;

namespace Emax.Workflow;

/// <summary>What <c>batch/plan.json</c> holds.</summary>
/// <param name="Format">That of the file.</param>
/// <param name="Kind">What the tasks are.</param>
/// <param name="Arguments">The command as it was typed.</param>
/// <param name="WorkingFolder">Where it was typed.</param>
/// <param name="Fingerprint">A hash of all that the results depend on.</param>
/// <param name="Tasks">How many there are.</param>
/// <param name="Estimate">
/// For the bootstrap of a search, the point estimate, as <see cref="ParameterSet.ToStored"/> gives it.
/// </param>
internal sealed record BatchPlan(
    int Format,
    BatchKind Kind,
    string[] Arguments,
    string WorkingFolder,
    string Fingerprint,
    int Tasks,
    double[]? Estimate
)
{
    public const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Json = new(RunRecord.Json)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The release that planned it. The first did not say.</summary>
    public string Release { get; init; } = Emax.Release.First;

    /// <summary>What a release stores as the fingerprint of its plan.</summary>
    public static string Seal(string release, Fingerprint inputs) =>
        BatchFolder.Hash(release == Emax.Release.First ? inputs.OfFirstRelease : $"{release} {inputs.Current}");

    public static BatchPlan Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            int format = document.RootElement.GetProperty("format").GetInt32();
            if (format != CurrentFormat)
            {
                throw new InputException(
                    $"{path} has format {format}, but this version of Emax reads format {CurrentFormat}."
                );
            }
            return document.Deserialize<BatchPlan>(Json)!;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                $"{path} is damaged. Delete it and plan the same again; finished tasks are kept. {error.Message}"
            );
        }
    }

    public bool IsOf(Fingerprint inputs) => Fingerprint == Seal(Release, inputs);

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";
}
