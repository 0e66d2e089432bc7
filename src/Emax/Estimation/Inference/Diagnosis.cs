using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Standard errors and identification at the end of one search, on the parameters' own scale.</summary>
internal sealed class Diagnosis
{
    public const double Z95 = 1.959963984540054;

    private readonly Objective objective;
    private readonly Trial at;
    private readonly Parameter[] free;
    private readonly int[] moving;
    private readonly LinearInference linear;
    private readonly Matrix<double> slopes, natural;
    private readonly Matrix<double>? sampling;
    private readonly Matrix<double>? coordinateCovariance;

    /// <summary><paramref name="simulated"/> gives the count behind each of the model's moments, if they are simulated.</summary>
    public Diagnosis(Objective objective, Trial at, StandardErrors errors, Func<MomentKey, double?> simulated)
    {
        (this.objective, this.at) = (objective, at);
        var (space, criterion) = (objective.Space, objective.Criterion);
        var parameters = space.At(at.Point);
        free = [.. space.Free.Select(i => parameters[i])];
        natural = space.Derivatives(at.Point);
        moving = [.. Enumerable.Range(0, space.Dimensions).Where(k => !space.Coordinates[k].IsAtBound(at.Point[k]) && natural.Column(k).AbsoluteMaximum() > 0)];
        slopes = Derivatives.OfMoments(objective, at, errors == StandardErrors.FivePoint);
        linear = new(slopes, criterion.RootAt(at.Predicted!), moving);

        // Simulation adds noise of its own, in the ratio of real to simulated observations.
        double[] inflation = [.. criterion.Rows.Select(row => simulated(row.Key) is { } count and > 0 && row.N is { } n ? Math.Sqrt(1 + n / count) : 1)];
        if (inflation.Max() > 1)
            Notes.Add($"Variances include the simulation factor 1 + n/simulated n, of up to {Text.Number(inflation.Max() * inflation.Max(), "F2")}.");
        if (criterion.Rows.Any(row => row.N is null && simulated(row.Key) is not null))
            Warnings.Add("The model's moments are simulated, but the data gives no n to compare their number with, so standard errors leave out simulation noise.");
        sampling = criterion.CovarianceAt(at.Predicted!)?.MapIndexed((i, j, entry) => entry * inflation[i] * inflation[j]);
        if (sampling is null && errors != StandardErrors.None)
            Warnings.Add("There are no standard errors, because the data gives neither se nor n for every fitted moment.");
        coordinateCovariance = sampling is null ? null : errors == StandardErrors.Hessian ? FromHessian() * inflation.Average(f => f * f) : LinearInference.Sandwich(linear.Response, sampling);
        var covariance = coordinateCovariance is null ? null : LinearInference.Sandwich(natural, coordinateCovariance);
        Statuses = [.. free.Select((parameter, row) => StatusOf(row, covariance is null ? null : Math.Sqrt(covariance[row, row])))];
        Covariance = errors == StandardErrors.None || covariance?.ForAll(double.IsFinite) != true ? null : covariance;
    }

    public Identification[] Statuses { get; }

    /// <summary>Of the free parameters. Directions that the moments do not see at all add nothing to it.</summary>
    public Matrix<double>? Covariance { get; }

    public int Rank => linear.Rank;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public ChiSquareTest? Overidentification()
    {
        var rows = objective.Criterion.Rows;
        int[] kept = sampling is null ? [] : [.. Redundancy.Of(rows, sampling).Independent.Where(i => !double.IsNaN(at.Predicted![i]))];
        return kept.Length == 0 ? null : LinearInference.Overidentification(
            Matrix<double>.Build.DenseOfRowVectors(kept.Select(i => slopes.Row(i))), moving,
            Vector<double>.Build.DenseOfEnumerable(kept.Select(i => rows[i].Value!.Value - at.Predicted![i])),
            Matrix<double>.Build.Dense(kept.Length, kept.Length, (i, j) => sampling![kept[i], kept[j]]));
    }

    public IEnumerable<ParameterEstimate> Estimates(ParameterSet start) => free.Select((parameter, row) =>
    {
        double? se = Statuses[row] == Identification.Identified && Covariance is not null ? Math.Sqrt(Covariance[row, row]) : null;
        double? End(int sign) => se is null ? null : Math.Clamp(parameter.Value + sign * Z95 * se.Value, parameter.Domain.Lower, parameter.Domain.Upper);
        return new ParameterEstimate(parameter.Path, start[parameter.Path], parameter.Value, Statuses[row], se, End(-1), End(1));
    });

