using System.Runtime.CompilerServices;
using Emax.Native;
using static System.Runtime.Intrinsics.Vector256;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Emax.Models.FamilySearch;

/// <summary>
/// Follows couples for as long as they hold one pair of jobs, with discounting. Savings never fall with wealth, so
/// wealth drifts one way until it rests on a point, or goes to and fro between two neighbors. Taking the points in the
/// order of that drift sums all the months exactly.
/// </summary>
internal sealed class SpellInJobs(CoupleRules rules)
{
    private readonly FamilyProblem problem = rules.Problem;
    private readonly double[] savings = NeverFalling(rules);

    /// <summary>Null on the grid, where nobody is spared.</summary>
    private readonly SparedInSpell? spared = rules.Choices is { } choices ? new(rules.Problem, choices) : null;

    // These are by wealth point: the couples who begin a spell, and the share of last month's who go on with theirs.
    private readonly double[] entering = new double[rules.Problem.Stride];
    private readonly double[] goingOn = new double[rules.Problem.Stride];

    private (int His, int Hers) jobs;
    private double discountedKeep;

    /// <summary>
    /// The last spell's discounted months, by the wealth saved in them. There is room for a weight of 0 above the top.
    /// </summary>
    public double[] Saved { get; } = new double[rules.Problem.Stride + 1];

    /// <summary>Returns the discounted months of the spell.</summary>
    /// <param name="his">His job.</param>
    /// <param name="hers">Her job.</param>
    /// <param name="keep">The discounted chance that no event changes either.</param>
    /// <param name="inHand">The couples who may take these jobs, by wealth point.</param>
    /// <param name="starting">Any who hold them in their first month, without a choice.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Follow(int his, int hers, double keep, double[] inHand, ReadOnlySpan<double> starting)
    {
        jobs = (his, hers);
        discountedKeep = keep;
        spared?.Begin(his, hers, starting);
        for (int point = 0; point < entering.Length; point += Lanes.Count)
        {
            var stays = ChoicesAt(point).Staying;
            var first = starting.IsEmpty ? Lanes.Zero : Create(starting[point..]);
            (first + stays * Create(inHand, point)).CopyTo(entering, point);
            (stays * keep).CopyTo(goingOn, point);
        }

        Array.Clear(Saved);
        if (!entering.AsSpan().ContainsAnyExcept(0.0))
            return 0;
        var next = savings.AsSpan(problem.Column(his, hers), problem.Points);
        return FollowSavers(next) + FollowOthers(next);
    }

    /// <summary>
    /// Adds those who give up a job of the last spell, at once or later. Where both would quit, one does here, and the
    /// other when the couple chooses again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddQuits(double[] inHand, Span<double> byHer, Span<double> byHim)
    {
        for (int point = 0; point < entering.Length; point += Lanes.Count)
        {
            var (staying, sheQuitsFirst) = ChoicesAt(point);
            var choosing = Create(inHand, point) + discountedKeep * Create(Saved, point);
            var quitting = choosing * (Lanes.One - staying);
            if (spared is not null)
                quitting -= Create(spared.Rescued[point..]);
            DiscountedCouples.AddLanes(byHer, point, quitting * sheQuitsFirst);
            DiscountedCouples.AddLanes(byHim, point, quitting * (Lanes.One - sheQuitsFirst));
        }
    }

    /// <summary>Corrects the losses of the last spell for those who are spared as their spouse is laid off.</summary>
    public void AddSparedInLayoffs(Span<double> withHisJob, Span<double> withHerJob, Span<double> withNeither) =>
        spared?.AddLayoffs(withHisJob, withHerJob, withNeither);

    /// <summary>Where values are flat, rounding may break the order that utility's concavity gives savings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] NeverFalling(CoupleRules rules)
    {
        double[] ordered = [.. rules.Savings];
        int points = rules.Problem.Points;
        for (int column = 0; column < ordered.Length; column += rules.Problem.Stride)
        {
            for (int state = column + 1; state < column + points; state++)
            {
                if (ordered[state] < ordered[state - 1])
                    ordered[state] = ordered[state - 1];
            }
        }
        return ordered;
    }

