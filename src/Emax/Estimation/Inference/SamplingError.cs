using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The noise in the misses: that of the data's moments, and of the model's if these are simulated.</summary>
internal sealed class SamplingError
{
    private readonly double[] simulationFactors;
    private readonly bool omitsSimulation;

    /// <param name="criterion">Has the data.</param>
    /// <param name="predicted">The model's values of the fitted moments.</param>
    /// <param name="fitted">The model's moments, which have counts if they are simulated.</param>
    public SamplingError(Criterion criterion, double[] predicted, MomentSet fitted)
    {
        double? SimulatedCount(Moment row) => fitted.Find(row.Key)?.N;
        double Factor(Moment row) => SimulatedCount(row) is > 0 and { } simulated ? 1 + (row.N ?? 0) / simulated : 1;

        double[] factors = Array.ConvertAll(criterion.Rows, Factor);
        simulationFactors = factors;
        omitsSimulation = criterion.Rows.Any(row => row.N is null && SimulatedCount(row) is not null);
        Covariance = criterion
            .CovarianceAt(predicted)
            ?.MapIndexed((i, j, entry) => entry * Math.Sqrt(factors[i] * factors[j]));
    }

    private SamplingError(Matrix<double>? covariance)
    {
        simulationFactors = [1];
        Covariance = covariance;
    }

    /// <summary>Null if the data gives no sampling errors.</summary>
    public Matrix<double>? Covariance { get; }

    public double MeanSimulationFactor => simulationFactors.Average();

    public IEnumerable<string> Notes =>
        simulationFactors.Max() is > 1 and var largest
            ? [$"Variances include the simulation factor 1 + n/simulated n, of up to {Text.Number(largest, "F2")}."]
            : [];

    public IEnumerable<string> Warnings =>
        omitsSimulation
            ?
            [
                "The model's moments are simulated, but the data gives no n to compare their number with, "
                    + "so standard errors leave out simulation noise.",
            ]
            : [];

    /// <summary>
    /// Takes the weighted misses as independent, with the one variance that their sum of squares shows. It has no
    /// covariance if the parameters can fit every moment.
    /// </summary>
    public static SamplingError OfMisses(Trial at, Matrix<double> weightRoot, int rank)
    {
        int freedom = at.Residuals.Length - rank;
        if (freedom < 1)
            return new(null);
        var inverseRoot = weightRoot.PseudoInverse();
        return new(at.Criterion / freedom * DenseAlgebra.Best.Multiply(inverseRoot, inverseRoot.Transpose()));
    }
}
