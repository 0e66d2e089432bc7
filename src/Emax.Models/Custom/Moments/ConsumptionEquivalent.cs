namespace Emax.Models.Custom;

/// <summary>One type in the baseline.</summary>
/// <param name="Stake">Its <see cref="LifetimeUtility.StakeInConsumption"/>, times its share of the people.</param>
/// <param name="RiskAversion">Its own.</param>
internal sealed record Consumer(double Stake, double RiskAversion);

/// <summary>The share more of all consumption in the baseline, at unchanged choices, that is worth a change.</summary>
internal static class ConsumptionEquivalent
{
    private const double WidestLog = 10;
    private const int Halvings = 80;

    /// <summary>Null if no share would do.</summary>
    public static double? Of(double gain, Consumer[] types)
    {
        double Excess(double log) =>
            types.Sum(type => type.Stake * Utility.GrowthOver(1 - type.RiskAversion, log)) - gain;
        double atZero = Excess(0);
        if (atZero == 0)
            return 0;

        double end = atZero < 0 ? WidestLog : -WidestLog;
        if (!(Excess(end) * atZero < 0))
            return null;

        double near = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (near + end) / 2;
            (near, end) = Math.Sign(Excess(middle)) == Math.Sign(atZero) ? (middle, end) : (near, middle);
        }
        return Utility.GrowthOver(1, near);
    }
}
