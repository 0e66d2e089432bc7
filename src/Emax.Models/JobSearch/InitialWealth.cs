namespace Emax.Models.JobSearch;

/// <summary>Wealth at graduation: lognormal above the borrowing limit, truncated at the top of the grid, then raised by any grant.</summary>
internal sealed class InitialWealth(LifeCycle life, Endowment endowment)
{
    private readonly double limit = endowment.Floor ?? life.BorrowingLimit(1);

    /// <summary>The share that the grant would lift past the top of the grid, and that is held there.</summary>
    public double ShareCapped => Mass(Top - endowment.Grant, Top);

    private double Top => life.Settings.WealthMax;

    private WealthGrid Grid => life.Grids[0];

    /// <summary>All that <see cref="Masses"/> depends on under one set of settings.</summary>
    public (Endowment, double Limit, double Lowest) Key => (endowment, limit, Grid[0]);

    /// <summary>The mass on each point of the first period's grid.</summary>
    public double[] Masses()
    {
        var masses = new double[Grid.Count];
        if (Grid.IsFixed)
            PlaceInCells(masses);
        else
            PlacePreservingMean(masses);
        double total = masses.Sum();
        return [.. masses.Select(mass => mass / total)];
    }

    public double Draw(double uniform)
    {
        double drawn =
            limit + Math.Exp(endowment.LogMean + endowment.LogSd * NormalTail.QuantileBelow(Score(Top), uniform));
        double wealth = Math.Clamp(drawn + endowment.Grant, Grid[0], Top);
        if (!Grid.IsFixed)
            return wealth;
        var (point, weight) = Grid.Locate(wealth);
        return Grid[point + (int)weight];
    }

    private void PlaceInCells(double[] masses)
    {
        double lower = Score(limit),
            logTotal = NormalTail.LogCdf(Score(Top));
        for (int point = 0; point < masses.Length; point++)
        {
            double upper = Score(
                point + 1 < masses.Length ? (Grid[point] + Grid[point + 1]) / 2 - endowment.Grant : Top
            );
            (masses[point], lower) = (
                upper <= lower ? 0 : Math.Exp(NormalTail.LogMass(lower, upper) - logTotal),
                upper
            );
        }
    }

    private void PlacePreservingMean(double[] masses)
    {
        double sd = endowment.LogSd,
            logTotal = NormalTail.LogCdf(Score(Top)),
            upper = Score(Grid[0] - endowment.Grant);
        for (int point = 0; point + 1 < masses.Length; point++)
        {
            double from = Grid[point] - endowment.Grant,
                to = Grid[point + 1] - endowment.Grant,
                lower = upper;
            upper = Score(to);
            double logMass = NormalTail.LogMass(lower, upper),
                mass = Math.Exp(logMass - logTotal);
            if (mass == 0)
                continue;
            double logRatio = NormalTail.LogMass(lower - sd, upper - sd) - logMass;
            double mean = limit + Math.Exp(endowment.LogMean + sd * sd / 2 + logRatio);
            double weight = Math.Clamp((mean - from) / (to - from), 0, 1);
            masses[point] += mass * (1 - weight);
            masses[point + 1] += mass * weight;
        }
        masses[0] += Mass(limit, Grid[0] - endowment.Grant);
        masses[^1] += ShareCapped;
    }

    private double Score(double wealth) =>
        (Math.Log(Math.Max(0, wealth - limit)) - endowment.LogMean) / endowment.LogSd;

    private double Mass(double from, double to) =>
        to <= from ? 0 : Math.Exp(NormalTail.LogMass(Score(from), Score(to)) - NormalTail.LogCdf(Score(Top)));
}
