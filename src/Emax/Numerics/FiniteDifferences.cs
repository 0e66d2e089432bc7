using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Where a function is evaluated along each axis, in steps from the centre.</summary>
internal enum Stencil
{
    /// <summary>At +1: cheap, and good enough to show a search the way.</summary>
    OneSided,

    /// <summary>At +1 and -1.</summary>
    Central,

    /// <summary>At +1, -1, +2 and -2.</summary>
    FivePoint,
}

/// <summary>One argument of a function: its step, and how far it may move either way.</summary>
internal readonly record struct Axis(
    double Step,
    double RoomBelow = double.PositiveInfinity,
    double RoomAbove = double.PositiveInfinity
);

/// <summary>A point that differs from the centre along one axis.</summary>
internal readonly record struct Move(int Axis, double Distance);

/// <summary>Derivatives, with a row per value and a column per axis. One that no point gave is NaN.</summary>
/// <param name="Best">From all the points.</param>
/// <param name="Narrow">Over the narrower of two widths.</param>
/// <param name="Wide">Over the wider. If it differs much from the narrow one, neither can be trusted.</param>
internal sealed record Slopes(Matrix<double> Best, Matrix<double> Narrow, Matrix<double> Wide)
{
    /// <summary>The ratio of two standard errors, from the two widths, beyond which they disagree.</summary>
    private const double LargestRatio = 1.25;

    public static bool Disagree(double narrowError, double wideError) =>
        Math.Max(narrowError, wideError) > LargestRatio * Math.Min(narrowError, wideError);

    /// <summary>A derivative that could not be taken counts as no effect.</summary>
    public Slopes WithZeroForUnknown() => new(Known(Best), Known(Narrow), Known(Wide));

    private static Matrix<double> Known(Matrix<double> slopes) => slopes.Map(slope => double.IsNaN(slope) ? 0 : slope);
}

/// <summary>
/// The one routine for numerical derivatives: of the search, of standard errors, and of the intervals of effects.
/// Each point gives a secant from the centre. For a smooth function the secants are extrapolated to a step of zero,
/// which gives the usual central and five-point formulas. For a rough one that would magnify the noise, so a line is
/// fitted through the points instead. A point that has no value is passed over.
/// </summary>
internal sealed class FiniteDifferences(IReadOnlyList<Axis> axes, Stencil stencil, bool isSmooth)
{
    private const int MostPoints = 4;

    /// <summary>The moves that are evaluated first, and are the only ones unless some have no value.</summary>
    public IEnumerable<Move> Moves => Enumerable.Range(0, axes.Count).SelectMany(MovesAlong);

    /// <param name="centre">The function's values at the centre.</param>
    /// <param name="evaluate">Its values after each move; null where it has none.</param>
    public Slopes Of(double[] centre, Func<IReadOnlyList<Move>, IReadOnlyList<double[]?>> evaluate)
    {
        var points = Evaluate(Moves, evaluate);
        if (stencil == Stencil.OneSided)
        {
            var failed = points.Where(point => point.Values is null).Select(point => point.Move);
            points.AddRange(Evaluate(failed.SelectMany(TheOtherWay), evaluate));
        }

        Matrix<double> Empty() => Matrix<double>.Build.Dense(centre.Length, axes.Count, double.NaN);
        var slopes = new Slopes(Empty(), Empty(), Empty());
        foreach (var along in points.Where(point => point.Values is not null).GroupBy(point => point.Move.Axis))
            FillColumn(slopes, along.Key, centre, [.. along]);
        return slopes;
    }

    private static List<Point> Evaluate(
        IEnumerable<Move> wanted,
        Func<IReadOnlyList<Move>, IReadOnlyList<double[]?>> evaluate
    )
    {
        Move[] moves = [.. wanted];
        return moves.Length == 0 ? [] : [.. moves.Zip(evaluate(moves), (move, values) => new Point(move, values))];
    }

    /// <summary>Nearer points come first. Beside a bound all lie on the side that has more room.</summary>
    private IEnumerable<Move> MovesAlong(int index)
    {
        var (step, roomBelow, roomAbove) = axes[index];
        double roomBothWays = Math.Min(roomBelow, roomAbove);
        double roomOneWay = Math.Max(roomBelow, roomAbove);
        int side = roomAbove >= Math.Min(2 * step, roomBelow) ? 1 : -1;
        double inward = side * Math.Min(step, roomOneWay / 2);
        double[] distances = stencil switch
        {
            Stencil.OneSided => [inward],
            Stencil.Central when roomBothWays >= step => [step, -step],
            Stencil.FivePoint when roomBothWays >= 2 * step => [step, -step, 2 * step, -2 * step],
            _ => [inward, 2 * inward],
        };
        return distances.Where(distance => distance != 0).Select(distance => new Move(index, distance));
    }

    private IEnumerable<Move> TheOtherWay(Move move)
    {
        double room = move.Distance > 0 ? axes[move.Axis].RoomBelow : axes[move.Axis].RoomAbove;
        double distance = -Math.Sign(move.Distance) * Math.Min(Math.Abs(move.Distance), room);
        return distance == 0 ? [] : [move with { Distance = distance }];
    }

    private void FillColumn(Slopes slopes, int column, double[] centre, Point[] points)
    {
        Span<Secant> found = stackalloc Secant[MostPoints];
        for (int row = 0; row < centre.Length; row++)
        {
            int count = 0;
            foreach (var (move, values) in points)
            {
                double slope = (values![row] - centre[row]) / move.Distance;
                if (!double.IsNaN(slope))
                    found[count++] = new(move.Distance, slope);
            }
            if (count == 0)
                continue;
            var secants = found[..count];
            slopes.Best[row, column] = isSmooth ? Extrapolated(secants) : Fitted(secants);
            slopes.Narrow[row, column] = Fitted(secants[..((count + 1) / 2)]);
            slopes.Wide[row, column] = Fitted(secants[Math.Max(0, count - 2)..]);
        }
    }

    /// <summary>Lagrange's polynomial through the secants, at a distance of zero.</summary>
    private static double Extrapolated(ReadOnlySpan<Secant> secants)
    {
        double slope = 0;
        foreach (var own in secants)
        {
            double weight = 1;
            foreach (var other in secants)
            {
                if (other.Distance != own.Distance)
                    weight *= other.Distance / (other.Distance - own.Distance);
            }
            slope += weight * own.Slope;
        }
        return slope;
    }

    /// <summary>The least-squares line through the centre.</summary>
    private static double Fitted(ReadOnlySpan<Secant> secants)
    {
        double weightedSlopes = 0;
        double weights = 0;
        foreach (var (distance, slope) in secants)
        {
            weightedSlopes += distance * distance * slope;
            weights += distance * distance;
        }
        return weightedSlopes / weights;
    }

    private readonly record struct Point(Move Move, double[]? Values);

    private readonly record struct Secant(double Distance, double Slope);
}
