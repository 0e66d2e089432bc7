using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The standard errors of some results; NaN for one that has none.</summary>
/// <param name="Values">One for each result.</param>
/// <param name="Unsteady">The positions of those that depend on the width of the derivatives.</param>
internal sealed record ResultErrors(double[] Values, int[] Unsteady)
{
    private const int NamesShown = 3;

    public double? this[int result] => double.IsFinite(Values[result]) ? Values[result] : null;

    /// <summary><paramref name="nameOf"/> gives null for a result that is too minor to warn of.</summary>
    public IEnumerable<string> Warnings(Func<int, string?> nameOf)
    {
        string[] names = [.. Unsteady.Select(nameOf).OfType<string>().Distinct()];
        if (names.Length == 0)
            yield break;
        yield return "Derivatives over two widths disagree, so the intervals of "
            + $"{Text.List(names, NamesShown)} are rough. "
            + "Finer grids or more simulated people may steady them.";
    }
}

/// <summary>Carries the covariance of estimates to results that are computed from them, to first order.</summary>
internal sealed class DeltaMethod(Model model, ParameterSet parameters, ParameterCovariance covariance, RunOptions run)
{
    /// <summary>An error below this fraction of its result is rounding, or too small to matter.</summary>
    private const double NegligibleError = 1e-6;

    private readonly DerivativeSteps steps = new(model);

    /// <param name="groups">Only the parameters of these change the results.</param>
    /// <param name="values">The results at the estimate.</param>
    /// <param name="compute">The results at other parameters, given the path of the one that was moved.</param>
    /// <param name="task">What to call the work.</param>
    public ResultErrors ErrorsOf(
        IEnumerable<string> groups,
        double[] values,
        Func<ParameterSet, string, double[]> compute,
        string task
    )
    {
        bool Matters(int k) =>
            covariance[k, k] > 0
            && model.AffectsOutcomes(covariance.Paths[k])
            && groups.Any(group => model.Affects(covariance.Paths[k], group));
        int[] used = [.. Enumerable.Range(0, covariance.Paths.Count).Where(Matters)];
        if (used.Length == 0)
            return new([.. values.Select(_ => double.NaN)], []);

        double[]? TryCompute(Move move)
        {
            string path = covariance.Paths[used[move.Axis]];
            try
            {
                return compute(Moved(path, move.Distance), path);
            }
            catch (Exception error) when (error is InputException or SolveException)
            {
                return null;
            }
        }

        var differences = new FiniteDifferences([.. used.Select(AxisOf)], Stencil.Central, steps.IsSmooth);
        var slopes = differences.Of(values, moves => run.Map(moves.Count, i => TryCompute(moves[i]), task));
        var spread = Matrix<double>.Build.Dense(used.Length, used.Length, (i, j) => covariance[used[i], used[j]]);
        double[] errors = Errors(slopes.Best, spread);
        double[] narrow = Errors(slopes.Narrow, spread);

        bool IsUnsteady(int i) =>
            errors[i] > NegligibleError * Math.Abs(values[i]) && Slopes.Disagree(narrow[i], errors[i]);
        return new(errors, [.. Enumerable.Range(0, values.Length).Where(IsUnsteady)]);
    }

    private static double[] Errors(Matrix<double> slopes, Matrix<double> spread)
    {
        var variances = DenseAlgebra.Best.Multiply(slopes, spread).PointwiseMultiply(slopes).RowSums();
        return [.. variances.Select(variance => Math.Sqrt(Math.Max(0, variance)))];
    }

    private Axis AxisOf(int k)
    {
        // Steps stay just inside the domain, whose ends may be excluded.
        const double UsableRoom = 0.99;
        var parameter = parameters[parameters.IndexOf(covariance.Paths[k])];
        double step = steps.ForResult(parameter, Math.Sqrt(covariance[k, k]));
        double roomBelow = parameter.Value - parameter.Domain.Lower;
        double roomAbove = parameter.ShareOf is null
            ? parameter.Domain.Upper - parameter.Value
            : double.PositiveInfinity;
        return new(step, UsableRoom * roomBelow, UsableRoom * roomAbove);
    }

    /// <summary>
    /// A share is moved and its set rescaled. The covariance keeps the sum fixed, so the rescaling cancels in it.
    /// </summary>
    private ParameterSet Moved(string path, double distance)
    {
        int index = parameters.IndexOf(path);
        double[] values = parameters.CopyValues();
        values[index] += distance;
        foreach (int share in parameters.ShareSets.FirstOrDefault(set => set.Contains(index)) ?? [])
            values[share] /= 1 + distance;
        return parameters.WithValues(values);
    }
}
