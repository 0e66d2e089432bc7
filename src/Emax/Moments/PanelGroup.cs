namespace Emax;

/// <summary>One group's people, real or simulated, ready to be made into moments.</summary>
/// <param name="Ratios">The moments declared for them.</param>
/// <param name="People">Their number.</param>
/// <param name="ObserveAmong">Given the people of a sample, the function that reports what is seen of one.</param>
internal sealed record PanelGroup(
    ClusteredRatios Ratios,
    int People,
    Func<int[], Action<int, ClusteredRatios.Sums>> ObserveAmong
)
{
    /// <summary>For a way of observing that does not depend on the rest of the sample.</summary>
    public PanelGroup(ClusteredRatios ratios, int people, Action<int, ClusteredRatios.Sums> observe)
        : this(ratios, people, _ => observe) { }

    /// <summary>Finds each moment's timing among some of the people, who may be listed more than once.</summary>
    public Func<int[], Func<MomentKey, Timing?>> TimingAmong { get; init; } = _ => _ => null;

    public Func<MomentKey, double?> UpperEdgeOf { get; init; } = _ => null;

    /// <summary>The moments that the panel cannot show rightly.</summary>
    public Func<MomentKey, bool> LeavesOut { get; init; } = _ => false;

    /// <summary>The data whose moments alone are wanted, if it has any of this group.</summary>
    public MomentSet? Like { get; init; }

    /// <summary>
    /// Targets from several groups, which are independent samples and can be drawn again with replacement.
    /// </summary>
    /// <param name="groups">The groups.</param>
    /// <param name="run">The processors to use.</param>
    /// <param name="startOf">
    /// The first states of the listed people of each group, for a model that starts from them.
    /// </param>
    public static Targets Collect(
        IReadOnlyList<PanelGroup> groups,
        RunOptions run,
        Func<int[][], ObservedStart>? startOf = null
    )
    {
        int[][] everyone = [.. groups.Select(group => Enumerable.Range(0, group.People).ToArray())];
        return Collect(groups, everyone, run, startOf);
    }

    /// <summary>The targets of a sample, which lists the <paramref name="members"/> of each group.</summary>
    private static Targets Collect(
        IReadOnlyList<PanelGroup> groups,
        int[][] members,
        RunOptions run,
        Func<int[][], ObservedStart>? startOf
    )
    {
        Targets[] parts = [.. groups.Zip(members, (group, people) => group.Measure(people, run)).OfType<Targets>()];
        if (parts.Length == 0)
        {
            throw new InputException(
                "The panel gives no moments: no observation falls within the periods that the model reports."
            );
        }

        Targets Resample(KeyedRandom random)
        {
            int[][] drawn = [.. groups.Select(group => group.Resampled(random))];
            return Collect(groups, drawn, run.Inner, startOf);
        }
        return Targets.Join(parts) with
        {
            Starts = startOf is null ? [] : [startOf(members)],
            ResamplePeople = Resample,
        };
    }

    private int[] Resampled(KeyedRandom random) => random.For(Ratios.Group).Resample(People);

    private Targets? Measure(int[] people, RunOptions run)
    {
        bool restricted = Like?.Any(moment => moment.Key.Group == Ratios.Group) == true;
        bool Wanted(MomentKey key) => !LeavesOut(key) && (!restricted || Like!.Find(key)?.Value is not null);
        var observe = ObserveAmong(people);
        var (moments, covariance) = Ratios.Measure(people, observe, Wanted, run);
        if (moments.Length == 0)
            return null;
        var timingOf = TimingAmong(people);
        Moment Described(Moment moment) =>
            moment with
            {
                Timing = timingOf(moment.Key),
                UpperEdge = UpperEdgeOf(moment.Key),
            };
        return new(new MomentSet(moments.Select(Described)))
        {
            Covariance = new([.. moments.Select(moment => moment.Key)], covariance.ToArray()),
        };
    }
}
