namespace Emax.Models.Matching;

/// <summary>A solved group, with its distribution of workers and its means by age and by experience.</summary>
internal sealed class MatchingSolution : Solution
{
    /// <summary>The eight outcomes, and then what only moments and figures use.</summary>
    public static readonly string[] Names =
    [
        "wage",
        "employment",
        "unemployment",
        "nonparticipation",
        "theta_u",
        "theta_n",
        "pi_ue",
        "pi_ne",
        "human_capital",
        "pi_un",
        "pi_nu",
    ];
    public static readonly string[] Headlines = Names[..8];

    private static readonly string[] ByExperienceNames = [.. Headlines.Select(name => $"{name}_by_experience")];

    private readonly string name;
    private readonly (double Sum, double Weight)[,] byAge,
        byExperience;

    public MatchingSolution(string name, Economy economy, Workforce group)
    {
        (this.name, Economy, Group, Cells) = (name, economy, group, Bargain.Solve(economy, group));
        Masses = Matching.Masses.Under(group, Cells);
        (byAge, byExperience) = (
            new (double, double)[Names.Length, group.Last + 1],
            new (double, double)[Names.Length, group.Last + 1]
        );
        for (int t = 0; t <= group.Last; t++)
        {
            for (int e = 0; e <= t; e++)
                Add(t, e, Cells[t][e], Masses[t][e]);
        }
    }

    public Economy Economy { get; }

    public Workforce Group { get; }

    public Bargain[][] Cells { get; }

    public Masses[][] Masses { get; }

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            double largest =
                Economy.Overflow == Overflow.HireFirst
                    ? 0
                    : Cells.Max(age =>
                        age.Max(cell =>
                            Math.Max(cell.OfU.Finding + cell.OfU.Switching, cell.OfN.Finding + cell.OfN.Switching)
                        )
                    );
            return largest > 1
                ?
                [
                    $"{name}: the chances of leaving a state sum to as much as {Text.Number(largest, "F3")}, so some masses can be negative. settings.overflow = \"hire-first\" keeps them valid.",
                ]
                : [];
        }
    }

    /// <summary>What a calibration under other settings must match.</summary>
    public Profile Profile =>
        new(
            name,
            Group.FirstAge,
            Path("wage", Group.Last + 1),
            Path("pi_ue", Group.Last),
            Path("pi_ne", Group.Last),
            Group.Flows,
            Group.InitialShares
        );

    public double? AtAge(string outcome, int t) => Ratio(byAge, Array.IndexOf(Names, outcome), t);

    public double? AtExperience(string outcome, int e) => Ratio(byExperience, Array.IndexOf(Names, outcome), e);

    public double? Mean(string outcome) =>
        Enumerable
            .Range(0, Group.Last + 1)
            .Average(i => Economy.Weighting == Averaging.Age ? AtAge(outcome, i) : AtExperience(outcome, i));

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        foreach (var (o, outcome) in Headlines.Index())
        {
            yield return new(new(outcome, 0), Mean(outcome));
            for (int e = 0; e <= Group.Last; e++)
                yield return new(new(ByExperienceNames[o], e), Ratio(byExperience, o, e));
            for (int t = 0; byType && t <= Group.Last; t++)
                yield return new(new($"{outcome}_by_age", Group.FirstAge + t), Ratio(byAge, o, t));
        }
    }

    private protected override MomentSet MakeMoments() =>
        new(
            Enumerable
                .Range(0, Group.Last + 1)
                .SelectMany(t =>
                {
                    Moment Of(string variable, double? value, string cell = "mean") =>
                        new(new(name, variable, Group.FirstAge + t, cell), value) { IsShare = cell != "mean" };
                    Flows? flows = t < Group.Last ? Group.Flows[t] : null;
                    return (Moment[])
                        [
                            .. Names.Take(1).Concat(Names[4..]).Select(outcome => Of(outcome, AtAge(outcome, t))),
                            Of("pi_eu", flows?.Eu),
                            Of("pi_en", flows?.En),
                            .. Workforce.States.Select((state, s) => Of("share", Ratio(byAge, 1 + s, t), state)),
                        ];
                })
        );

    private double? Ratio((double Sum, double Weight)[,] sums, int outcome, int at) =>
        sums[outcome, at] is var (sum, weight) && weight == 0 ? null
        : double.IsFinite(sum / weight) ? sum / weight
        : throw new SolveException(
            $"{name}: {Names[outcome]} is not a finite number. Look for an extreme return to experience or matching efficiency."
        );

    private double[] Path(string outcome, int count) =>
        [.. Enumerable.Range(0, count).Select(t => AtAge(outcome, t) ?? double.NaN)];

    /// <summary>Nobody is hired at the last age, so its searchers have no weight.</summary>
    private void Add(int t, int e, Bargain cell, Masses mass)
    {
        var (u, n) = t < Group.Last ? (mass.U, mass.N) : (0, 0);
        ReadOnlySpan<(double Sum, double Weight)> terms =
        [
            (mass.FromU * cell.FromU.Wage + mass.FromN * cell.FromN.Wage, mass.Employed),
            (mass.Employed, mass.All),
            (mass.U, mass.All),
            (mass.N, mass.All),
            (u * cell.OfU.Tightness, u),
            (n * cell.OfN.Tightness, n),
            (u * cell.OfU.Finding, u),
            (n * cell.OfN.Finding, n),
            (mass.Employed * cell.Capital, mass.Employed),
            (u * cell.OfU.Switching, u),
            (n * cell.OfN.Switching, n),
        ];
        for (int o = 0; o < terms.Length; o++)
        {
            byAge[o, t] = (byAge[o, t].Sum + terms[o].Sum, byAge[o, t].Weight + terms[o].Weight);
            byExperience[o, e] = (byExperience[o, e].Sum + terms[o].Sum, byExperience[o, e].Weight + terms[o].Weight);
        }
    }
}
