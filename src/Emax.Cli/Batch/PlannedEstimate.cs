namespace Emax.Cli;

/// <summary>The point estimate of a bootstrap that another release planned, and so cannot be replayed.</summary>
internal static class PlannedEstimate
{
    /// <summary>
    /// The plan's values. Identification can be judged only where this release's search ends, so it searches on from
    /// them, and keeps only its verdicts.
    /// </summary>
    public static Estimate Of(Plan plan, Session session, Targets data)
    {
        var model = session.Model;
        var planned = model.Parameters.WithValues([.. plan.Estimate!]);
        var options = session.Estimation with { Bootstrap = 0, Starts = 1, Screening = null };
        var judged = Estimator.Estimate(model, data, options, session.Run, diagnose: true, planned);
        var atStart = Estimator.Estimate(model, data, options with { MaxIterations = 0 }, session.Run, diagnose: false);
        string note =
            $"The estimates are those that Emax {plan.Release} stored in the plan. Their identification and "
            + "the tests are from this release's search, which starts at them.";
        return judged with
        {
            Parameters = planned,
            Free = [.. judged.Free.Select(row => row with { Start = model.Parameters[row.Path], Value = row.Start })],
            Searches =
            [
                .. judged.Searches.Zip(atStart.Searches, (search, start) =>
                    search with
                    {
                        StartCriterion = start.StartCriterion,
                        Criterion = search.StartCriterion,
                    }
                ),
            ],
            Notes = [.. judged.Notes, note],
            Warnings = [.. judged.Warnings, .. Disagreement(judged, plan.Release)],
        };
    }

    private static IEnumerable<string> Disagreement(Estimate judged, string release)
    {
        string[] moved =
        [
            .. judged.Free.Where(row => Math.Abs(row.Value - row.Start) > row.Se).Select(row => row.Path),
        ];
        if (moved.Length > 0)
        {
            yield return $"This release's estimate of {Text.List(moved, 4)} is over a standard error from that of "
                + $"Emax {release}, which the results show. Plan the bootstrap again in another folder.";
        }
    }
}
