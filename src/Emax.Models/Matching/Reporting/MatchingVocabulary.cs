namespace Emax.Models.Matching;

/// <summary>What reports call the matching model's outcomes and moments, and which of them they show.</summary>
internal static class MatchingVocabulary
{
    private static readonly string[] DrawnMoments =
    [
        "wage.mean",
        "share.e",
        "share.u",
        "pi_ue.mean",
        "pi_ne.mean",
        "pi_en.mean",
    ];

    public static Vocabulary Of(Economy economy)
    {
        string weighting = Text.Name(economy.Weighting);
        OutcomeKey[] headlines = [.. OutcomeMeans.Headlines.Select(name => new OutcomeKey(name, 0))];
        return new()
        {
            MomentPeriod = "age",
            Members = "workers",
            Measures = Measures(),
            DrawnMoments = DrawnMoments,
            Headlines = headlines,
            PolicyHeadlines = [.. headlines.Where(key => key.Name is not ("theta_u" or "theta_n"))],
            Label = $"life-cycle means weighted by {weighting}",
            Tag = ("weighting", weighting),
        };
    }

    private static Dictionary<string, Measure> Measures()
    {
        var measures = new Dictionary<string, Measure>
        {
            ["wage"] = new("Wage", "", "F3"),
            ["employment"] = Measure.Share("Employment"),
            ["unemployment"] = Measure.Share("Unemployment"),
            ["nonparticipation"] = Measure.Share("Nonparticipation"),
            ["theta_u"] = new("Tightness, unemployed", "", "F3"),
            ["theta_n"] = new("Tightness, nonparticipants", "", "F3"),
            ["pi_ue"] = Measure.Share("Job finding, unemployed"),
            ["pi_ne"] = Measure.Share("Job finding, nonparticipants"),
        };
        measures["wage.mean"] = measures["wage"];
        measures["share.e"] = measures["employment"];
        measures["share.u"] = measures["unemployment"];
        measures["pi_ue.mean"] = measures["pi_ue"];
        measures["pi_ne.mean"] = measures["pi_ne"];
        measures["pi_en.mean"] = Measure.Share("From work to nonparticipation");
        return measures;
    }
}
