namespace Emax.Models.Matching;

/// <summary>
/// Firms post vacancies until one is worth its cost. With a Cobb-Douglas matching function the chance of a job is then
/// f = A^(1/α) x^((1-α)/α), where x is what a hire is worth in vacancy costs. The first factor is called the scale
/// here, and the second the job's attraction.
/// </summary>
internal static class FreeEntry
{
    public static double ScaleOf(Economy economy, double efficiency) =>
        Math.Pow(efficiency, 1 / economy.MatchingElasticity);

    public static double EfficiencyOf(Economy economy, double scale) => Math.Pow(scale, economy.MatchingElasticity);

    /// <summary>The chance of finding this job before any cap, at an efficiency of one.</summary>
    public static double Attraction(Economy economy, Job job) =>
        Math.Pow(ValueOfHire(economy, job), 1 / economy.MatchingElasticity - 1);

    /// <summary>This year's search for a job that would start next year.</summary>
    public static Search SearchFor(Economy economy, Job job, double scale, double switching)
    {
        var search = WithChances(economy, scale * Attraction(economy, job), switching);
        return search with { Tightness = search.Finding * ValueOfHire(economy, job) };
    }

    /// <summary>
    /// A search without its tightness. Under hire-first, hires are capped at one and switches at what hires leave.
    /// </summary>
    public static Search WithChances(Economy economy, double finding, double switching)
    {
        if (economy.Overflow == Overflow.HireFirst)
        {
            finding = Math.Min(finding, 1);
            switching = Math.Min(switching, 1 - finding);
        }
        return new(Tightness: 0, finding, switching);
    }

    /// <summary>x</summary>
    private static double ValueOfHire(Economy economy, Job job) =>
        economy.DiscountFactor * Math.Max(job.ToFirm, 0) / economy.VacancyCost;
}
