namespace Emax.Models.JobSearch;

/// <summary>One type's true wealth and wages in each observed quarter, as masses on its grids.</summary>
internal sealed class GridMasses(LifeCycle life)
{
    private readonly int points = life.Settings.WealthPointCount;
    private readonly double[] wealth = new double[life.Settings.ObservedQuarters * life.Settings.WealthPointCount];
    private readonly double[] wages = new double[life.Settings.ObservedQuarters * life.Wages.Count];

    public LifeCycle Life => life;

    public static GridMasses Of(LifeCycle life, Marginals marginals)
    {
        var masses = new GridMasses(life);
        for (int period = 0; period < life.Settings.ObservedQuarters; period++)
        {
            marginals.Wealth(period).CopyTo(masses.Wealth(period));
            marginals.Wages(period).CopyTo(masses.Wages(period));
        }
        return masses;
    }

    public Span<double> Wealth(int period) => wealth.AsSpan(period * points, life.Grids[period].Count);

    public Span<double> Wages(int period) => wages.AsSpan(period * life.Wages.Count, life.Wages.Count);

    /// <summary>Adds a simulated person, whose wealth goes to the two nearest points so as to keep its mean.</summary>
    public void Add(int period, in Quarter now, double mass)
    {
        var (point, weight) = life.Grids[period].Locate(now.Wealth);
        Wealth(period)[point] += mass * (1 - weight);
        Wealth(period)[point + 1] += mass * weight;
        if (!now.Employed)
            return;
        double position = life.Wages.PositionOf(now.Income / life.Periods[period].WageFactor);
        Wages(period)[(int)Math.Clamp(position, 0, life.Wages.Count - 1)] += mass;
    }
}
