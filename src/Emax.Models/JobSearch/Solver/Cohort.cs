namespace Emax.Models.JobSearch;

/// <summary>
/// The people of a period, weighted by their column and carried forward on their own. The forward pass is linear, so
/// what arrives in a later column is the sum of the earlier weights of the people there.
/// </summary>
internal sealed class Cohort
{
    private Cohort(Policy policy, int periods, int length, Func<int, double> weightOf)
    {
        Length = length;
        Weights = [.. Enumerable.Range(0, policy.Life.Columns).Select(weightOf)];
        AllMasses = policy.Pool.Rent(periods * length * Weights.Length);
    }

    /// <summary>How many periods they are followed.</summary>
    public int Length { get; }

    /// <summary>Without it, whoever leaves a job is never hired again.</summary>
    public bool Hiring { get; private init; } = true;

    public double[] Weights { get; }

    public double[] AllMasses { get; }

    public static Cohort OfUnemployed(Policy policy, int periods, int length) =>
        new(policy, periods, length, column => column == LifeCycle.UnemployedColumn ? 1 : 0);

    /// <summary>The employed, for as long as they keep their job.</summary>
    public static Cohort OfJobKeepers(Policy policy, int periods, int length) =>
        new(policy, periods, length, column => column == LifeCycle.UnemployedColumn ? 0 : 1) { Hiring = false };

    /// <summary>The employed, each weighted by the position of their wage on the grid.</summary>
    public static Cohort OfWagePositions(Policy policy, int periods, int length) =>
        new(policy, periods, length, column => column == LifeCycle.UnemployedColumn ? 0 : column - 0.5);

    /// <summary>By column, the mass of a period's cohort some gap later.</summary>
    public Span<double> After(int period, int gap) =>
        AllMasses.AsSpan((period * Length + gap - 1) * Weights.Length, Weights.Length);
}
