namespace Emax.Models.Education;

/// <summary>The Markov chain of health (Table B.2).</summary>
internal sealed class HealthChain(ParameterReader other)
{
    private readonly double staysGood = other.Number("good_to_good", 0.1, Domain.Probability);
    private readonly double staysPoor = other.Number("poor_to_poor", 0.1, Domain.Probability);

    public double PoorAfter(Health lastYear) => lastYear == Health.Good ? 1 - staysGood : staysPoor;

    public double Chance(Health lastYear, Health now) =>
        now == Health.Poor ? PoorAfter(lastYear) : 1 - PoorAfter(lastYear);

    /// <summary>Everyone is well at the first age.</summary>
    public double PoorShareAt(int age)
    {
        double share = 0;
        for (int reached = LifeCourse.FirstAge; reached < age; reached++)
            share = double.Lerp(PoorAfter(Health.Good), PoorAfter(Health.Poor), share);
        return share;
    }
}
