using Emax.Native;
using MathNet.Numerics.LinearAlgebra;

namespace Emax.Tests;

/// <summary>OpenBLAS against Math.NET.</summary>
[TestFixture(1)]
[TestFixture(7)]
[TestFixture(60)]
public class OpenBlasTests(int size)
{
    private const double Rounding = 1e-10;

    private readonly DenseAlgebra managed = new();
    private readonly Matrix<double> wide = Matrix<double>.Build.Random(size, size + 3, seed: size);
    private IDenseAlgebra blas;

    private Matrix<double> Square => managed.Multiply(wide, wide, transposeRight: true);

    [SetUp]
    public void Load()
    {
        blas = OpenBlas.TryLoad();
        if (blas is null)
            Assert.Ignore("OpenBLAS is not installed.");
    }

    [Test]
    public void It_is_preferred_where_it_is_installed() =>
        Assert.That(DenseAlgebra.Best.Name, Does.StartWith("OpenBLAS"));

    [Test]
    public void Products_agree()
    {
        double transposedInPlace = Distance(blas.Multiply(wide, wide, transposeRight: true), Square);
        double transposedBefore = Distance(blas.Multiply(wide, wide.Transpose()), Square);
        Assert.That(transposedInPlace + transposedBefore, Is.LessThan(Rounding));
    }

    [Test]
    public void Cholesky_factors_agree_and_a_negative_matrix_has_none()
    {
        Assert.That(Distance(blas.Cholesky(Square), managed.Cholesky(Square)), Is.LessThan(Rounding));
        Assert.That(blas.Cholesky(-Square), Is.Null);
        Assert.That(managed.Cholesky(-Square), Is.Null);
    }

    [Test]
    public void Singular_values_agree_and_rebuild_the_matrix([Values] bool isNative, [Values] bool isTall)
    {
        var matrix = isTall ? wide.Transpose() : wide;
        var svd = (isNative ? blas : managed).Decompose(matrix);
        var rebuilt = svd.Left * Matrix<double>.Build.DenseOfDiagonalArray(svd.Values) * svd.Right.Transpose();
        Assert.That(svd.Values, Is.EqualTo(wide.Svd().S).Within(Rounding));
        Assert.That(Distance(rebuilt, matrix), Is.LessThan(Rounding));
    }

    private static double Distance(Matrix<double> first, Matrix<double> second) => (first - second).FrobeniusNorm();
}
