using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The box in which a search moves. Every point of it is a valid parameter set: ties share a coordinate, shares break a
/// stick, and a parameter that must stay above a limit moves in logs. A step of one is about a parameter's scale.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly ParameterSet origin;
    private readonly int[][] shareSets;

    public ParameterSpace(ParameterSet origin, IReadOnlyList<Coordinate> coordinates, IEnumerable<int[]> shareSets)
    {
        (this.origin, Coordinates) = (origin, coordinates);
        var moved = coordinates.SelectMany(coordinate => coordinate.Members).ToHashSet();
        this.shareSets = [.. shareSets.Where(set => moved.Contains(set[0]))];
        Free = [.. moved.Union(this.shareSets.SelectMany(set => set)).Order()];
    }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    /// <summary>The parameters at the start.</summary>
    public ParameterSet Origin => origin;

    public int Dimensions => Coordinates.Count;

    /// <summary>The positions of the parameters that move.</summary>
    public int[] Free { get; }

    /// <summary>The given parameters are the point zero, so that a search that does not move changes no bit.</summary>
    public double[] Start => new double[Dimensions];

    public static Coordinate[] CoordinatesOf(ParameterSet parameters, FreeParameters free)
    {
        var last = free.ShareSets.Select(set => set[^1]).ToHashSet();
        return [.. free.Indices.Where(i => !last.Contains(i)).GroupBy(free.LeaderOf).Select(tied =>
        {
            var first = parameters[tied.Key];
            var limits = tied.Select(i => free.Limits[i]).Aggregate((a, b) => a.Within(b));
            limits.Require($"The starting value of {first.Path}", first.Value);
            if (free.ShareSets.FirstOrDefault(set => set.Contains(tied.Key)) is not { } set)
                return Coordinate.Over([.. tied], first.Path, first.Value, first.Unit, limits) with { HasScale = first.Scale is not null, IsBounded = limits != first.Domain && double.IsFinite(limits.Upper - limits.Lower) };

            double rest = set.SkipWhile(i => i != tied.Key).Sum(i => parameters[i].Value), fraction = rest > 0 ? first.Value / rest : 0.5;
            var range = Domain.Probability;
            foreach (int[] pair in free.ShareSets.Where(other => other.Length == 2 && tied.Contains(other[0])))
                range = range.Within(new(limits.Lower / rest, limits.Upper / rest)).Within(new(1 - free.Limits[pair[1]].Upper / rest, 1 - free.Limits[pair[1]].Lower / rest));
            return Coordinate.Over([.. tied], first.Path, range.Require($"The starting value of {first.Path}", fraction), first.Scale ?? 0.25, range) with { HasScale = first.Scale is not null };
        })];
    }

    public double[] Clamp(IList<double> point) => [.. Coordinates.Select((coordinate, k) => Math.Clamp(point[k], coordinate.Lower, coordinate.Upper))];

    public ParameterSet At(double[] point) => origin.WithValues(ValuesAt(point));

    /// <summary>The derivatives of the free parameters, a row each, by the coordinates.</summary>
    public Matrix<double> Derivatives(double[] point)
    {
        const double Step = 1e-5;
        double[] FreeValues(double[] at)
        {
            double[] values = ValuesAt(at, clamp: false);
            return Array.ConvertAll(Free, i => values[i]);
        }

        var differences = new FiniteDifferences([.. Coordinates.Select(_ => new Axis(Step))], Stencil.Central, isSmooth: true);
        return differences.Of(FreeValues(point), moves => [.. moves.Select(move => FreeValues(Moved(point, move.Axis, move.Distance)))]).Best;
    }

    public static double[] Moved(double[] point, int coordinate, double step)
    {
        double[] moved = [.. point];
        moved[coordinate] += step;
        return moved;
    }

    private double[] ValuesAt(double[] point, bool clamp = true)
    {
        double[] values = origin.CopyValues(), given = origin.CopyValues();
        var changed = new HashSet<int>();
        foreach (var (k, coordinate) in Coordinates.Index())
        {
            foreach (int member in coordinate.Members)
                values[member] = coordinate.Value(point[k], clamp);
            if (point[k] != 0 || coordinate.Members.Length > 1)
                changed.UnionWith(coordinate.Members);
        }
        foreach (int[] set in shareSets)
        {
            double rest = set.Sum(i => given[i]);
            foreach (int i in set)
            {
                double share = i == set[^1] ? rest : rest * values[i];
                (values[i], rest) = (set.Any(changed.Contains) ? share : given[i], rest - share);
            }
        }
        return values;
    }
}

/// <summary>One direction of a search, and the parameters that it moves.</summary>
internal sealed record Coordinate(int[] Members, string Name, double Origin, double Unit, Domain Limits, double? Floor)
{
    /// <summary>How near a search may come to an end that is itself excluded, as a fraction of the scale or of the starting distance.</summary>
    private const double Nearest = 1e-6;

    /// <summary>Whether the user's bounds say where to look.</summary>
    public bool IsBounded { get; init; }

    /// <summary>Whether the unit is a scale that the model states, and not just the starting value.</summary>
    public bool HasScale { get; init; }

    public double Lower => Math.Min(0, Position(Limits.Lower));

    public double Upper => Math.Max(0, Position(Limits.Upper));

    public static Coordinate Over(int[] members, string name, double value, double unit, Domain limits)
    {
        double upper = limits.UpperOpen ? Math.Max(value, limits.Upper - Nearest * unit) : limits.Upper;
        return limits.LowerOpen && double.IsFinite(limits.Lower)
            ? new(members, name, value, Math.Min(1, unit / (value - limits.Lower)), new(limits.Lower + Nearest * (value - limits.Lower), upper), limits.Lower)
            : new(members, name, value, unit, new(limits.Lower, upper), null);
    }

    public double Value(double position, bool clamp = true)
    {
        double value = position == 0 ? Origin : Floor is { } floor ? floor + (Origin - floor) * Math.Exp(Unit * position) : Origin + Unit * position;
        return !clamp || position == 0 ? value : position <= Lower ? Limits.Lower : position >= Upper ? Limits.Upper : Math.Clamp(value, Limits.Lower, Limits.Upper);
    }

    public bool Holds(double position) => position >= Lower && position <= Upper;

    public bool IsAtBound(double position) => position <= Lower + 1e-7 || position >= Upper - 1e-7;

    /// <summary>The step that changes the parameter by a fraction of its value, or of its scale where it is zero.</summary>
    public double RelativeStep(double position, double fraction)
    {
        double value = Value(position);
        return value == 0 ? fraction : Math.Abs(Position(value + fraction * Math.Abs(value)) - position);
    }

    private double Position(double value) => (Floor is { } floor ? Math.Log((value - floor) / (Origin - floor)) : value - Origin) / Unit;
}