    public IEnumerable<Sensitivity> Sensitivities()
    {
        var response = natural * linear.Response;
        return from row in Enumerable.Range(0, free.Length)
               where Statuses[row] == Identification.Identified
               from moment in objective.Criterion.Rows.Index()
               let perUnit = response[row, moment.Index]
               select new Sensitivity(free[row].Path, moment.Item.Key, perUnit, Covariance?[row, row] > 0 ? perUnit * Math.Sqrt(sampling![moment.Index, moment.Index] / Covariance[row, row]) : null);
    }

    public IEnumerable<WeakDirection> WeakDirections()
    {
        WeakDirection Named(Vector<double> direction, double? error)
        {
            int sign = Math.Sign(direction[direction.AbsoluteMaximumIndex()]);
            var loadings = direction.Select((part, k) => KeyValuePair.Create(objective.Space.Coordinates[k].Name, sign * part));
            return new([.. loadings.OrderByDescending(pair => Math.Abs(pair.Value)).TakeWhile((pair, place) => place < 4 && Math.Abs(pair.Value) >= 0.1 * direction.AbsoluteMaximum())], error);
        }

        var unseen = linear.NullDirections.Select(direction => Named(direction, null));
        if (!Statuses.Contains(Identification.Weak))
            return unseen;
        var svd = DenseAlgebra.Best.Decompose(coordinateCovariance!);
        return unseen.Concat(svd.Values.TakeWhile((variance, k) => k == 0 || variance > 1).Select((variance, k) => Named(svd.Left.Column(k), Math.Sqrt(variance))));
    }

    /// <summary>The criterion up to three standard errors, or one scale, either side of each coordinate.</summary>
    public IEnumerable<ProfilePoint> Profiles()
    {
        var space = objective.Space;
        double Reach(int k) => coordinateCovariance?[k, k] is { } variance and > 0 && !linear.IsUnseen[k] ? Math.Min(1, 3 * Math.Sqrt(variance)) : 1;
        (int K, double Step)[] moves = [.. from k in Enumerable.Range(0, space.Dimensions)
                                           from third in Enumerable.Range(-3, 7)
                                           let step = third * Reach(k) / 3
                                           where at.Point[k] + step >= space.Coordinates[k].Lower && at.Point[k] + step <= space.Coordinates[k].Upper
                                           select (k, step)];
        double[] Adjusted(int k, double step) => linear.Curvature[k, k] > 0
            ? space.Clamp([.. at.Point.Select((position, l) => position + step * linear.Curvature[l, k] / linear.Curvature[k, k])])
            : ParameterSpace.Moved(at.Point, k, step);
        var alone = objective.Around(at.Point, [.. moves.Select(move => ParameterSpace.Moved(at.Point, move.K, move.Step))]);
        var together = objective.Around(at.Point, [.. moves.Select(move => Adjusted(move.K, move.Step))]);
        static double? Finite(double criterion) => double.IsFinite(criterion) ? criterion : null;
        return moves.Select((move, n) => new ProfilePoint(
            space.Coordinates[move.K].Name, space.At(alone[n].Point)[space.Coordinates[move.K].Name], Finite(alone[n].Criterion), Finite(Math.Min(alone[n].Criterion, together[n].Criterion))));
    }

    private Identification StatusOf(int row, double? se)
    {
        int[] movers = [.. moving.Where(k => natural[row, k] != 0)];
        bool unseen = movers.Any(k => linear.IsUnseen[k])
            && linear.NullDirections.Any(direction => Math.Abs(natural.Row(row) * direction) > 1e-6 * movers.Sum(k => Math.Abs(natural[row, k] * direction[k])));
        return movers.Length == 0 ? Identification.AtBound : unseen ? Identification.NotIdentified : se > free[row].Scale ? Identification.Weak : Identification.Identified;
    }

    /// <summary>NaN where the Hessian is not that of a minimum.</summary>
    private Matrix<double> FromHessian()
    {
        Notes.Add("Standard errors are from twice the inverse Hessian of the criterion (Rendon 2006, appendix A4). "
            + "That is right only if the weights are the inverse covariance of the moments; it ignores that the same people are seen repeatedly.");
        int[] seen = [.. moving.Where(k => !linear.IsUnseen[k])];
        int size = at.Point.Length;
        if (seen.Length < moving.Length || seen.Length == 0 || Derivatives.HessianOfCriterion(objective, at, seen) is not { } hessian || DenseAlgebra.Best.Cholesky(hessian) is null)
        {
            Warnings.Add("There are no standard errors, because the criterion's Hessian is not positive definite at the estimate. The sandwich formula does not need it.");
            return Matrix<double>.Build.Dense(size, size, double.NaN);
        }
        var inverse = hessian.Inverse();
        return Matrix<double>.Build.Dense(size, size, (k, l) => seen.Contains(k) && seen.Contains(l) ? 2 * inverse[Array.IndexOf(seen, k), Array.IndexOf(seen, l)] : 0);
    }
}
