namespace Emax.Models.JobSearch;

/// <summary>What can become of a person between two dates, in the order of the tables that list them.</summary>
internal enum Transition
{
    StaysUnemployed,
    FindsJob,
    LosesJob,
    KeepsJob,
    ChangesJob,
}

internal static class Transitions
{
    public const int Count = 5;

    public static Transition Between(bool employedBefore, bool employedAfter, bool sameJob)
    {
        if (!employedBefore)
            return employedAfter ? Transition.FindsJob : Transition.StaysUnemployed;
        if (!employedAfter)
            return Transition.LosesJob;
        return sameJob ? Transition.KeepsJob : Transition.ChangesJob;
    }

    /// <summary>Of counts by transition, the sum over those that start in the same status as this one.</summary>
    public static double AtRiskOf(Transition transition, double[] counts)
    {
        const int FirstFromJob = (int)Transition.LosesJob;
        return (int)transition < FirstFromJob ? counts[..FirstFromJob].Sum() : counts[FirstFromJob..].Sum();
    }
}
