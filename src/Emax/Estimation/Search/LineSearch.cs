namespace Emax;

/// <summary>
/// Minimises along a line. It widens three points until the middle one is lowest, and then narrows them by parabolas,
/// or by golden sections where a parabola leaves the bracket (after Brent 1973).
/// </summary>
internal sealed class LineSearch(LocalSearch search, Trial from, double[] direction)
{
    private const int MostWidenings = 40;
    private const int MostRefinements = 8;
    private const double GoldenSection = 0.381966;
    private const double RelativeTolerance = 1e-3;
    private const double AbsoluteTolerance = 1e-9;

    public Trial Minimise()
    {
        var bracket = Widen(new(Try(-1), new(0, from), Try(1)));
        for (int refinement = 0; refinement < MostRefinements && NextShift(bracket) is { } shift; refinement++)
            bracket = Narrow(bracket, Try(bracket.Middle.Distance + shift));
        return bracket.Middle.Trial;
    }

    /// <summary>From the middle to the next point to try; null if the minimum is found.</summary>
    private static double? NextShift(Bracket bracket)
    {
        var (low, middle, high) = bracket;
        double left = middle.Distance - low.Distance;
        double right = high.Distance - middle.Distance;
        double leftRise = low.Criterion - middle.Criterion;
        double rightRise = high.Criterion - middle.Criterion;
        double toVertex =
            0.5 * (right * right * leftRise - left * left * rightRise) / (right * leftRise + left * rightRise);

        bool isFlat = leftRise + rightRise == 0;
        if (isFlat || Math.Abs(toVertex) < RelativeTolerance * Math.Abs(middle.Distance) + AbsoluteTolerance)
            return null;
        if (toVertex > -left && toVertex < right)
            return toVertex;
        return right > left ? GoldenSection * right : -GoldenSection * left;
    }

    private static Bracket Narrow(Bracket bracket, Probe probe)
    {
        bool isBetter = probe.Criterion < bracket.Middle.Criterion;
        var (best, other) = isBetter ? (probe, bracket.Middle) : (bracket.Middle, probe);
        return other.Distance < best.Distance ? new(other, best, bracket.High) : new(bracket.Low, best, other);
    }

    private Bracket Widen(Bracket bracket)
    {
        for (int widening = 0; widening < MostWidenings; widening++)
        {
            var (low, middle, high) = bracket;
            if (!(Math.Min(low.Criterion, high.Criterion) < middle.Criterion))
                break;
            Probe Beyond(Probe end) => Try(3 * end.Distance - 2 * middle.Distance);
            bracket = low.Criterion < high.Criterion ? new(Beyond(low), low, middle) : new(middle, high, Beyond(high));
        }
        return bracket;
    }

    private Probe Try(double distance) =>
        new(distance, search.Inside([.. from.Point.Zip(direction, (position, along) => position + distance * along)]));

    private readonly record struct Probe(double Distance, Trial Trial)
    {
        public double Criterion => Trial.Criterion;
    }

    private readonly record struct Bracket(Probe Low, Probe Middle, Probe High);
}
