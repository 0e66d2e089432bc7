namespace Emax.Models.FamilySearch;

/// <summary>A spouse in one month.</summary>
/// <param name="Wage">0 is nonemployment.</param>
/// <param name="Job">Tells one job from another; 0 is unknown.</param>
/// <param name="LaidOff">Whether last month's job ended in a layoff; null is unknown.</param>
internal readonly record struct SpouseMonth(double Wage, int Job, bool? LaidOff)
{
    /// <summary>1 or 0, and NaN if that is not known.</summary>
    public double ChangedJobSince(SpouseMonth before)
    {
        if (Wage == 0)
            return 0;
        if (before.Job == 0 || Job == 0)
            return double.NaN;
        return before.Job == Job ? 0 : 1;
    }
}

/// <summary>A couple seen at the start of a month. Unknown wealth is NaN.</summary>
internal readonly record struct CoupleMonth(
    int Month,
    SpouseMonth Husband,
    SpouseMonth Wife,
    double Wealth,
    double Weight
)
{
    public JointStatus Status => JointStatuses.Of(Husband.Wage > 0, Wife.Wage > 0);
}
