namespace Emax.Models.JobSearch;

/// <summary>What a panel of careers is able to show.</summary>
/// <param name="Gaps">
/// Moves are taken between successive observations that are one of these many quarters apart.
/// </param>
/// <param name="HasEmployers">Whether a new job can be told from the old one.</param>
/// <param name="QuartersAreKnown">False for yearly interviews that may have been at any time of the year.</param>
internal sealed record PanelDesign(int[] Gaps, bool HasEmployers, bool QuartersAreKnown)
{
    /// <summary>Everything in every quarter, as the model's own simulated panel has it.</summary>
    public static PanelDesign Complete { get; } = new([1], HasEmployers: true, QuartersAreKnown: true);

    /// <summary>In a panel with employers, a move from a job is not seen if one that it involves is unknown.</summary>
    public bool SeesMove(in Observation now, in Observation next)
    {
        if (!now.Employed || !HasEmployers)
            return true;
        return now.HasEmployer && (next.HasEmployer || !next.Employed);
    }

    public bool IsSameJob(in Observation now, in Observation next) =>
        HasEmployers && next.Employed && next.Employer == now.Employer;
}
