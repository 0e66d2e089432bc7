namespace Emax.Models.Matching;

/// <summary>
/// The job seekers of one state and level of experience, and the <see cref="FreeEntry.Attraction"/> of their jobs.
/// </summary>
internal readonly record struct JobSeekers(double Mass, double Attraction);

/// <summary>
/// The scale of <see cref="FreeEntry"/> that gives a mean job-finding rate. Without a cap it is a ratio. With one, each
/// pass takes out the cells that have reached the cap and spreads the remaining hires over the others, until no more
/// reach it.
/// </summary>
internal static class FindingScale
{
    /// <summary>Null if no positive scale gives the rate.</summary>
    public static double? ThatGives(double meanRate, JobSeekers[] cells, Overflow overflow)
    {
        double hires = meanRate * cells.Sum(cell => cell.Mass);
        double scale = 0;
        while (true)
        {
            double next = NextScale(scale, hires, cells, overflow);
            if (!double.IsFinite(next))
                return null;
            if (next <= scale)
                return scale > 0 ? scale : null;
            scale = next;
        }
    }

    /// <summary>The scale that would give the hires, if just the cells that are capped at this one stayed so.</summary>
    private static double NextScale(double scale, double hires, JobSeekers[] cells, Overflow overflow)
    {
        double cappedHires = 0;
        double otherHiresPerScale = 0;
        foreach (var cell in cells)
        {
            bool isCapped = overflow == Overflow.HireFirst && scale * cell.Attraction >= 1;
            if (isCapped)
                cappedHires += cell.Mass;
            else
                otherHiresPerScale += cell.Mass * cell.Attraction;
        }
        return (hires - cappedHires) / otherHiresPerScale;
    }
}
