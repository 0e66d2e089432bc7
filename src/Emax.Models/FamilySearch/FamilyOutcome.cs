namespace Emax.Models.FamilySearch;

/// <summary>An outcome that experiments report, and the moment that it is.</summary>
internal sealed record FamilyOutcome(string Name, string Variable, string Cell)
{
    // The outcomes that are no moments.
    public const string Welfare = "welfare";
    public const string Surplus = "surplus";

    /// <summary>As in the paper, nonemployment and wages are those of people whose spouse works.</summary>
    public static readonly FamilyOutcome[] Headlines =
    [
        new("nonemployment_husband", "nonemployment_husband", "employed"),
        new("nonemployment_wife", "nonemployment_wife", "employed"),
        new("wage_husband", "wage_husband", "employed"),
        new("wage_wife", "wage_wife", "employed"),
        new("wealth_ee", "wealth", "ee"),
    ];

    public static readonly FamilyOutcome[] StatusShares = Array.ConvertAll(
        JointStatuses.Names,
        status => new FamilyOutcome($"share_{status}", "status", status)
    );

    public static readonly FamilyOutcome[] All = [.. Headlines, .. StatusShares, .. Flows()];

    /// <summary>The moment's name in a vocabulary.</summary>
    public string MomentName => $"{Variable}.{Cell}";

    private static IEnumerable<FamilyOutcome> Flows()
    {
        foreach (string flow in CoupleMoments.Flows)
        {
            foreach (var spouse in Spouses.Both)
            {
                string variable = $"{flow}_{spouse.Name()}";
                yield return new(variable, variable, "any");
            }
        }
    }
}
