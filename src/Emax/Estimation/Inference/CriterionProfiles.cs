namespace Emax;

/// <summary>The criterion along each coordinate through the estimate.</summary>
internal sealed class CriterionProfiles(Objective objective, Trial at, LinearInference linear)
{
    private const int PointsPerSide = 3;

    private ParameterSpace Space => objective.Space;

    /// <summary>Up to <paramref name="reach"/> either side of each coordinate.</summary>
    public IEnumerable<ProfilePoint> Trace(Func<int, double> reach)
    {
        Move[] moves =
        [
            .. from k in Enumerable.Range(0, Space.Dimensions)
            from place in Enumerable.Range(-PointsPerSide, 2 * PointsPerSide + 1)
            select new Move(k, place * reach(k) / PointsPerSide) into move
            where Space.Coordinates[move.Axis].Holds(at.Point[move.Axis] + move.Distance)
            select move,
        ];
        return moves.Zip(Evaluate(moves), (move, criteria) =>
        {
            string path = Space.Coordinates[move.Axis].Name;
            return new ProfilePoint(
                path,
                Space.At(Alone(move))[path],
                Finite(criteria.Fixed),
                Finite(criteria.Adjusted)
            );
        });
    }

    /// <summary>
    /// The criterion after each move: with the other coordinates fixed, and with them adjusted to first order.
    /// </summary>
    public IEnumerable<(double Fixed, double Adjusted)> Evaluate(IReadOnlyList<Move> moves)
    {
        var alone = objective.Around(at.Point, [.. moves.Select(Alone)]);
        var together = objective.Around(at.Point, [.. moves.Select(WithOthersAdjusted)]);
        return alone.Zip(together, (one, all) => (one.Criterion, Math.Min(one.Criterion, all.Criterion)));
    }

    private static double? Finite(double criterion) => double.IsFinite(criterion) ? criterion : null;

    private double[] Alone(Move move) => ParameterSpace.Moved(at.Point, move.Axis, move.Distance);

    private double[] WithOthersAdjusted(Move move)
    {
        var response = linear.InverseCurvature.Column(move.Axis);
        if (!(response[move.Axis] > 0))
            return Alone(move);
        return Space.Clamp([
            .. at.Point.Select((position, k) => position + move.Distance * response[k] / response[move.Axis]),
        ]);
    }
}
