namespace Emax.Models.Education;

/// <summary>The utility of a pregnancy (Π), which spouses share.</summary>
internal sealed class PregnancyUtility(ParameterReader preferences)
{
    private readonly double firstChild = preferences.Number("preg_n0", 600);
    private readonly double secondChild = preferences.Number("preg_n1", 600);
    private readonly double laterChild = preferences.Number("preg_n2plus", 600);
    private readonly double firstSd = preferences.Sd("sd_preg_first", 1.5);
    private readonly double laterSd = preferences.Sd("sd_preg_later", 1.5);
    private readonly double perYearOfAge = preferences.Number("preg_age", 20);
    private readonly double afterPregnancy = preferences.Number("preg_lagged", 600);

    /// <summary>What a single woman adds.</summary>
    public double IfUnmarried { get; } = preferences.Number("preg_unmarried", 600);

    /// <summary>At a standard normal shock.</summary>
    public double Of(int children, int age, bool pregnantLastYear, double shock)
    {
        double constant = children switch
        {
            0 => firstChild,
            1 => secondChild,
            _ => laterChild,
        };
        return constant + perYearOfAge * age + (pregnantLastYear ? afterPregnancy : 0) + ShockSd(children) * shock;
    }

    public double ShockSd(int children) => children == 0 ? firstSd : laterSd;
}
