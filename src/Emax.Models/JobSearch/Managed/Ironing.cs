namespace Emax.Models.JobSearch.Managed;

/// <summary>
/// Makes consumption by the Euler equation into a rule under which savings rise with resources, without a jump.
/// </summary>
/// <remarks>
/// The option to quit makes the continuation value convex in places. There the Euler equation has several solutions,
/// and the best one jumps from low savings to high at the resources where marginal gains and losses between the two
/// cancel (Myerson's ironing). A wealth point and a wage cell stand for many people, who cross that threshold one by
/// one; if they crossed it together, the moments would jump with the parameters. So the jump becomes a ramp around the
/// same threshold, which narrows to nothing on finer grids. Where the continuation value is concave nothing changes.
/// </remarks>
internal static class Ironing
{
    /// <summary>
    /// On a ramp, the least rise in resources per dollar saved. It is largest at the borrowing limit, where a whole
    /// mass of people has the same wealth. Less leaves derivatives rough, and more biases the quit shares.
    /// </summary>
    private const double RampShareAtLimit = 0.75;

    /// <summary>The point by which that share has halved. On a finer grid it lies nearer the limit.</summary>
    private const double RampHalvingPoint = 40;

    /// <summary>A rise in the slopes is spread over about two points either way, so less far on finer grids.</summary>
    private const int FlatteningSweeps = 3;
    private const double FlatteningRate = 0.15;

    /// <summary>Keeps rounding from making ironed consumption zero or less.</summary>
    private const double LeastConsumptionRatio = 1e-30;

    /// <summary>
    /// Nearer 1 than this, a secant loses more to rounding than its first-order expansion leaves out.
    /// </summary>
    private const double LeastSecantWidth = 1e-5;

    /// <summary>
    /// Lets slopes flow from each point to the one below it wherever they rise. Every later date of quitting leaves a
    /// rise of its own, and those that are closer than the points would make the moments ripple as they pass them.
    /// </summary>
    public static double[] FlattenRises(double[] slopes)
    {
        double RiseAfter(int point)
        {
            bool inside = point >= 0 && point + 1 < slopes.Length;
            return inside && slopes[point] > 0 ? Math.Max(0, slopes[point + 1] - slopes[point]) : 0;
        }

        double Inflow(int point) => FlatteningRate * (RiseAfter(point) - RiseAfter(point - 1));

        for (int sweep = 0; sweep < FlatteningSweeps; sweep++)
            slopes = [.. slopes.Select((slope, point) => slope + Inflow(point))];
        return slopes;
    }

    /// <summary>The consumption at which each point is chosen, once no savings jump.</summary>
    /// <param name="budget">The savings problem.</param>
    /// <param name="slopes">Of the continuation value, by point of next period's grid.</param>
    /// <param name="consumption">At which the Euler equation makes each of those points the choice.</param>
    public static double[] Iron(in Budget budget, double[] slopes, double[] consumption)
    {
        var next = budget.Next;
        double riskAversion = budget.Life.Utility.RiskAversion;
        double[] allowances = Allowances(budget);

        // Where these levels never fall, resources rise by at least the ramp's share of every dollar saved.
        double[] levels = ByPoint(point => consumption[point] + allowances[point]);

        double[] ByPoint(Func<int, double> value) => [.. Enumerable.Range(0, next.Count).Select(value)];
        double Width(int point) => next[Math.Min(point + 1, next.Count - 1)] - next[Math.Max(point - 1, 0)];

        // A slope is in proportion to u'(c), and under constant relative risk aversion |u''(c)| is to u'(c) / c.
        double Curvature(int point) => slopes[point] / consumption[point];
        double[] Ironed(Func<int, double> weight)
        {
            double[] pooled = Isotonic.PoolFalls(levels, ByPoint(point => Width(point) * weight(point)));
            return ByPoint(point =>
                pooled[point] == levels[point] ? consumption[point] : pooled[point] - allowances[point]
            );
        }

        // Gains and losses cancel if, over a pool, the sum of width × (u'(ironed) - u'(c)) is zero. A pooled mean makes
        // the sum of weight × (ironed - c) zero, so the weight must be width × the secant of u' from c to ironed.
        // That secant needs the answer. A first pass takes it as the geometric mean of the curvatures at its two ends,
        // of which the ironed end is nearly the same throughout a pool.
        double[] guess = Ironed(point => Math.Sqrt(Curvature(point)));
        return Ironed(point => Curvature(point) * SecantOverTangent(riskAversion, guess[point] / consumption[point]));
    }

    /// <summary>How far consumption may have fallen by each point, as savings take more than resources gain.</summary>
    private static double[] Allowances(in Budget budget)
    {
        var next = budget.Next;
        var allowances = new double[next.Count];
        for (int point = 0; point + 1 < next.Count; point++)
        {
            double rampShare = RampShareAtLimit / (1 + point / RampHalvingPoint);
            double cost = budget.Period.SavingsPrice * (next[point + 1] - next[point]);
            allowances[point + 1] = allowances[point] + (1 - rampShare) * cost;
        }
        return allowances;
    }

    /// <summary>
    /// The secant of marginal utility from some consumption to a multiple of it, over its tangent at the first.
    /// </summary>
    private static double SecantOverTangent(double riskAversion, double multiple)
    {
        if (Math.Abs(multiple - 1) < LeastSecantWidth)
            return 1 - (riskAversion + 1) * (multiple - 1) / 2;
        double fall = 1 - Math.Pow(Math.Max(multiple, LeastConsumptionRatio), -riskAversion);
        return fall / (riskAversion * (multiple - 1));
    }
}