    /// <summary>
    /// For some wealth points, the shares of <see cref="CellChoices"/>. On the grid they are 0 or 1, with ties as in
    /// <see cref="CoupleRules.Choose"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Lanes Staying, Lanes SheQuitsFirst) ChoicesAt(int point)
    {
        int state = problem.Column(jobs.His, jobs.Hers) + point;
        if (rules.Choices is { } choices)
            return (Create(choices.Staying, state), Create(choices.SheQuitsFirst, state));

        var bothStay = Create(rules.Values, state);
        var sheQuits = Create(rules.Values, problem.Column(jobs.His, 0) + point);
        var heQuits = MaxNative(
            Create(rules.Values, problem.Column(0, jobs.Hers) + point),
            Create(rules.Values, point)
        );
        var nobodyQuits = GreaterThanOrEqual(bothStay, MaxNative(sheQuits, heQuits));
        return (nobodyQuits & Lanes.One, GreaterThanOrEqual(sheQuits, heQuits) & Lanes.One);
    }

    /// <summary>The points from which wealth rises for good, from the bottom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FollowSavers(ReadOnlySpan<double> next)
    {
        double months = 0;
        for (int point = 0; point < next.Length - 1; point++)
        {
            if (next[point] > point && next[point + 1] >= point + 1)
                months += Save(point, MonthsAt(point, next[point]), next[point]);
        }
        return months;
    }

    /// <summary>The points from which wealth falls, and those where it ends, from the top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FollowOthers(ReadOnlySpan<double> next)
    {
        double months = 0;
        for (int point = next.Length - 1; point >= 0; point--)
        {
            if (next[point] > point)
                continue;
            int below = point - 1;
            bool goesToAndFro = next[point] < point && next[below] > below;
            if (goesToAndFro)
            {
                double atUpper = MonthsAtUpper(point, up: next[below] - below, down: point - next[point]);
                months += Save(point, atUpper, next[point]);
                months += Save(below, MonthsAt(below, next[below]), next[below]);
            }
            else
            {
                months += Save(point, MonthsAt(point, next[point]), next[point]);
            }
        }
        return months;
    }

    /// <summary>The months at a point, once all other points have sent their couples to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MonthsAt(int point, double next)
    {
        double samePoint = double.MaxNative(0, 1 - Math.Abs(next - point));
        double monthsPerArrival = 1 / (1 - GoesOn(point, point, samePoint));
        return monthsPerArrival * Arrivals(point);
    }

    /// <summary>The same for the upper of two points between which couples move with these chances.</summary>
    private double MonthsAtUpper(int upper, double up, double down)
    {
        int lower = upper - 1;
        double reachesUpper = GoesOn(lower, upper, up) / (1 - GoesOn(lower, lower, 1 - up));
        double returns = GoesOn(upper, upper, 1 - down) + GoesOn(upper, lower, down) * reachesUpper;
        return (Arrivals(upper) + reachesUpper * Arrivals(lower)) / (1 - returns);
    }

    /// <summary>
    /// The discounted chance that a spell goes on from one point to another, which savings give a weight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double GoesOn(int from, int to, double weight) => goingOn[to] * weight + (spared?.Chance(from, to) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Arrivals(int point) =>
        entering[point] + goingOn[point] * Saved[point] + (spared?.Rescued[point] ?? 0);

    /// <summary>Savings between two wealth points are a lottery over them. Returns the months.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Save(int point, double months, double next)
    {
        spared?.AddMonthsAt(point, months);
        int lower = double.ConvertToIntegerNative<int>(next);
        double upperWeight = next - lower;
        Saved[lower] += months * (1 - upperWeight);
        Saved[lower + 1] += months * upperWeight;
        return months;
    }
}
