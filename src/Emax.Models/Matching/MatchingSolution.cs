namespace Emax.Models.Matching;

/// <summary>A solved group, with its distribution of workers and its means by age and by experience.</summary>
internal sealed class MatchingSolution : Solution
{
    /// <summary>The outcomes that are moments under their own names.</summary>
    private static readonly string[] MeanMoments =
    [
        "wage",
        "theta_u",
        "theta_n",
        "pi_ue",
        "pi_ne",
        "human_capital",
        "pi_un",
        "pi_nu",
    ];

    /// <summary>By <see cref="LaborStatus"/>, the outcomes that are the cells of the moment "share".</summary>
    private static readonly string[] ShareMoments = ["employment", "unemployment", "nonparticipation"];

    private static readonly string[] ByExperienceNames =
    [
        .. OutcomeMeans.Headlines.Select(name => $"{name}_by_experience"),
    ];

    private readonly OutcomeMeans means;

    public MatchingSolution(string name, Economy economy, Workforce group)
    {
        Name = name;
        Economy = economy;
        Group = group;
        Cells = BackwardPass.Solve(economy, group);
        Masses = ForwardPass.Run(group, Cells);
        means = new(name, Cells, Masses);
    }

    public string Name { get; }

    public Economy Economy { get; }

    public Workforce Group { get; }

    /// <summary>By years since the first age (t), and by experience (e).</summary>
    public Bargain[][] Cells { get; }

    /// <summary>Laid out as <see cref="Cells"/>.</summary>
    public Masses[][] Masses { get; }

    /// <summary>The number of ages, which is also that of the levels of experience.</summary>
    public int Ages => Cells.Length;

    public override IReadOnlyList<string> Warnings => OverflowWarning() is { } warning ? [warning] : [];

    /// <summary>What a calibration under other settings must match.</summary>
    public Profile Profile =>
        new(
            Name,
            Group.FirstAge,
            Wages: AgeProfile("wage", Ages),
            FindingU: AgeProfile("pi_ue", Ages - 1),
            FindingN: AgeProfile("pi_ne", Ages - 1),
            Group.Flows,
            Group.InitialShares
        );

    public double? AtAge(string outcome, int t) => means.AtAge(OutcomeMeans.PositionOf(outcome), t);

    public double? AtExperience(string outcome, int e) => means.AtExperience(OutcomeMeans.PositionOf(outcome), e);

    /// <summary>
    /// The life-cycle mean: the plain mean over the ages, or the levels of experience, that have a value.
    /// </summary>
    public double? Mean(string outcome)
    {
        var years = Enumerable.Range(0, Ages);
        return Economy.Weighting == Averaging.Age
            ? years.Average(t => AtAge(outcome, t))
            : years.Average(e => AtExperience(outcome, e));
    }

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        foreach (var (position, outcome) in OutcomeMeans.Headlines.Index())
        {
            yield return new(new(outcome, 0), Mean(outcome));
            for (int e = 0; e < Ages; e++)
                yield return new(new(ByExperienceNames[position], e), means.AtExperience(position, e));
            if (!byType)
                continue;
            for (int t = 0; t < Ages; t++)
                yield return new(new($"{outcome}_by_age", Group.FirstAge + t), means.AtAge(position, t));
        }
    }

    private protected override MomentSet MakeMoments() => new(Enumerable.Range(0, Ages).SelectMany(MomentsAt));

    private IEnumerable<Moment> MomentsAt(int t)
    {
        var keys = new AgeKeys(Name, Group.FirstAge + t);
        foreach (string outcome in MeanMoments)
            yield return new(keys.Mean(outcome), AtAge(outcome, t));

        Flows? flows = t < Group.Last ? Group.Flows[t] : null;
        yield return new(keys.Mean("pi_eu"), flows?.Eu);
        yield return new(keys.Mean("pi_en"), flows?.En);

        for (int state = 0; state < LaborStatuses.Count; state++)
            yield return new(keys.Share(LaborStatuses.Letters[state]), AtAge(ShareMoments[state], t))
            {
                IsShare = true,
            };
    }

    private double[] AgeProfile(string outcome, int ages) =>
        [.. Enumerable.Range(0, ages).Select(t => AtAge(outcome, t) ?? double.NaN)];

    private string? OverflowWarning()
    {
        if (Economy.Overflow == Overflow.HireFirst)
            return null;
        double largest = Cells.SelectMany(age => age).Max(cell => Math.Max(cell.OfU.Leaving, cell.OfN.Leaving));
        if (largest > 1)
        {
            return $"{Name}: the chances of leaving a state sum to as much as {Text.Number(largest, "F3")}, "
                + "so some masses can be negative. settings.overflow = \"hire-first\" keeps them valid.";
        }
        return null;
    }
}
