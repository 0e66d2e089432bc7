namespace Emax.Models.Education;

/// <summary>
/// The parameters that only smooth choices have: shocks to hours and to welfare, and a stigma that moves.
/// </summary>
internal sealed class Smoothing(ParameterReader preferences)
{
    /// <summary>The age at which a regime's utility holds as it is given.</summary>
    private const int UsualAge = 30;

    private readonly double yearsToPhaseIn = preferences.Number("welfare_phase_in", 5, new(0, 100));
    private readonly double perYearOfAge = preferences.Number("welfare_utility_age", 10);

    private readonly double perYearBehind = preferences.Number("school_delay", 300);
    private readonly double ofPostgraduate = preferences.Number("school_postgraduate", 1000);

    public double HoursSd { get; } = preferences.Sd("sd_hours", 1.5);

    public double WelfareSd { get; } = preferences.Sd("sd_welfare", 1.5);

    /// <summary>What a student gets from having been out of school, and from studying beyond a degree.</summary>
    public double SchoolUtility(int schoolYears, int age)
    {
        bool hasDegree = Schooling.LevelAfter(schoolYears) >= Level.College;
        return perYearBehind * (age - LifeCourse.FirstAge - schoolYears) + (hasDegree ? ofPostgraduate : 0);
    }

    /// <summary>
    /// From the year of the reform, the utility of welfare closes in on its new value at a constant rate.
    /// </summary>
    public double WelfareUtility(double before, double after, double yearsSinceReform, int age)
    {
        double shareOfOld = yearsSinceReform < 0 ? 1 : Math.Exp(-(yearsSinceReform + 1) / yearsToPhaseIn);
        return double.Lerp(after, before, shareOfOld) + perYearOfAge * (age - UsualAge);
    }
}
