using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The box in which a search moves. Every point of it is a valid parameter set, and a step of one is about a
/// parameter's scale. Tied parameters share a coordinate. Shares break a stick: the coordinate of each is the fraction
/// that it takes of what those before it have left, and the last takes the rest.
/// </summary>
internal sealed class ParameterSpace
{
    private const double UsualShareScale = 0.25;

    private readonly int[][] shareSets;

    public ParameterSpace(ParameterSet origin, IReadOnlyList<Coordinate> coordinates, IEnumerable<int[]> shareSets)
    {
        Origin = origin;
        Coordinates = coordinates;
        var moved = coordinates.SelectMany(coordinate => coordinate.Members).ToHashSet();
        this.shareSets = [.. shareSets.Where(set => moved.Contains(set[0]))];
        Free = [.. moved.Union(this.shareSets.SelectMany(set => set)).Order()];
    }

    /// <summary>The parameters at the start.</summary>
    public ParameterSet Origin { get; }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    public int Dimensions => Coordinates.Count;

    /// <summary>The positions of the parameters that move.</summary>
    public int[] Free { get; }

    /// <summary>The given parameters are the point zero, so that a search that does not move changes no bit.</summary>
    public double[] Start => new double[Dimensions];

    public static Coordinate[] CoordinatesOf(ParameterSet parameters, FreeParameters free)
    {
        var lastShares = free.ShareSets.Select(set => set[^1]);
        var ties = free
            .Indices.Except(lastShares)
            .Except(free.Together.SelectMany(members => members))
            .GroupBy(free.LeaderOf);
        return
        [
            .. ties.Select(tied => CoordinateOf(parameters, free, tied.Key, [.. tied])),
            .. free.Together.Select(members => CommonChangeOf(parameters, free, members)),
        ];
    }

    public static double[] Moved(double[] point, int coordinate, double step)
    {
        double[] moved = [.. point];
        moved[coordinate] += step;
        return moved;
    }

    /// <summary>
    /// Far from the start, a derivative's step grows with the position, so that it is not lost in rounding.
    /// </summary>
    public static double Grown(double step, double position)
    {
        const double Growth = 0.1;
        return step * Math.Max(1, Growth * Math.Abs(position));
    }

    public Axis[] AxesAt(double[] point, double[] steps) =>
        [
            .. Coordinates.Select(
                (each, k) => new Axis(steps[k], RoomBelow: point[k] - each.Lower, RoomAbove: each.Upper - point[k])
            ),
        ];

    public double[] After(double[] point, Move move) => Clamp(Moved(point, move.Axis, move.Distance));

    public double[] Clamp(IList<double> point) =>
        [.. Coordinates.Select((coordinate, k) => Math.Clamp(point[k], coordinate.Lower, coordinate.Upper))];

    public ParameterSet At(double[] point) => Origin.WithValues(ValuesAt(point, clamp: true));

    /// <summary>The derivatives of the free parameters, a row each, by the coordinates.</summary>
    public Matrix<double> Derivatives(double[] point)
    {
        const double Step = 1e-5;
        double[] FreeValues(double[] at)
        {
            double[] values = ValuesAt(at, clamp: false);
            return Array.ConvertAll(Free, i => values[i]);
        }

        double[] After(Move move) => FreeValues(Moved(point, move.Axis, move.Distance));
        var differences = new FiniteDifferences(
            [.. Coordinates.Select(_ => new Axis(Step))],
            Stencil.Central,
            isSmooth: true
        );
        return differences.Of(FreeValues(point), moves => [.. moves.Select(After)]).Best;
    }

    private static Coordinate CoordinateOf(ParameterSet parameters, FreeParameters free, int leader, int[] members)
    {
        var parameter = parameters[leader];
        string startName = $"The starting value of {parameter.Path}";
        var limits = members.Select(i => free.Limits[i]).Aggregate((narrowest, next) => narrowest.Within(next));
        limits.Require(startName, parameter.Value);
        if (free.ShareSetOf(leader) is not { } set)
        {
            return Coordinate.Over(members, parameter.Path, parameter.Value, parameter.Unit, limits) with
            {
                HasScale = parameter.Scale is not null,
                IsBounded = limits != parameter.Domain && double.IsFinite(limits.Upper - limits.Lower),
            };
        }

        double stick = set.SkipWhile(i => i != leader).Sum(parameters.ValueAt);
        double fraction = stick > 0 ? parameter.Value / stick : 0.5;
        var range = RangeOfFraction(free, members, limits, stick);
        range.Require(startName, fraction);
        return Coordinate.Over(members, parameter.Path, fraction, parameter.Scale ?? UsualShareScale, range) with
        {
            HasScale = parameter.Scale is not null,
        };
    }

    /// <summary>
    /// The box holds each member within its limits under this change alone. Where changes add up, a point of the box
    /// may be no valid parameter set, and a search passes over it.
    /// </summary>
    private static Coordinate CommonChangeOf(ParameterSet parameters, FreeParameters free, int[] members)
    {
        // Adding the change to a member rounds, so the box stops this fraction short of its limits.
        const double Margin = 1e-9;
        Domain RoomOf(int member)
        {
            var (limits, value) = (free.Limits[member], parameters.ValueAt(member));
            limits.Require($"The starting value of {parameters.PathAt(member)}", value);
            return new((1 - Margin) * (limits.Lower - value), (1 - Margin) * (limits.Upper - value));
        }

        var first = parameters[members[0]];
        var room = members.Select(RoomOf).Aggregate((narrowest, next) => narrowest.Within(next));
        return new(members, first.Path, Origin: 0, first.Unit, room, Floor: null)
        {
            IsAdded = true,
            HasScale = first.Scale is not null,
        };
    }

    /// <summary>Only pairs of shares can be bounded, and a bound on the second is one on the first too.</summary>
    private static Domain RangeOfFraction(FreeParameters free, int[] members, Domain ofFirst, double stick)
    {
        var range = Domain.Probability;
        foreach (int[] pair in free.ShareSets.Where(set => set.Length == 2 && members.Contains(set[0])))
        {
            var ofSecond = free.Limits[pair[1]];
            range = range.Within(new(ofFirst.Lower / stick, ofFirst.Upper / stick));
            range = range.Within(new(1 - ofSecond.Upper / stick, 1 - ofSecond.Lower / stick));
        }
        return range;
    }

    private double[] ValuesAt(double[] point, bool clamp)
    {
        double[] values = Origin.CopyValues();
        var changed = new HashSet<int>();
        foreach (var (k, coordinate) in Coordinates.Index())
        {
            double value = coordinate.Value(point[k], clamp);
            foreach (int member in coordinate.Members)
                values[member] = coordinate.IsAdded ? values[member] + value : value;
            if (point[k] != 0 || coordinate.Members.Length > 1)
                changed.UnionWith(coordinate.Members);
        }
        foreach (int[] set in shareSets)
        {
            if (set.Any(changed.Contains))
                BreakStick(set, values);
            else
                Array.ForEach(set, i => values[i] = Origin.ValueAt(i));
        }
        return values;
    }

    /// <summary>Turns the fractions in <paramref name="values"/> into shares.</summary>
    private void BreakStick(int[] set, double[] values)
    {
        double stick = set.Sum(Origin.ValueAt);
        foreach (int i in set[..^1])
        {
            values[i] *= stick;
            stick -= values[i];
        }
        values[set[^1]] = stick;
    }
}
