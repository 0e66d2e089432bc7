using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The best next wealth at one point, with the value and its slope in wealth.</summary>
internal readonly record struct Saved(double Savings, double Value, double Slope);

/// <summary>The savings of one state in one period, by endogenous grid points (Carroll 2006).</summary>
internal sealed class SavingsStep
{
    private const double Largest = 1e150;
    private const double Smallest = 1e-150;

    /// <summary>A rise of the value that is this much steeper than its slopes at both ends is a leap.</summary>
    private const double SteepestSecant = 1.25;

    private const double Rounding = 1e-13;

    /// <summary>Consumption of this many times the largest resources is as good as infinite.</summary>
    private const double FarBeyond = 1e3;

    private readonly CustomBudget budget;
    private readonly emax_custom_state state;
    private readonly SquareGrid now;
    private readonly Utility utility;

    // The wealths that can be chosen, with the expected value of each and its slope.
    private readonly double[] wealth;
    private readonly double[] values;
    private readonly double[] slopes;

    public SavingsStep(CustomBudget budget, emax_custom_state state, Span<double> nextValues, Span<double> nextSlopes)
    {
        this.budget = budget;
        this.state = state;
        now = SquareGrid.Of(budget.Now, budget.Shape);
        utility = new(budget.RiskAversion, budget.MoneyUnit);
        var next = SquareGrid.Of(budget.Next, budget.Shape);
        wealth = [.. Enumerable.Range(0, next.Count).Skip(state.first_choice).Select(point => next[point])];
        values = [.. nextValues[state.first_choice..]];
        slopes = [.. nextSlopes[state.first_choice..]];
    }

    private double Interest => budget.GrossInterest;

    public IEnumerable<Saved> Solve()
    {
        var resources = Enumerable.Range(0, now.Count).Select(point => now[point] + state.income);
        if (budget.RiskAversion < Tastes.LeastRiskAversion || state.consumption_weight == 0)
            return resources.Select(ChooseLinearly);

        MendSlopes();
        var nodes = EndogenousPoints();
        return resources.Select(atHand => ChooseBetween(nodes, atHand));
    }

    /// <summary>
    /// Savings lie on a line, and their value on a cubic whose slopes are capped so that it never falls.
    /// </summary>
    private static (double Savings, double Value) Interpolate(Node lower, Node upper, double resources)
    {
        double part = Math.Clamp((resources - lower.Resources) / (upper.Resources - lower.Resources), 0, 1);
        double width = upper.Wealth - lower.Wealth;
        double rise = upper.Value - lower.Value;
        double start = Math.Min(lower.Slope * width, 3 * rise);
        double end = Math.Min(upper.Slope * width, 3 * rise);
        double cubic = start + end - 2 * rise;
        double square = rise - start - cubic;
        return (lower.Wealth + part * width, lower.Value + part * (start + part * (square + part * cubic)));
    }

    /// <summary>
    /// Thresholds are found from the slopes, which are known only at the points. Across a kink they do not add up to
    /// the rise of the value, and a threshold would drift by a part of a point in every period. So what they miss is
    /// added to the lower slope, and what they have too much is taken from the upper one.
    /// </summary>
    private void MendSlopes()
    {
        double[] missed = [.. Enumerable.Range(0, wealth.Length - 1).Select(MissedRise), 0];
        for (int j = 0; j < wealth.Length; j++)
        {
            double change = Math.Max(missed[j], 0) + (j > 0 ? Math.Min(missed[j - 1], 0) : 0);
            if (change != 0)
                slopes[j] += change / ((wealth[Math.Min(j + 1, wealth.Length - 1)] - wealth[Math.Max(j - 1, 0)]) / 2);
        }
    }

