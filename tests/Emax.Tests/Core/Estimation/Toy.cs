using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

/// <summary>Small models with known answers, written through the public API.</summary>
internal static class Toy
{
    public static readonly Matrix<double> Design = Matrix<double>.Build.DenseOfArray(
        new[,]
        {
            { 1, 0.5, 0 },
            { 1, 1.5, 2 },
            { 1, -1, 1 },
            { 1, 3, -1 },
            { 1, 0, 4.0 },
            { 1, 2, 2.5 },
        }
    );
    public static readonly Vector<double> Observed = Vector<double>.Build.Dense([2.1, 2.2, -1.9, 8.4, -3.2, 2.3]);

    /// <summary>Unequal variances, and a correlation that fades with distance.</summary>
    public static readonly Matrix<double> Noise = Matrix<double>.Build.Dense(6, 6, (i, j) =>
        0.01 * (1 + i) * (1 + j) * Math.Pow(0.4, Math.Abs(i - j))
    );

    public static MomentKey Key(int i, string group = "g") => new(group, "y", i, "mean");

    public static MomentMatrix Named(Matrix<double> matrix) =>
        new([.. Enumerable.Range(0, matrix.RowCount).Select(i => Key(i))], matrix.ToArray());

    /// <summary>The covariance of one estimate.</summary>
    public static ParameterCovariance Variance(string path, double variance) =>
        new(
            [path],
            new[,]
            {
                { variance },
            }
        );

    public static Model Of(Func<ParameterSet, IEnumerable<double>> moments, params Parameter[] parameters) =>
        Model.FromFunction(new(parameters), ["g"], (at, _) =>
            moments(at).Select((value, i) => new Moment(Key(i), value))
        );

    public static Model Linear() =>
        Of(
            at => Design * Vector<double>.Build.Dense([at["a"], at["b"], at["c"]]),
            new("a", 0),
            new("b", 0.1),
            new("c", 3)
        );

    public static Targets LinearData() =>
        new(new MomentSet(Observed.Select((value, i) => new Moment(Key(i), value)))) { Covariance = Named(Noise) };

    public static Targets Data(double se, params double[] values) =>
        new(new MomentSet(values.Select((value, i) => new Moment(Key(i), value) { Se = se })));

    /// <summary>A distribution whose cells are its parameters.</summary>
    public static Model Shares(params double[] start)
    {
        var shares = start.Select(
            (value, i) => new Parameter($"p{i}", value) { Domain = Domain.Probability, ShareOf = "p" }
        );
        static Moment CellOf(Parameter share) => new(new("g", "x", 1, share.Path), share.Value) { IsShare = true };
        return Model.FromFunction(new(shares), ["g"], (at, _) => at.Select(CellOf));
    }

    public static Targets Counted(double n, params double[] shares) =>
        new(new MomentSet(shares.Select((value, i) => new Moment(new("g", "x", 1, $"p{i}"), value) { N = n })));
}
