using static Emax.Measure;

namespace Emax.Models.FamilySearch;

/// <summary>The labels and units of the family-search model's moments and outcomes.</summary>
internal static class FamilyVocabulary
{
    public static Vocabulary Of(FamilySettings settings)
    {
        OutcomeKey[] headlines = [.. FamilyOutcome.Headlines.Select(outcome => new OutcomeKey(outcome.Name, 0))];
        var drawnOutcomes = FamilyOutcome.Headlines.Concat(FamilyOutcome.StatusShares);
        return new()
        {
            Measures = Measures(settings),
            DrawnMoments = [.. drawnOutcomes.Select(outcome => outcome.MomentName), "from_ue.ee", "from_ee.ue"],
            Counterparts = FamilyOutcome.All.ToDictionary(outcome => outcome.Name, outcome => outcome.MomentName),
            Members = "couples",
            Headlines = headlines,
            PolicyHeadlines = [.. headlines, new(FamilyOutcome.Welfare, 0)],
            Tag = ("mode", Text.Name(settings.Mode)),
            Label = SolverLabel(settings),
        };
    }

    private static string SolverLabel(FamilySettings settings)
    {
        string mode =
            settings.Mode == FamilyMode.Converged
                ? "converged mode"
                : $"replication mode ({settings.ReplicationSteps} steps)";
        int jobs = settings.WagePoints + 1;
        string method = settings.SimulatedCopies is null ? "exact" : "simulated";
        string wages = settings.IsContinuous ? "continuous wages, " : "";
        return $"{mode}, {wages}{settings.WealthPoints} × {jobs} × {jobs} points, {method} moments";
    }

    private static Dictionary<string, Measure> Measures(FamilySettings settings)
    {
        var measures = new Dictionary<string, Measure>
        {
            [FamilyOutcome.Welfare] = new("Welfare", "utils", "G6"),
            [FamilyOutcome.Surplus] = Money("Taxes less transfers, present value"),
        };
        foreach (string status in JointStatuses.Names)
            AddStatus(measures, status);
        string[] spouseConditions = [.. new WageSegments(settings).Names(), .. CoupleMoments.SpouseStatuses];
        foreach (var spouse in Spouses.Both)
            AddSpouse(measures, spouse, spouseConditions);
        measures["higher_segment.same"] = Rate("Both work, in the same segment");

        // An outcome is labelled as its moment is, but for the condition that all headlines share.
        foreach (var outcome in FamilyOutcome.All)
        {
            var measure = measures[outcome.MomentName];
            string label = measure.Label.Replace(", spouse employed", "", StringComparison.Ordinal);
            measures[outcome.Name] = measure with { Label = label };
        }
        return measures;
    }

    private static void AddStatus(Dictionary<string, Measure> measures, string status)
    {
        measures[$"status.{status}"] = Rate($"Share {status}");
        measures[$"wealth.{status}"] = Money($"Wealth, {status}");
        measures[$"wealth_sd.{status}"] = Money($"S.d. of wealth, {status}");
        foreach (string next in JointStatuses.Names)
            measures[$"from_{status}.{next}"] = Rate($"From {status} to {next}");
    }

    private static void AddSpouse(Dictionary<string, Measure> measures, Spouse spouse, string[] spouseConditions)
    {
        string name = spouse.Name();
        string whose = spouse == Spouse.Husband ? "His" : "Her";
        string whoseInLowerCase = whose.ToLowerInvariant();
        foreach (string condition in spouseConditions)
        {
            measures[$"nonemployment_{name}.{condition}"] = Rate($"{whose} nonemployment, spouse {condition}");
            measures[$"wage_{name}.{condition}"] = Money($"{whose} wage, spouse {condition}");
            measures[$"wage_{name}_sd.{condition}"] = Money($"S.d. of {whoseInLowerCase} wage, spouse {condition}");
        }
        foreach (string flow in CoupleMoments.Flows)
        {
            foreach (string move in CoupleMoments.SpouseMoves)
                measures[$"{flow}_{name}.{move}"] = Rate(FlowLabel(whose, flow, move));
        }
        measures[$"higher_segment.{name}"] = Rate($"Both work, {name} in the higher segment");
        measures[$"quit_share.{name}"] = Rate($"Quits among {whoseInLowerCase} separations");
    }

    private static string FlowLabel(string whose, string flow, string spouseMove)
    {
        string rate = $"{whose} {flow.Replace('_', ' ')} rate";
        if (spouseMove == "any")
            return rate;
        return $"{rate}, spouse {spouseMove.Replace("_", " to ", StringComparison.Ordinal)}";
    }

    private static Measure Rate(string label) => new(label, "%", "F2");
}