    /// <summary>
    /// From a point to the next, as far as a kink between them can explain it, or a leap of the value, as where a
    /// costly option comes within reach. Where the value is concave it is zero.
    /// </summary>
    private double MissedRise(int j)
    {
        double width = wealth[j + 1] - wealth[j];
        double rise = values[j + 1] - values[j];
        double rounding = Rounding * Math.Abs(values[j]);
        double gap = rise - width * (slopes[j] + slopes[j + 1]) / 2;
        double room = width * Math.Max(slopes[j + 1] - slopes[j], 0) / 2;
        double ofKink = Math.Clamp(gap - Math.Clamp(gap, -rounding, rounding), -room, room);
        double leap = rise - SteepestSecant * width * Math.Max(slopes[j], slopes[j + 1]) - rounding;
        return ofKink + Math.Max(leap, 0);
    }

    /// <summary>
    /// Each wealth with the resources at which the Euler equation makes it the choice, and both ends.
    /// </summary>
    private Node[] EndogenousPoints()
    {
        double patience = state.discount * Interest / state.consumption_weight;
        double span = now[now.Count - 1] - budget.Next.lowest / Interest;
        double most = FarBeyond * (Math.Abs(span) + Math.Abs(state.income));
        double ConsumptionAt(double slope) =>
            Math.Clamp(utility.ConsumptionAtMarginal(Math.Clamp(patience * slope, Smallest, Largest)), Smallest, most);

        double[] consumption = Array.ConvertAll(slopes, ConsumptionAt);
        if (patience > 0)
            new SavingsIroning(budget, wealth, consumption).Iron(values, slopes, 1 / patience);
        Node[] nodes =
        [
            .. wealth.Select((own, j) => new Node(consumption[j] + own / Interest, own, values[j], slopes[j])),
        ];
        return [Limit(nodes[0]), .. nodes, nodes[^1] with { Resources = 1e300 }];
    }

    /// <summary>
    /// Below a debt limit people stay at it. Towards a natural limit their consumption falls to nothing.
    /// </summary>
    private Node Limit(Node first)
    {
        if (state.first_choice == 0)
            return first with { Resources = -1e300 };
        double limit = state.least_savings;
        return new(limit / Interest, limit, first.Value - 2 * first.Slope * (first.Wealth - limit), 3 * first.Slope);
    }

    private Saved ChooseBetween(Node[] nodes, double resources)
    {
        int lower = Math.Max(0, Array.FindLastIndex(nodes, node => node.Resources <= resources));
        var (savings, later) = Interpolate(nodes[lower], nodes[lower + 1], resources);
        double consumption = Math.Max(resources - savings / Interest, Smallest);
        double value = state.consumption_weight * utility.Of(consumption) + state.utility + state.discount * later;
        double slope = state.consumption_weight * utility.Marginal(consumption);
        return new(savings, Math.Max(value, -Largest), Math.Min(slope, Largest));
    }

    /// <summary>
    /// Where utility is linear, the choice is the best wealth that can be afforded, or else all that can.
    /// </summary>
    private Saved ChooseLinearly(double resources)
    {
        double marginal = state.consumption_weight / budget.MoneyUnit;
        double cost = marginal / Interest;
        double all = Interest * resources;
        Saved Saving(double savings, double later, double slope) =>
            new(savings, state.discount * later - cost * savings, slope);
        Saved Better(Saved best, Saved other) =>
            other.Value - best.Value > Rounding * (Math.Abs(other.Value) + cost * Math.Abs(other.Savings))
                ? other
                : best;

        int afforded = Math.Max(0, Array.FindLastIndex(wealth, own => own <= all));
        var best = Enumerable
            .Range(0, afforded + 1)
            .Select(j => Saving(wealth[j], values[j], marginal))
            .Aggregate(Better);
        if (afforded + 1 < wealth.Length && all > wealth[afforded])
        {
            double slope = (values[afforded + 1] - values[afforded]) / (wealth[afforded + 1] - wealth[afforded]);
            double later = values[afforded] + slope * (all - wealth[afforded]);
            best = Better(best, Saving(all, later, state.discount * Interest * slope));
        }
        return best with { Value = marginal * resources + state.utility + best.Value };
    }

    private readonly record struct Node(double Resources, double Wealth, double Value, double Slope);
}
