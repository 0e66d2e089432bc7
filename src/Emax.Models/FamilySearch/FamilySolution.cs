namespace Emax.Models.FamilySearch;

/// <summary>A type with its rules, and its sums over the months of the starting couples.</summary>
internal sealed record SolvedCouples(CoupleType Type, CoupleRules Rules, ClusteredRatios.Sums Sums);

/// <summary>A solved group of the family-search model.</summary>
internal sealed class FamilySolution(
    string group,
    CoupleSolver solver,
    CoupleMoments layout,
    StartingCouple[] start,
    int? copies,
    SolvedCouples[] types
) : Solution(Pool(copies, layout, start, types))
{
    /// <summary>Each outcome and the moment that it is.</summary>
    public static readonly (string Name, string Variable, string Cell)[] Named =
    [
        ("nonemployment_husband", "nonemployment_husband", "employed"),
        ("nonemployment_wife", "nonemployment_wife", "employed"),
        ("wage_husband", "wage_husband", "employed"),
        ("wage_wife", "wage_wife", "employed"),
        ("wealth_ee", "wealth", "ee"),
        .. CoupleMoments.Statuses.Select(status => ($"share_{status}", "status", status)),
        .. from flow in (string[])["job_finding", "separation", "job_to_job"]
        from spouse in CoupleMoments.Spouses
        select ($"{flow}_{spouse}", $"{flow}_{spouse}", "any"),
    ];

    public CoupleSolver Solver => solver;

    public StartingCouple[] Start => start;

    public SolvedCouples[] Types => types;

    public CoupleMoments Layout => layout;

    /// <summary>
    /// Where the moments follow some data's timing, gives the same solution with every month counted alike.
    /// </summary>
    public Func<FamilySolution, Solution>? Untimed { get; init; }

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            var (settings, grid) = (solver.Settings, types[0].Rules.Problem.Wealth);
            int clamped =
                grid.Length == 1 ? 0 : start.Count(couple => couple.Wealth < grid[0] || couple.Wealth > grid[^1]);
            bool Outside(double wage) => wage > 0 && (wage < settings.WageMin || wage > settings.WageMax);
            int snapped = start.Count(couple => Outside(couple.HisWage) || Outside(couple.HerWage));
            string?[] warnings =
            [
                solver.Engine.Notice,
                clamped == 0
                    ? null
                    : $"{group}: {Text.Number(clamped, "N0")} of {Text.Count(start.Length, "starting couple")} had wealth outside the grid "
                        + $"({Text.Number(grid[0], "N0")} to {Text.Number(grid[^1], "N0")}), and were clamped to it.",
                snapped == 0
                    ? null
                    : $"{group}: {Text.Number(snapped, "N0")} of {Text.Count(start.Length, "starting couple")} had a wage outside the grid "
                        + $"({Text.Number(settings.WageMin, "N0")} to {Text.Number(settings.WageMax, "N0")}), and were given its nearest cell.",
            ];
            return [.. warnings.OfType<string>()];
        }
    }

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        if (Untimed is not null)
            return Untimed(this).Outcomes(byType);
        double[] welfare =
            solver.Settings.Mode == FamilyMode.Converged ? Array.ConvertAll(types, type => Welfare(type.Rules)) : [];
        string unit = $"{types[0].Rules.Household.RiskAversion}";
        IEnumerable<Outcome> Of(string label, MomentSet moments, double value) =>
            Named
                .Select(outcome => new Outcome(
                    new(outcome.Name, 0, label),
                    moments.Find(new(group, outcome.Variable, 0, outcome.Cell))!.Value
                ))
                .Concat(welfare.Take(1).Select(_ => new Outcome(new("welfare", 0, label), value) { Unit = unit }));
        return Of(OutcomeKey.AllTypes, Moments, welfare.Zip(types, (value, type) => value * type.Type.Share).Sum())
            .Concat(
                byType
                    ? types.SelectMany(
                        (type, i) => Of(type.Type.Label, layout.Of(type.Sums, null), welfare.ElementAtOrDefault(i))
                    )
                    : []
            );
    }

    private static MomentSet Pool(int? copies, CoupleMoments layout, StartingCouple[] start, SolvedCouples[] types)
    {
        var pooled = new ClusteredRatios.Sums(layout.Ratios);
        foreach (var type in types)
            pooled.Add(type.Sums, type.Type.Share);
        // Types share their draws, so they do not add to the number of independent couples.
        return layout.Of(pooled, copies * start.Length / start.Sum(couple => couple.Weight));
    }

    private double Welfare(CoupleRules rules)
    {
        var wages = solver.Settings.Wages();
        return start.Sum(couple =>
                couple.Weight
                * rules.PaperValue(
                    rules.PositionOf(couple.Wealth),
                    FamilySettings.JobOf(wages, couple.HisWage),
                    FamilySettings.JobOf(wages, couple.HerWage)
                )
            ) / start.Sum(couple => couple.Weight);
    }
}
