using MathNet.Numerics.Distributions;

namespace Emax.Models.JobSearch;

/// <summary>The wages of the employed as a survey reports them, from histograms of their true logs.</summary>
internal sealed class ReportedWages(Histogram[] parts, ReportingErrors errors) : Distribution(parts)
{
    /// <summary>Errors beyond this many standard deviations are rarer than rounding.</summary>
    private const double WidestError = 8;

    /// <summary>The variance of log wages times their mass. A cell's wages count at its middle.</summary>
    public double SquaredDeviations()
    {
        double mean = SumOf(logWage => logWage) / Total;
        return SumOf(logWage => (logWage - mean) * (logWage - mean)) + Total * errors.WageErrorVariance;
    }

    protected override double ToScale(double amount) => amount > 0 ? Math.Log(amount) : double.NegativeInfinity;

    protected override double FromScale(double value) => Math.Exp(value);

    protected override (double Low, double High) Range()
    {
        double margin = 1 + WidestError * errors.WageErrorSd;
        return (Parts.Min(part => part.Lowest) - margin, Parts.Max(part => part.Highest) + margin);
    }

    protected override double MassAtOrBelow(double value)
    {
        double inError = errors.HasWageErrors ? errors.WageErrorShare : 0;
        double mass = 0;
        foreach (var part in Parts)
        {
            mass += (1 - inError) * part.MassAtOrBelow(value);
            if (inError > 0)
                mass += inError * BlurredMassAtOrBelow(part, value);
        }
        return mass;
    }

    /// <summary>The integral of the normal CDF up to a score.</summary>
    private static double IntegralOfCdf(double z) => z * Normal.CDF(0, 1, z) + Normal.PDF(0, 1, z);

    /// <summary>The chance that an error takes a wage to the value or below, averaged exactly over each cell.</summary>
    private double BlurredMassAtOrBelow(Histogram part, double value)
    {
        double sd = errors.WageErrorSd;
        int first = part.CountBelow(value - WidestError * sd);
        double sum = part.SumOfFirst(first);

        // Neighbouring cells share an edge, and so its integral.
        double? atFrom = null;
        for (int i = first; i < part.Count && part[i].From < value + WidestError * sd; i++)
        {
            var (from, to, mass) = part[i];
            if (mass == 0 || from == to)
            {
                sum += mass == 0 ? 0 : mass * Normal.CDF(from, sd, value);
                atFrom = null;
                continue;
            }
            double atTo = IntegralOfCdf((value - to) / sd);
            atFrom ??= IntegralOfCdf((value - from) / sd);
            sum += mass * (atFrom.Value - atTo) * sd / (to - from);
            atFrom = atTo;
        }
        return sum;
    }

    private double SumOf(Func<double, double> ofLogWage)
    {
        double sum = 0;
        foreach (var part in Parts)
        {
            for (int i = 0; i < part.Count; i++)
                sum += part[i].Mass * ofLogWage((part[i].From + part[i].To) / 2);
        }
        return sum;
    }
}
