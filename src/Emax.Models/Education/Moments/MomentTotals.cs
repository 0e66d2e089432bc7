using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.Education;

/// <summary>A cell's moments in full, and with the ages of each band weighted as in some data.</summary>
internal sealed record CellMoments(MomentSet Population, MomentSet Observed);

/// <summary>The sums behind <see cref="CellMoments"/>. Without factors by age, the two sets are the same.</summary>
internal sealed class MomentTotals(EducationMoments moments, double[][]? factorsByAge)
{
    private readonly Sums whole = new(moments.Ratios);
    private readonly Sums timed = new(moments.Ratios);

    public void Observe(LifeYear[] life)
    {
        moments.Observe(whole, life);
        if (factorsByAge is not null)
            moments.Observe(timed, life, factorsByAge);
    }

    /// <summary>Adds all people of one sex and age, given each series' mean and the mass that it is over.</summary>
    public void Observe(Sex sex, int age, Func<MomentSeries, (double Mean, double Mass)> meanOf)
    {
        timed.Factors = factorsByAge?[age];
        foreach (var (variable, series) in moments.At(sex, age))
        {
            var (mean, mass) = meanOf(series);
            whole.Average(variable, mean, mass);
            timed.Average(variable, mean, mass);
        }
    }

    public void Add(MomentTotals other)
    {
        whole.Add(other.whole);
        timed.Add(other.timed);
    }

    /// <summary><paramref name="countPerWeight"/> is null unless the weights count simulated people.</summary>
    public CellMoments ToMoments(MomentSet? data, double? countPerWeight)
    {
        var population = new MomentSet(moments.Ratios.ModelMoments(whole, countPerWeight));
        if (factorsByAge is null)
            return new(population, population);

        Moment WithTiming(Moment moment) => moment with { Timing = data?.Find(moment.Key)?.Timing };
        return new(population, new MomentSet(moments.Ratios.ModelMoments(timed, countPerWeight).Select(WithTiming)));
    }
}
