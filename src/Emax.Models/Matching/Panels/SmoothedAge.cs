namespace Emax.Models.Matching;

/// <summary>
/// A group's moments at <paramref name="t"/> years past the first age, from the counts of nearby ages under a Gaussian
/// kernel. Flows and shares pool the counts, which keeps them valid. Wages take a local line, which does not flatten
/// the ends.
/// </summary>
internal sealed class SmoothedAge(ProfileSettings settings, AgeTally tally, int t)
{
    public IEnumerable<Moment> Moments()
    {
        var keys = new AgeKeys(tally.Group, settings.FirstAge + t);
        yield return MomentOf(keys.Mean("wage"), Wage());
        foreach (var (name, rate) in AnnualRates()?.ByName() ?? [])
            yield return MomentOf(keys.Mean(name), rate);
        foreach (var (state, letter) in LaborStatuses.Letters.Index())
            yield return MomentOf(keys.Share(letter), Share(state));
    }

    /// <summary>A mean over nobody is missing.</summary>
    private static Moment MomentOf(MomentKey key, double value) => new(key, double.IsFinite(value) ? value : null);

    private static double SumOverStates(Func<int, double> count) => Enumerable.Range(0, LaborStatuses.Count).Sum(count);

    /// <summary>
    /// Local linear regression: the intercept of a weighted least-squares line of the wage in the distance from this
    /// age.
    /// </summary>
    private double Wage()
    {
        double Paid(int power) => Pooled(age => tally.Paid[age], power);
        double Earners(int power) => Pooled(age => tally.Earners[age], power);

        bool hasSlope = settings.Bandwidth > 0 && Earners(2) > 0;
        double tilt = hasSlope ? Earners(1) / Earners(2) : 0;
        return (Paid(0) - tilt * Paid(1)) / (Earners(0) - tilt * Earners(1));
    }

    /// <summary>Null at the last age, where the model has no moves.</summary>
    private ExitRates? AnnualRates()
    {
        if (t == settings.Ages - 1)
            return null;
        var rates = new ExitRates(
            Eu: Rate(LaborStatus.Employed, LaborStatus.Unemployed),
            En: Rate(LaborStatus.Employed, LaborStatus.Nonparticipant),
            Ue: Rate(LaborStatus.Unemployed, LaborStatus.Employed),
            Un: Rate(LaborStatus.Unemployed, LaborStatus.Nonparticipant),
            Ne: Rate(LaborStatus.Nonparticipant, LaborStatus.Employed),
            Nu: Rate(LaborStatus.Nonparticipant, LaborStatus.Unemployed)
        );
        if (rates.ByName().All(exit => double.IsFinite(exit.Rate)))
            return rates.Annual(settings.IsMonthly);
        // Nobody was seen to move on from some state. The other states' yearly rates stand, but monthly ones need all
        // six.
        return settings.IsMonthly ? null : rates;
    }

    private double Rate(LaborStatus from, LaborStatus to)
    {
        double MovesTo(int state) => Pooled(age => tally.Moves[age, (int)from, state]);

        return MovesTo((int)to) / SumOverStates(MovesTo);
    }

    private double Share(int state) => PeopleIn(state) / SumOverStates(PeopleIn);

    private double PeopleIn(int state) => Pooled(age => tally.People[age, state]);

    /// <summary>The kernel-weighted sum over ages of a count, times a power of the distance from this age.</summary>
    private double Pooled(Func<int, double> countAt, int power = 0)
    {
        if (settings.Bandwidth == 0)
            return countAt(t);
        double sum = 0;
        for (int age = 0; age < settings.Ages; age++)
        {
            int distance = age - t;
            double weight = Math.Exp(-0.5 * Math.Pow(distance / settings.Bandwidth, 2));
            sum += weight * Math.Pow(distance, power) * countAt(age);
        }
        return sum;
    }
}
