using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Takes the upper envelope of a savings problem whose continuation value is not concave, without a jump.
/// </summary>
/// <remarks>
/// Discrete choices make the value convex in places. There the Euler equation has several solutions, and the best one
/// jumps from low savings to high at the resources where marginal gains and losses between the two cancel (Myerson
/// 1981). A wealth point stands for many people, who cross that threshold one by one. So the jump becomes a ramp around
/// the threshold, a few points wide however far it goes, and the value on the ramp is that of a fair lottery between
/// its ends. Moments then move continuously with the parameters.
/// </remarks>
/// <param name="budget">The period's.</param>
/// <param name="wealth">The wealths that can be chosen.</param>
/// <param name="consumption">At which the Euler equation makes each the choice. It is changed in place.</param>
internal sealed class SavingsIroning(CustomBudget budget, double[] wealth, double[] consumption)
{
    /// <summary>On the ramp of a small jump, the least rise in resources per dollar saved.</summary>
    private const double WidestRampShare = 0.95;

    /// <summary>
    /// The points over which the ramp of a large jump extends. Fewer leave the next distribution ragged, and more put
    /// people where nobody would be.
    /// </summary>
    private const double RampPoints = 4;

    private const int MostRounds = 50;
    private const double Tolerance = 1e-7;
    private const double LeastConsumptionRatio = 1e-30;

    private readonly Utility utility = new(budget.RiskAversion, budget.MoneyUnit);

    /// <summary>
    /// Changes consumption, and the values and slopes to match. A slope is marginal utility times the price.
    /// </summary>
    public void Iron(double[] values, double[] slopes, double price)
    {
        double allowed = (1 - RampShare()) / budget.GrossInterest;
        double[] allowances = Array.ConvertAll(wealth, own => allowed * (own - wealth[0]));

        // Where these levels never fall, resources rise by at least the ramp's share of every dollar saved.
        double[] levels = [.. consumption.Zip(allowances, (own, allowance) => own + allowance)];

        // Gains and losses cancel if, over a pool, the sum of width × (u'(ironed) - u'(c)) is zero. A pooled mean does
        // that if its weights are the secants of u', which need the answer.
        double[] ironed = [.. consumption];
        double change = 1;
        for (int round = 0; round < MostRounds && change > Tolerance; round++)
        {
            double[] before = ironed;
            double Weight(double own, int j) => Math.Clamp(Width(j) * Secant(own, before[j]), 1e-150, 1e150);
            double[] pooled = Isotonic.PoolFalls(levels, [.. consumption.Select(Weight)]);
            ironed = [.. pooled.Select((level, j) => level == levels[j] ? consumption[j] : level - allowances[j])];
            change = ironed.Zip(before, (now, earlier) => Math.Abs(now - earlier) / now).Max();
        }
        Lift(ironed, values, slopes, price);
    }

    private double HalfBelow(int j) => j > 0 && j < wealth.Length ? (wealth[j] - wealth[j - 1]) / 2 : 0;

    private double Width(int j) => HalfBelow(j) + HalfBelow(j + 1);

    /// <summary>Savings jump by about as much as consumption falls, which is here counted in points.</summary>
    private double RampShare()
    {
        var (peak, deepest) = (0.0, 0.0);
        foreach (var (j, own) in consumption.Index())
        {
            peak = Math.Max(peak, own);
            if (own < peak)
                deepest = Math.Max(deepest, (peak - own) / Width(j));
        }
        return 1 / (1 / WidestRampShare + deepest / RampPoints);
    }

    /// <summary>By how much marginal utility falls per dollar, from one consumption to another.</summary>
    private double Secant(double from, double to)
    {
        double tangent = budget.RiskAversion * utility.Marginal(from) / from;
        double multiple = Math.Max(to / from, LeastConsumptionRatio);
        return multiple == 1
            ? tangent
            : tangent * Utility.GrowthOver(-budget.RiskAversion, Math.Log(multiple)) / (multiple - 1);
    }

    /// <summary>Integrates the change of the slopes, which comes to nothing over each pool.</summary>
    private void Lift(double[] ironed, double[] values, double[] slopes, double price)
    {
        double lift = 0;
        for (int j = 0; j < wealth.Length; j++)
        {
            if (ironed[j] == consumption[j])
            {
                lift = 0;
                continue;
            }
            double gain = price * Secant(consumption[j], ironed[j]) * (consumption[j] - ironed[j]);
            values[j] += lift + HalfBelow(j) * gain;
            slopes[j] += gain;
            consumption[j] = ironed[j];
            lift += Width(j) * gain;
        }
    }
}
