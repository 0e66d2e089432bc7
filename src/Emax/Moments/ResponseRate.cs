namespace Emax;

/// <summary>By time, the weighted share of those at risk in whom a variable is observed.</summary>
internal sealed class ResponseRate(int times)
{
    private readonly double[] atRisk = new double[times];
    private readonly double[] observed = new double[times];

    /// <summary>The rate over all times, which stands in at a time when nobody is at risk.</summary>
    public double Overall => RateAmong(atRisk.Sum());

    /// <summary>The rate over the times at which anyone is observed.</summary>
    public double WhenAsked => RateAmong(atRisk.Where((_, time) => observed[time] > 0).Sum());

    public void Add(int time, bool isObserved, double weight)
    {
        atRisk[time] += weight;
        if (isObserved)
            observed[time] += weight;
    }

    public double At(int time) => Measured(time) ?? Overall;

    /// <summary>Null if nobody is at risk then.</summary>
    public double? Measured(int time) => atRisk[time] > 0 ? observed[time] / atRisk[time] : null;

    private double RateAmong(double totalAtRisk) => totalAtRisk > 0 ? observed.Sum() / totalAtRisk : 1;
}
