namespace Emax.Workflow;

/// <summary>
/// Judges whether two groups fit their data well enough for a decomposition between them to be a finding. Misses are
/// measured in the model's own scales, so a model that has none is not judged.
/// </summary>
internal static class PoorFit
{
    /// <summary>The largest share of a group's moments that may miss by more than their scale.</summary>
    private const double MostShareMissed = 0.1;

    /// <summary>The most scales by which any one moment may miss.</summary>
    private const double LargestMiss = 3;

    /// <summary>Why the decomposition is not a finding, or null if both groups fit.</summary>
    public static string? CaveatOn(Decomposition decomposition, Session session, ParameterSet parameters)
    {
        if (session.Model is not IHasMomentScales scales)
            return null;

        var data = session.HasData ? session.File.ReadData(session.Request.Data, session.Run) : null;
        string[] groups = [decomposition.From, decomposition.To];
        var faults = new List<string>();
        foreach (string group in groups)
        {
            if (data is null || !data.Moments.Any(moment => moment.Key.Group == group))
            {
                faults.Add($"{group} has no data to be judged by");
                continue;
            }
            var moments = session.Model.ComparedWith(data).Moments(parameters, [group], session.Run, []);
            if (FaultOf(group, Fit.Of(moments, data), scales) is { } fault)
                faults.Add(fault);
        }

        if (faults.Count == 0)
            return null;
        return $"The decomposition of {decomposition.From} against {decomposition.To} is not a finding: "
            + $"{Text.List(faults)}.";
    }

    private static string? FaultOf(string group, Fit fit, IHasMomentScales scales)
    {
        var largestFirst = fit.Misses(scales);
        int missed = largestFirst.Count(miss => miss.Size > 1);
        bool fitsPoorly = missed > MostShareMissed * largestFirst.Length || largestFirst[0].Size > LargestMiss;
        return fitsPoorly
            ? $"{group} misses {missed} of its {largestFirst.Length} moments by more than their scale"
            : null;
    }
}
