using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Emax.Models;

/// <summary>The standard normal in logs, which stays exact where a truncation leaves almost no mass.</summary>
internal static class NormalTail
{
    /// <summary>Not far below this score the CDF itself underflows.</summary>
    private const double FarTail = -30;

    private const int NewtonSteps = 8;

    /// <summary>
    /// In the far tail, by the asymptotic series Φ(z) = φ(z)/|z| × (1 - 1/z² + 3/z⁴ - 15/z⁶ + 105/z⁸ - ...).
    /// </summary>
    public static double LogCdf(double z)
    {
        if (z > FarTail)
            return Math.Log(0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2));
        double logLeadingTerm = -0.5 * z * z - Math.Log(-z) - Constants.LogSqrt2Pi;
        double s = 1 / (z * z);
        double series = 1 - s * (1 - 3 * s * (1 - 5 * s * (1 - 7 * s)));
        return logLeadingTerm + Math.Log(series);
    }

    /// <summary>The log of the probability between two points.</summary>
    public static double LogMass(double from, double to)
    {
        // The mirror image has the same mass, and in the lower tail the CDF keeps its digits.
        if (from > 0)
            (from, to) = (-to, -from);
        double logUpper = LogCdf(to);
        if (double.IsNegativeInfinity(logUpper))
            return logUpper;
        double shareAboveFrom = Math.Max(0, 1 - Math.Exp(LogCdf(from) - logUpper));
        return logUpper + Math.Log(shareAboveFrom);
    }

    /// <summary>The quantile of a standard normal truncated above at <paramref name="top"/>.</summary>
    public static double QuantileBelow(double top, double probability)
    {
        double target = Math.Log(probability) + LogCdf(top);
        if (top > FarTail)
            return Math.Min(top, Normal.InvCDF(0, 1, Math.Exp(target)));
        // Newton's method: out here the slope of the log CDF is nearly -z.
        double z = top;
        for (int step = 0; step < NewtonSteps; step++)
            z += (LogCdf(z) - target) / z;
        return z;
    }
}
