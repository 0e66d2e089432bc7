namespace Emax.Models.Matching;

/// <summary>One group's weighted counts in a panel, by years since the first age (t).</summary>
internal sealed class AgeTally(string group, int ages)
{
    public string Group => group;

    public long Rows { get; private set; }

    /// <summary>The sum of the wages of <see cref="Earners"/>.</summary>
    public double[] Paid { get; } = new double[ages];

    /// <summary>Those with a usable wage.</summary>
    public double[] Earners { get; } = new double[ages];

    /// <summary>By age and <see cref="LaborStatus"/>.</summary>
    public double[,] People { get; } = new double[ages, LaborStatuses.Count];

    /// <summary>By age, status, and status one period later.</summary>
    public double[,,] Moves { get; } = new double[ages, LaborStatuses.Count, LaborStatuses.Count];

    /// <summary><paramref name="next"/> is the status one period later, if the row is linked to it.</summary>
    public void Add(int t, in Observation now, LaborStatus? next)
    {
        Rows++;
        People[t, (int)now.Status] += now.Weight;
        if (next is { } destination)
            Moves[t, (int)now.Status, (int)destination] += now.LinkWeight;
        if (double.IsNaN(now.Wage))
            return;
        Paid[t] += now.WageWeight * now.Wage;
        Earners[t] += now.WageWeight;
    }
}
