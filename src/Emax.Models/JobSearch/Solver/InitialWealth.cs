namespace Emax.Models.JobSearch;

/// <summary>
/// Wealth at graduation: lognormal above the borrowing limit, truncated at the top of the grid, then raised by any
/// grant.
/// </summary>
internal sealed class InitialWealth(LifeCycle life, Endowment endowment)
{
    private readonly double limit = endowment.Floor ?? life.BorrowingLimit(1);

    /// <summary>The share that the grant would lift past the top of the grid, and that is held there.</summary>
    public double ShareCapped => Mass(Top - endowment.Grant, Top);

    private double Top => life.WealthMax;

    private WealthGrid Grid => life.Grids[0];

    /// <summary>All that <see cref="Masses"/> depends on under one set of settings.</summary>
    public (Endowment, double Limit, double Lowest, double Top) Key => (endowment, limit, Grid[0], Top);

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

    /// <summary>On the paper's grid, each point takes the mass up to halfway to the next.</summary>
    private void PlaceInCells(double[] masses)
    {
        double logTotal = NormalTail.LogCdf(Score(Top));
        double lower = Score(limit);
        for (int point = 0; point < masses.Length; point++)
        {
            bool isLast = point + 1 == masses.Length;
            double upper = Score(isLast ? Top : (Grid[point] + Grid[point + 1]) / 2 - endowment.Grant);
            masses[point] = upper <= lower ? 0 : Math.Exp(NormalTail.LogMass(lower, upper) - logTotal);
            lower = upper;
        }
    }

    /// <summary>The mass between two points is split between them so as to keep its mean.</summary>
    private void PlacePreservingMean(double[] masses)
    {
        double logTotal = NormalTail.LogCdf(Score(Top));
        double upper = Score(Grid[0] - endowment.Grant);
        for (int point = 0; point + 1 < masses.Length; point++)
        {
            double from = Grid[point] - endowment.Grant;
            double to = Grid[point + 1] - endowment.Grant;
            double lower = upper;
            upper = Score(to);
            double logMass = NormalTail.LogMass(lower, upper);
            double mass = Math.Exp(logMass - logTotal);
            if (mass == 0)
                continue;
            double weight = Math.Clamp((MeanBetween(lower, upper, logMass) - from) / (to - from), 0, 1);
            masses[point] += mass * (1 - weight);
            masses[point + 1] += mass * weight;
        }
        masses[0] += Mass(limit, Grid[0] - endowment.Grant);
        masses[^1] += ShareCapped;
    }

    /// <summary>The mean of the lognormal between two scores, given the log of its mass there.</summary>
    private double MeanBetween(double lower, double upper, double logMass)
    {
        double sd = endowment.LogSd;
        double logRatio = NormalTail.LogMass(lower - sd, upper - sd) - logMass;
        return limit + Math.Exp(endowment.LogMean + sd * sd / 2 + logRatio);
    }

    /// <summary>The standard normal score of a wealth before the grant.</summary>
    private double Score(double wealth) =>
        (Math.Log(Math.Max(0, wealth - limit)) - endowment.LogMean) / endowment.LogSd;

    private double Mass(double from, double to) =>
        to <= from ? 0 : Math.Exp(NormalTail.LogMass(Score(from), Score(to)) - NormalTail.LogCdf(Score(Top)));
}
