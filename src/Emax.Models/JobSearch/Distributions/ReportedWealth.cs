namespace Emax.Models.JobSearch;

/// <summary>Wealth as a survey reports it, in which small holdings and small debts are often given as 0.</summary>
internal sealed class ReportedWealth : Distribution
{
    private readonly double small;

    /// <summary>By part and edge, the mass before it that is reported as 0.</summary>
    private readonly double[][] zerosBefore;

    private readonly double zeros;

    public ReportedWealth(Histogram[] parts, ReportingErrors errors)
        : base(parts)
    {
        small = errors.SmallWealth;
        zerosBefore = small > 0 ? Array.ConvertAll(parts, CumulativeZeros) : [];
        zeros = zerosBefore.Sum(before => before[^1]);
    }

    public override double? Quantile(double share)
    {
        double upToZero = MassAtOrBelow(0);
        bool isAmongZeros = upToZero - zeros < share * Total && share * Total <= upToZero;
        return isAmongZeros ? 0 : base.Quantile(share);
    }

    /// <summary>The sum of the holdings that are reported as 0.</summary>
    public double Unreported()
    {
        double Antiderivative(double wealth) => -small * (Math.Abs(wealth) + small) * ChanceOfZero(wealth);

        double sum = 0;
        foreach (var part in small > 0 ? Parts : [])
        {
            for (int i = 0; i < part.Count; i++)
            {
                var (from, to, mass) = part[i];
                bool isAtom = from == to;
                sum +=
                    mass
                    * (isAtom ? from * ChanceOfZero(from) : (Antiderivative(to) - Antiderivative(from)) / (to - from));
            }
        }
        return sum;
    }

    protected override (double Low, double High) Range() =>
        (Math.Min(0, Parts.Min(part => part.Lowest)) - 1, Parts.Max(part => part.Highest));

    protected override double MassAtOrBelow(double value)
    {
        double mass = value >= 0 ? zeros : 0;
        for (int k = 0; k < Parts.Length; k++)
            mass += Parts[k].MassAtOrBelow(value) - (small > 0 ? ZerosAtOrBelow(k, value) : 0);
        return mass;
    }

    private double ChanceOfZero(double wealth) => ReportingErrors.ChanceOfZero(wealth, small);

    /// <summary>The integral of <see cref="ChanceOfZero"/> from 0.</summary>
    private double IntegralOfChance(double wealth) => Math.CopySign(small * (1 - ChanceOfZero(wealth)), wealth);

    /// <summary>Of one of a histogram's masses, what lies up to a value within it and is reported as 0.</summary>
    private double ZerosWithin(Histogram part, int i, double upTo)
    {
        var (from, to, mass) = part[i];
        if (from == to)
            return mass * ChanceOfZero(from);
        return mass * (IntegralOfChance(upTo) - IntegralOfChance(from)) / (to - from);
    }

    private double[] CumulativeZeros(Histogram part)
    {
        var before = new double[part.Count + 1];
        for (int i = 0; i < part.Count; i++)
            before[i + 1] = before[i] + ZerosWithin(part, i, part[i].To);
        return before;
    }

    private double ZerosAtOrBelow(int k, double value)
    {
        var part = Parts[k];
        int whole = part.CountBelow(value);
        bool cutsNext = whole < part.Count && value > part[whole].From;
        return zerosBefore[k][whole] + (cutsNext ? ZerosWithin(part, whole, value) : 0);
    }
}
