using Emax.Data;

namespace Emax.Workflow;

/// <summary>
/// An example that has become another model since the first release keeps its old file, as <c>NAME.toml.1</c>, for
/// the checkpoints and batches that were begun with it.
/// </summary>
internal static class RevisedExamples
{
    /// <summary>The request, on the old file if it goes on with work that the first release left in its folder.</summary>
    public static Request AsBegun(Request request, bool isBatch)
    {
        var old = Source.Example($"{request.Model.ToLowerInvariant()}.toml.1");
        if (!old.Exists || File.Exists(request.Model))
            return request;
        bool continuesOldWork = isBatch
            ? HasFirstPlan(request.OutputFolder)
            : request.Resume && HasFirstCheckpoint(request.OutputFolder);
        return continuesOldWork ? request with { Model = old.Name } : request;
    }

    private static bool HasFirstPlan(string folder)
    {
        string path = BatchFolder.PathIn(folder, BatchFolder.PlanName);
        return File.Exists(path) && BatchPlan.Read(path).Release == Release.First;
    }

    private static bool HasFirstCheckpoint(string folder)
    {
        try
        {
            string? header = File.ReadLines(Path.Combine(folder, RunCheckpoint.FileName)).FirstOrDefault();
            return header is not null && CheckpointLines.IsOfFirstFormat(header);
        }
        catch (IOException)
        {
            // There is none, or another run holds it, which opening it will say.
            return false;
        }
    }
}
