namespace Emax.Models.JobSearch;

/// <summary>A group's types, added up by their shares.</summary>
internal sealed class PooledTypes
{
    private readonly string group;
    private readonly JobSearchSettings settings;
    private readonly IReadOnlyList<TalliedType> types;

    public PooledTypes(string group, JobSearchSettings settings, IReadOnlyList<TalliedType> types)
    {
        this.group = group;
        this.settings = settings;
        this.types = types;
        Tally = new(settings, settings.ObservedQuarters);
        foreach (var (type, own, _) in types)
        {
            if (!double.IsFinite(own.Wealth(Tally.Periods - 1)))
            {
                throw new SolveException(
                    $"{group}, type {type.Label}: "
                        + $"the distribution of wealth is not a number by quarter {Tally.Periods}."
                );
            }
            Tally.Add(own, type.Share);
        }
    }

    public Tally Tally { get; }

    public MomentSet Moments(QuarterWeights? weights, ReportingErrors errors)
    {
        // Equal samples of unequally common types are worth this many people drawn at random.
        double? people = settings.SimulatedCareers / types.Sum(tallied => tallied.Type.Share * tallied.Type.Share);
        var population = Population.Of(types.Select(tallied => (tallied.Type.Share, tallied)), errors);
        return YearlyMoments.From(group, Tally, settings, people, weights, population);
    }
}
