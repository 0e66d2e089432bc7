using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace Emax;

/// <summary>
/// A bootstrap sample of moments whose people are not at hand. Shares that have only a count are drawn as multinomials,
/// and moments that have errors or a covariance as normals.
/// </summary>
internal sealed class MomentResampler(Targets data, KeyedRandom random)
{
    private readonly Dictionary<MomentKey, double> drawn = [];

    /// <summary><paramref name="model"/> says which moments are shares.</summary>
    public Targets Draw(MomentSet model)
    {
        Moment Marked(Moment row) => row with { IsShare = model.Find(row.Key)?.IsShare ?? false };
        Moment[] rows = [.. data.Moments.Where(row => row.Value is not null).Select(Marked)];

        var generator = new Xoshiro256StarStar((int)random.Bits);
        foreach (var cells in rows.Where(IsOnlyCounted).GroupBy(row => row.Key.Distribution))
            DrawMultinomial([.. cells], generator);
        DrawNormal(Array.FindAll(rows, HasError));

        Moment Redrawn(Moment row) => drawn.TryGetValue(row.Key, out double value) ? row with { Value = value } : row;
        return data with { Moments = new(data.Moments.Select(Redrawn)) };
    }

    private bool HasError(Moment row) => data.Covariance is not null || row.Se is not null;

    private bool IsOnlyCounted(Moment row) => !HasError(row) && row is { IsShare: true, N: > 0 };

    private void DrawMultinomial(Moment[] cells, Random generator)
    {
        double[] shares = Array.ConvertAll(cells, cell => cell.Value!.Value);
        double otherCells = Math.Max(0, 1 - shares.Sum());
        int size = Math.Max(1, (int)Math.Round(cells[0].N!.Value));
        foreach (var (cell, count) in cells.Zip(Multinomial.Sample(generator, [.. shares, otherCells], size)))
            drawn[cell.Key] = (double)count / size;
    }

    private void DrawNormal(Moment[] rows)
    {
        if (rows.Length == 0)
            return;
        // The covariance may be singular, so its root is taken from a singular value decomposition.
        var svd = DenseAlgebra.Best.Decompose(data.CovarianceOf(rows, [.. rows.Select(row => row.Value!.Value)])!);
        var noise =
            svd.Left * Vector<double>.Build.Dense(rows.Length, i => Math.Sqrt(svd.Values[i]) * random.Normal(i));
        foreach (var (row, error) in rows.Zip(noise))
        {
            double value = row.Value!.Value + error;
            drawn[row.Key] = row.IsShare ? Math.Clamp(value, 0, 1) : value;
        }
    }
}
