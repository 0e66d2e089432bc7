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

    /// <summary>Whether some jobs lack their employer, in a panel that has employers.</summary>
    public bool LacksSomeEmployers { get; init; }

    /// <summary>By variable, the amount above which a survey does not tell values apart.</summary>
    public IReadOnlyDictionary<string, double> TopCodes { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Of someone who works at both times: 1 for a new job, 0 for the same, and NaN if an employer is not known. In a
    /// panel without employers every job counts as new.
    /// </summary>
    public double ChangesJob(in Observation now, in Observation next)
    {
        if (!HasEmployers)
            return 1;
        if (!now.HasEmployer || !next.HasEmployer)
            return double.NaN;
        return next.Employer == now.Employer ? 0 : 1;
    }

    /// <summary>Whether the job held now is known to be over by the next time.</summary>
    public bool EndsJob(in Observation now, in Observation next) =>
        now.Employed && (!next.Employed || ChangesJob(now, next) == 1);
}
