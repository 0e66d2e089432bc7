namespace Emax;

/// <summary>Where a balance ended: at a root, or else as near to one as it came.</summary>
/// <param name="Trial">The policy.</param>
/// <param name="IsBalanced">Whether the model has a solution there that meets the budget.</param>
/// <param name="Slope">Roughly what the budget gains by the instrument, for the next search nearby.</param>
internal sealed record Balanced(PolicyTrial Trial, bool IsBalanced, double? Slope = null)
{
    /// <summary>Whether the budget passes its target in a step.</summary>
    public bool Jumps { get; init; }

    /// <summary>Whether the model was solved only near the policy.</summary>
    public bool IsExtrapolated { get; init; }

    /// <summary>The objective; minus infinity for a policy that cannot be had.</summary>
    public double Worth => IsBalanced ? Trial.Objective : double.NegativeInfinity;
}

/// <summary>
/// Moves one instrument until the imbalance is zero. It follows secants from its start, and so finds the near side of
/// a Laffer curve. If the imbalance turns before it reaches zero, the turn is found by golden sections.
/// </summary>
/// <param name="at">Tries an adjustment.</param>
/// <param name="room">The adjustments that are allowed.</param>
/// <param name="unit">The instrument's size.</param>
internal sealed class BudgetSearch(Func<double, PolicyTrial> at, (double Least, double Most) room, double unit)
{
    private const int MostTrials = 100;

    /// <summary>After these, every other step within a bracket halves it.</summary>
    private const int TrialsOnSecants = 10;

    /// <summary>
    /// Imbalances, as shares of what the adjustment raises: the one aimed at, and the most that will do.
    /// </summary>
    private const double Aim = 1e-8;
    private const double Acceptable = 1e-6;

    /// <summary>A rough search ends with this share of its first imbalance, and extrapolates the rest.</summary>
    private const double RoughAim = 0.02;

    private const double FirstStep = 0.01;
    private const double TurnWidth = 1e-4;
    private const double NarrowestBracket = 1e-13;
    private const double GoldenSection = 0.381966;

    /// <summary>In order of adjustment.</summary>
    private readonly List<PolicyTrial> trials = [];

    /// <summary>Whether the end may be extrapolated, which is enough to compare policies.</summary>
    public bool IsRough { get; init; }

    private PolicyTrial Nearest => trials.MinBy(trial => (Miss(trial), Math.Abs(trial.Adjustment)))!;

    /// <param name="near">The end of a search for a like policy, from which fewer trials are needed.</param>
    public Balanced From(Balanced? near)
    {
        var guide = near is { IsBalanced: true } ? near : null;
        var first = Add(guide?.Trial.Adjustment ?? 0);
        if (!first.IsSolved || first.Imbalance == 0)
            return new(first, first.IsSolved, guide?.Slope);

        double probe = first.Adjustment + FirstStep * unit <= room.Most ? FirstStep * unit : -FirstStep * unit;
        double step = guide?.Slope is { } known ? Math.Clamp(-first.Imbalance / known, -unit, unit) : probe;
        var second = Add(first.Adjustment + step);
        double measured = SlopeBetween(first, second);
        double? slope = double.IsNormal(measured) ? measured : guide?.Slope;

        // A step of the budget between two close trials would pass for a steep slope.
        double yield = Math.Min(Math.Abs(slope ?? 0), Math.Abs(guide?.Slope ?? double.PositiveInfinity));
        bool IsWithin(double share) =>
            Miss(Nearest) <= share * yield * Math.Max(Math.Abs(Nearest.Adjustment), TurnWidth * unit);
        while (!IsWithin(Aim) && trials.Count < MostTrials && Next() is { } next)
        {
            if (
                IsRough
                && guide is not null
                && Miss(Nearest) <= RoughAim * Miss(first)
                && Extrapolated(next) is { } end
            )
                return new(end, IsBalanced: true, slope) { IsExtrapolated = true };
            Add(next);
        }
        return new(Nearest, IsWithin(Acceptable), slope) { Jumps = !IsWithin(Acceptable) && Bracket() is not null };
    }

    private static double Miss(PolicyTrial trial) =>
        trial.IsSolved ? Math.Abs(trial.Imbalance) : double.PositiveInfinity;

