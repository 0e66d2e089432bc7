using MathNet.Numerics;

namespace Emax.Models.Custom;

/// <summary>Wealth in the first period: one amount, or lognormal above a floor and truncated at the top.</summary>
internal sealed class StartingWealth
{
    /// <summary>With less than this below the top, a truncated distribution is not what was meant.</summary>
    private const double LeastShareBelowTop = 1e-9;

    private readonly double top;
    private readonly double logMean;

    /// <summary>Null for one amount, which is then the floor.</summary>
    private readonly double? logSd;

    /// <param name="rules">The model's.</param>
    /// <param name="situation">In period 1, with the parameters under which people start out.</param>
    public StartingWealth(WealthRules rules, Situation situation)
    {
        top = rules.Most;
        Floor = Life.DebtFloor(rules, situation);
        if (rules.Start.LogSd is not { } spread)
        {
            double amount = situation.Within(rules.Start.Level, new(double.NegativeInfinity, top));
            string sign =
                $"It must be at least {Text.Number(Floor)}, which is minus wealth.debt_limit: a positive limit allows debt.";
            Floor =
                amount >= Floor
                    ? amount
                    : throw situation.Fault(rules.Start.Level, $"gives {Text.Number(amount)}", sign);
            return;
        }

        logMean = situation.Within(rules.Start.Level, LognormalShock.LogMeans);
        logSd = situation.Within(spread, new(LognormalShock.LogSds.Lower, 20));
        if (Cdf(Score(top)) < LeastShareBelowTop)
            throw situation.Fault(rules.Start.Level, "puts nearly everyone above solver.wealth_max", "It is a log.");
    }

    public double Floor { get; }

    /// <summary>It starts at the floor, so that one amount lies on a point.</summary>
    public SquareGrid Grid(int points) => SquareGrid.Between(Floor, Floor < top ? top : 2 * top, points);

    public double ShareUpTo(double wealth)
    {
        if (logSd is null || wealth >= top)
            return wealth >= Floor ? 1 : 0;
        return Cdf(Score(wealth)) / Cdf(Score(top));
    }

    public double Draw(double uniform) =>
        logSd is { } sd ? Floor + Math.Exp(logMean + sd * NormalTail.QuantileBelow(Score(top), uniform)) : Floor;

    /// <summary>The mass between two points is split between them so as to keep its mean.</summary>
    public void Place(Span<double> masses)
    {
        masses.Clear();
        if (logSd is not { } sd)
        {
            masses[0] = 1;
            return;
        }

        var grid = Grid(masses.Length);
        double total = Cdf(Score(top));
        double mean = Math.Exp(logMean + sd * sd / 2);
        var (below, sumBelow) = (0.0, 0.0);
        for (int point = 0; point + 1 < masses.Length; point++)
        {
            double score = Score(grid[point + 1]);
            double mass = Math.Max(0, Cdf(score) - below);
            double sum = mean * Cdf(score - sd) - sumBelow;
            double upper = Math.Clamp((sum - mass * (grid[point] - Floor)) / (grid[point + 1] - grid[point]), 0, mass);
            masses[point] += (mass - upper) / total;
            masses[point + 1] += upper / total;
            below += mass;
            sumBelow += sum;
        }
    }

    private static double Cdf(double score) => 0.5 * SpecialFunctions.Erfc(-score / Constants.Sqrt2);

    private double Score(double wealth) => (Math.Log(Math.Max(0, wealth - Floor)) - logMean) / logSd!.Value;
}
