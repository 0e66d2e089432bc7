using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Emax.Models;

/// <summary>The standard normal in logs, which stays exact where a truncation leaves almost no mass.</summary>
internal static class NormalTail
{
    private const double FarTail = -30;

    public static double LogCdf(double z)
    {
        if (z > FarTail)
            return Math.Log(0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2));
        double s = 1 / (z * z);
        return -0.5 * z * z
            - Math.Log(-z)
            - Constants.LogSqrt2Pi
            + Math.Log(1 - s * (1 - 3 * s * (1 - 5 * s * (1 - 7 * s))));
    }

    /// <summary>The log of the probability between two points.</summary>
    public static double LogMass(double from, double to)
    {
        if (from > 0)
            (from, to) = (-to, -from);
        double upper = LogCdf(to);
        return double.IsNegativeInfinity(upper)
            ? upper
            : upper + Math.Log(Math.Max(0, 1 - Math.Exp(LogCdf(from) - upper)));
    }

    /// <summary>The quantile of a standard normal truncated above at <paramref name="top"/>.</summary>
    public static double QuantileBelow(double top, double probability)
    {
        double target = Math.Log(probability) + LogCdf(top);
        if (top > FarTail)
            return Math.Min(top, Normal.InvCDF(0, 1, Math.Exp(target)));
        // Newton's method: out here the slope of the log CDF is nearly -z.
        double z = top;
        for (int step = 0; step < 8; step++)
            z += (LogCdf(z) - target) / z;
        return z;
    }
}
