using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The approach to the minimum of moments that are smooth between small jumps. Tangents leave the jumps out, so they show
/// the way cheaply but cannot say where it ends. Without tangents it takes no iteration.
/// </summary>
internal sealed class TangentDescent(LocalSearch search, Trial start) : SmoothLevenbergMarquardt(search, start)
{
    protected override Func<Trial, Matrix<double>?>[] Stages => [Search.Objective.TangentJacobian];
}
