using System.Runtime.InteropServices;

namespace Emax.Models.Education;

/// <summary>One group's people, each with the years in which they are seen.</summary>
internal sealed record GroupLives(string Group, int LastAge, IReadOnlyList<LifeYear[]> Lives);

/// <summary>
/// Adds person-years to one group's <see cref="MomentDefinitions"/>. Simulated lives and a user's panel both report
/// here.
/// </summary>
internal sealed class EducationMoments
{
    private readonly int lastAge;

    /// <summary>The moments to which a year may add; null if there are none.</summary>
    private readonly List<(int Variable, MomentSeries Series)>?[,] bySexAndAge;

    public EducationMoments(string group, int lastAge)
    {
        this.lastAge = lastAge;
        Ratios = new(group);
        bySexAndAge = new List<(int, MomentSeries)>?[States.Sexes.Length, lastAge + 1];
        foreach (var series in MomentDefinitions.All)
        {
            foreach (var band in series.Bands.Where(band => band.Last <= lastAge))
                Declare(series, band);
        }
    }

    public ClusteredRatios Ratios { get; }

    /// <summary>The lives' moments with their timing; with <paramref name="like"/>, only those that it has.</summary>
    public static Targets ToTargets(IEnumerable<GroupLives> groups, RunOptions run, MomentSet? like = null) =>
        PanelGroup.Collect([.. groups.Select(group => ToPanelGroup(group, like))], run);

    /// <summary>By age, each variable's weight under the timings of some data; null if they are all even.</summary>
    public double[][]? FactorsUnder(MomentSet? data)
    {
        var timings = Ratios.VariableKeys.Select(key => (FirstAge: key.Period, data?.Find(key)?.Timing)).ToList();
        if (timings.All(variable => variable.Timing is null || variable.Timing.IsEven))
            return null;

        var weights = timings.ConvertAll(variable => (variable.FirstAge, ByAge: variable.Timing?.Weights()));
        double[] FactorsAt(int age) =>
            [.. weights.Select(variable => variable.ByAge?.ElementAtOrDefault(age - variable.FirstAge) ?? 1)];
        return [.. Enumerable.Range(0, lastAge + 1).Select(FactorsAt)];
    }

    /// <summary>The moments to which people of one sex and age add.</summary>
    public IEnumerable<(int Variable, MomentSeries Series)> At(Sex sex, int age) => bySexAndAge[(int)sex, age] ?? [];

    public void Observe(ClusteredRatios.Sums sums, ReadOnlySpan<LifeYear> life, double[][]? factorsByAge = null)
    {
        foreach (var year in life)
        {
            var moments = year.Age <= lastAge ? bySexAndAge[(int)year.Sex, year.Age] : null;
            if (moments is null)
                continue;
            sums.Factors = factorsByAge?[year.Age];
            foreach (var (variable, series) in CollectionsMarshal.AsSpan(moments))
            {
                double value = series.Value(year);
                if (!double.IsNaN(value))
                    sums.Average(variable, value, year.Weight);
            }
        }
    }

    private static PanelGroup ToPanelGroup(GroupLives group, MomentSet? like)
    {
        var moments = new EducationMoments(group.Group, group.LastAge);
        var lives = group.Lives;
        return new(moments.Ratios, lives.Count, (person, sums) => moments.Observe(sums, lives[person]))
        {
            Like = like,
            TimingAmong = people => new LifeTiming(people.Select(person => lives[person]), group.LastAge).Of,
        };
    }

    private void Declare(MomentSeries series, AgeBand band)
    {
        int variable = Ratios.Mean(series.Variable, band.First, series.Cell);
        for (int age = band.First; age <= band.Last; age++)
        {
            ref var moments = ref bySexAndAge[(int)series.Sex, age];
            moments ??= [];
            moments.Add((variable, series));
        }
    }
}
