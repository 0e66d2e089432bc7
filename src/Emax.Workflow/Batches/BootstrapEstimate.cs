using Emax.Data;

namespace Emax.Workflow;

/// <summary>The point estimate that a batch's bootstrap resamples around.</summary>
internal static class BootstrapEstimate
{
    private const int MostParametersNamed = 4;

    public static Estimate Of(BatchJob job, BatchPlan plan, Session session, Targets data) =>
        plan.Release == Release.Current ? Searched(job, session, data) : OfOtherRelease(plan, session, data);

    /// <summary>Planning keeps its search in a checkpoint, so that gathering only replays it.</summary>
    private static Estimate Searched(BatchJob job, Session session, Targets data)
    {
        string path = BatchFolder.PathIn(session.Output.Folder.Location, "estimate.checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);

        // The first release marked this checkpoint with its plan's seal.
        var inputs = job.FingerprintIn(session);
        var fingerprint = inputs with { OfFirstRelease = BatchPlan.Seal(Release.First, inputs) };
        using var checkpoint = new CheckpointFile(path, fingerprint) { Arithmetic = session.File.Engine.Arithmetic };
        var options = session.Estimation with { Bootstrap = 0 };
        return Estimator.Estimate(session.Model, data, options, session.Run with { Checkpoint = checkpoint });
    }

    /// <summary>
    /// Another release's search cannot be replayed, so the values are the plan's. Identification can be judged only
    /// where this release's search ends, so it searches on from them, and keeps only its verdicts.
    /// </summary>
    private static Estimate OfOtherRelease(BatchPlan plan, Session session, Targets data)
    {
        var model = session.Model;
        var planned = model.Parameters.WithStored(plan.Estimate);
        var options = session.Estimation.FromOneStart() with { Bootstrap = 0 };
        var judged = Estimator.Estimate(model, data, options, session.Run, diagnose: true, planned);
        var atStart = Estimator.Estimate(model, data, options with { MaxIterations = 0 }, session.Run, diagnose: false);

        // Where the judging search started is the estimate; where the planning one started is the file's value.
        ParameterEstimate AsPlanned(ParameterEstimate row) =>
            row with
            {
                Start = model.Parameters[row.Path],
                Value = row.Start,
            };
        static SearchResult AsPlannedSearch(SearchResult search, SearchResult start) =>
            search with
            {
                StartCriterion = start.StartCriterion,
                Criterion = search.StartCriterion,
            };
        string note =
            $"The estimates are those that Emax {plan.Release} stored in the plan. Their identification and "
            + "the tests are from this release's search, which starts at them.";
        return judged with
        {
            Parameters = planned,
            Free = [.. judged.Free.Select(AsPlanned)],
            Searches = [.. judged.Searches.Zip(atStart.Searches, AsPlannedSearch)],
            Notes = [.. judged.Notes, note],
            Warnings = [.. judged.Warnings, .. DisagreementWarnings(judged, plan.Release)],
        };
    }

    private static string[] DisagreementWarnings(Estimate judged, string release)
    {
        var moved = judged.Free.Where(row => Math.Abs(row.Value - row.Start) > row.Se);
        string[] paths = [.. moved.Select(row => row.Path)];
        if (paths.Length == 0)
            return [];
        string warning =
            $"This release's estimate of {Text.List(paths, MostParametersNamed)} is over a standard error from that "
            + $"of Emax {release}, which the results show. Plan the bootstrap again in another folder.";
        return [warning];
    }
}
