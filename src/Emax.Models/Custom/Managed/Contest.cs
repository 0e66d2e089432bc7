namespace Emax.Models.Custom;

/// <summary>The choice between two alternatives, at every wealth point.</summary>
/// <param name="Best">The value of having the choice.</param>
/// <param name="FirstShares">The shares of people who take the first.</param>
/// <param name="SecondShares">Those who take the second. Either may be too small to be one less the other.</param>
internal sealed record Contest(double[] Best, double[] FirstShares, double[] SecondShares)
{
    /// <summary>A later option must be better by this fraction, so that rounding breaks no tie.</summary>
    public const double TieWidth = 1e-12;

    /// <summary>An option whose odds are lower is never taken.</summary>
    private static readonly double LeastOdds = Math.ScaleB(1, -700);

    public static Contest Of(double[] first, double[] second, double tasteShock)
    {
        var contest = new Contest(new double[first.Length], new double[first.Length], new double[first.Length]);
        for (int point = 0; point < first.Length; point++)
        {
            if (tasteShock > 0)
                contest.ByTaste(first[point], second[point], tasteShock, point);
            else
                contest.ByValue(first, second, point);
        }
        return contest;
    }

    public Contest Reversed() => new(Best, SecondShares, FirstShares);

    private void ByTaste(double first, double second, double tasteShock, int point)
    {
        double odds = Math.Exp(-Math.Abs(first - second) / tasteShock);
        if (odds <= LeastOdds)
            odds = 0;
        Best[point] = Math.Max(first, second) + tasteShock * Math.Log(1 + odds);
        FirstShares[point] = (first >= second ? 1 : odds) / (1 + odds);
        SecondShares[point] = (first >= second ? odds : 1) / (1 + odds);
    }

    /// <summary>
    /// A point stands for a cell of wealth, and each alternative gets the part of that cell in which it is the better.
    /// The lead is taken to change across the cell by the lesser of its changes to the two neighbouring points. At an
    /// end of the grid, and without wealth, that is nothing, and everyone chooses alike.
    /// </summary>
    private void ByValue(double[] first, double[] second, int point)
    {
        double Lead(int at) => second[Math.Clamp(at, 0, first.Length - 1)] - first[Math.Clamp(at, 0, first.Length - 1)];
        double riseBefore = Lead(point) - Lead(point - 1);
        double riseAfter = Lead(point + 1) - Lead(point);
        double change = Math.Max(Math.Min(riseBefore, riseAfter), -Math.Max(riseBefore, riseAfter));
        double margin = Lead(point) - TieWidth * Math.Abs(first[point]);
        double allOrNone = margin > 0 ? 1 : 0;

        Best[point] = Math.Max(first[point], second[point]);
        SecondShares[point] = change > 0 ? Math.Clamp(0.5 + margin / change, 0, 1) : allOrNone;
        FirstShares[point] = 1 - SecondShares[point];
    }
}
