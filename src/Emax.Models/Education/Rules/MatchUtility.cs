namespace Emax.Models.Education;

/// <summary>The utility of being together (θ), which spouses share.</summary>
internal sealed class MatchUtility(ParameterReader preferences)
{
    private readonly double constant = preferences.Number("match_const", 150);
    private readonly double husbandHigher = preferences.Number("match_husband_higher", 150);
    private readonly double wifeHigher = preferences.Number("match_wife_higher", 150);
    private readonly double healthGap = preferences.Number("match_health_gap", 150);

    public double ShockSd { get; } = preferences.Sd("sd_match", 1.5);

    /// <summary>Before its shock.</summary>
    public double Of(in Person wife, in Person husband) => Of(wife.Level, husband.Level, wife.Health != husband.Health);

    /// <summary>Before its shock.</summary>
    public double Of(Level hers, Level his, bool healthDiffers)
    {
        double utility = constant;
        if (his > hers)
            utility += husbandHigher;
        if (hers > his)
            utility += wifeHigher;
        if (healthDiffers)
            utility += healthGap;
        return utility;
    }
}