    private static double SlopeBetween(PolicyTrial one, PolicyTrial other) =>
        (other.Imbalance - one.Imbalance) / (other.Adjustment - one.Adjustment);

    private static double SecantRoot(PolicyTrial one, PolicyTrial other) =>
        one.Adjustment - one.Imbalance / SlopeBetween(one, other);

    /// <summary>The root of the secant through the two best trials; null unless it is near the better.</summary>
    private PolicyTrial? Extrapolated(double next)
    {
        var best = trials.OrderBy(Miss).ToList();
        double part = best[0].Imbalance / (best[0].Imbalance - best[1].Imbalance);
        if (!(Math.Abs(part) < 0.5) || next < room.Least || next > room.Most)
            return null;
        double adjustment = double.Lerp(best[0].Adjustment, best[1].Adjustment, part);
        return new(best[0].Levers, adjustment, double.Lerp(best[0].Objective, best[1].Objective, part), 0);
    }

    private PolicyTrial Add(double adjustment)
    {
        double allowed = Math.Clamp(adjustment, room.Least, room.Most);
        if (trials.Find(old => old.Adjustment == allowed) is { } same)
            return same;
        var trial = at(allowed);
        trials.Insert(trials.Count(old => old.Adjustment < allowed), trial);
        return trial;
    }

    /// <summary>Null when no adjustment is left that could come nearer.</summary>
    private double? Next()
    {
        if (Bracket() is var (low, high))
            return Within(low, high);
        int place = trials.IndexOf(Nearest);
        return place > 0 && place < trials.Count - 1 ? AtTurn(place) : Beyond(place);
    }

    /// <summary>The neighbours of opposite sign that are nearest to no adjustment.</summary>
    private (PolicyTrial Low, PolicyTrial High)? Bracket()
    {
        var pairs = trials.Zip(trials.Skip(1)).Where(pair => pair.First.Imbalance * pair.Second.Imbalance < 0).ToList();
        return pairs.Count == 0 ? null : pairs.MinBy(pair => Math.Abs(pair.First.Adjustment + pair.Second.Adjustment));
    }

    private double? Within(PolicyTrial low, PolicyTrial high)
    {
        double size = Math.Max(unit, Math.Abs(low.Adjustment));
        if (high.Adjustment - low.Adjustment <= NarrowestBracket * size)
            return null;
        var best = trials.OrderBy(Miss).ToList();
        double root = SecantRoot(best[0], best[1]);
        bool mustHalve = trials.Count > TrialsOnSecants && trials.Count % 2 == 0;
        bool isInside = root > low.Adjustment && root < high.Adjustment;
        return isInside && !mustHalve ? root : (low.Adjustment + high.Adjustment) / 2;
    }

    private double? AtTurn(int place)
    {
        double middle = trials[place].Adjustment;
        double below = trials[place - 1].Adjustment - middle;
        double above = trials[place + 1].Adjustment - middle;
        if (above - below <= TurnWidth * Math.Max(unit, Math.Abs(middle)))
            return null;
        return middle + GoldenSection * (above > -below ? above : below);
    }

    /// <summary>A step outwards from the first or last trial. At a bound, it looks just inside instead.</summary>
    private double? Beyond(int place)
    {
        var end = trials[place];
        if (trials.Count == 1)
            return room.Least == room.Most
                ? null
                : end.Adjustment + (end.Adjustment < room.Most ? FirstStep : -FirstStep) * unit;
        var inner = trials[place == 0 ? 1 : place - 1];
        double gap = end.Adjustment - inner.Adjustment;
        int outwards = Math.Sign(gap);
        if (end.Adjustment == (outwards > 0 ? room.Most : room.Least))
            return Math.Abs(gap) > TurnWidth * unit ? end.Adjustment - outwards * TurnWidth * unit / 2 : null;

        double longest = Math.Max(unit, 2 * (trials[^1].Adjustment - trials[0].Adjustment));
        double toRoot = outwards * (SecantRoot(end, inner) - end.Adjustment);
        double step = toRoot > 0 ? Math.Min(toRoot, longest) : 2 * Math.Abs(gap);
        double next = end.Adjustment + outwards * step;
        return next == end.Adjustment ? null : next;
    }
}
