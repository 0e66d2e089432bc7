namespace Emax.Models.FamilySearch;

/// <summary>A solved group of the family-search model.</summary>
internal sealed class FamilySolution(
    string group,
    CoupleSolver solver,
    Cohort cohort,
    TalliedType[] types,
    RunOptions run
) : Solution(cohort.Pool(types)), IHoldsPolicyTable
{
    private static readonly OutcomeKey SurplusKey = new(FamilyOutcome.Surplus, 0);

    /// <summary>By type. They add about a third to a solve, and only experiments ask for them.</summary>
    private readonly Lazy<BudgetBase[]> budgetBases = new(() =>
        run.Map(types.Length, i => DiscountedCouples.BudgetBaseOf(types[i].Rules, cohort, run.Cancellation))
    );

    public CoupleSolver Solver => solver;

    public Cohort Cohort => cohort;

    public TalliedType[] Types => types;

    /// <summary>
    /// Where the moments follow some data's timing, gives the same solution with every month counted alike.
    /// </summary>
    public Func<FamilySolution, Solution>? Untimed { get; init; }

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            var warnings = new List<string>();
            if (solver.Engine.Notice is { } notice)
                warnings.Add(notice);
            WarnOfWealthOutsideGrid(warnings);
            WarnOfWagesOutsideGrid(warnings);
            return warnings;
        }
    }

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        if (Untimed is not null)
            return Untimed(this).Outcomes(byType);

        double[]? welfareByType = WelfareByType();
        double? meanWelfare = welfareByType?.Zip(types, (welfare, tallied) => welfare * tallied.Type.Share).Sum();
        var outcomes = OutcomesOf(OutcomeKey.AllTypes, Moments, meanWelfare);
        if (!byType)
            return outcomes;
        foreach (var (i, tallied) in types.Index())
        {
            var moments = cohort.Layout.Of(tallied.Sums, countPerWeight: null);
            outcomes.AddRange(OutcomesOf(tallied.Type.Label, moments, welfareByType?[i]));
        }
        return outcomes;
    }

    public Table PolicyTable() => CouplePolicyTable.Of(group, types);

    internal override IEnumerable<Outcome> PolicyOutcomes(bool byType)
    {
        var household = types[0].Type.Household;
        yield return new(SurplusKey, MeanSurplusUnder(household));
        if (!byType)
            yield break;
        foreach (var (tallied, budgetBase) in types.Zip(budgetBases.Value))
            yield return new(SurplusKey with { Type = tallied.Type.Label }, budgetBase.SurplusUnder(household));
    }

    internal override double? WithoutResponse(OutcomeKey outcome, Scenario reform) =>
        outcome == SurplusKey ? MeanSurplusUnder(FamilyParameters.TypesOf(reform)[0].Household) : null;

    /// <summary>All types have the same tax rate and transfers, so any household of a scenario will do.</summary>
    private double MeanSurplusUnder(Household household) =>
        types.Zip(budgetBases.Value, (tallied, own) => tallied.Type.Share * own.SurplusUnder(household)).Sum();

    private List<Outcome> OutcomesOf(string type, MomentSet moments, double? welfare)
    {
        var outcomes = new List<Outcome>();
        foreach (var outcome in FamilyOutcome.All)
        {
            var moment = moments.Find(new(group, outcome.Variable, 0, outcome.Cell))!;
            outcomes.Add(new(new(outcome.Name, 0, type), moment.Value));
        }
        if (welfare is not null)
        {
            // Utils under different risk aversions cannot be compared.
            string unit = $"{types[0].Rules.Household.RiskAversion}";
            outcomes.Add(new(new(FamilyOutcome.Welfare, 0, type), welfare) { Unit = unit });
        }
        return outcomes;
    }

    /// <summary>Null in the replication mode, whose values are not those of an infinite horizon.</summary>
    private double[]? WelfareByType()
    {
        if (solver.Settings.Mode != FamilyMode.Converged)
            return null;
        return Array.ConvertAll(types, tallied => Welfare(tallied.Rules));
    }

    /// <summary>The mean value of the starting couples, in the paper's utils.</summary>
    private double Welfare(CoupleRules rules)
    {
        var wages = solver.Settings.Wages();
        double total = 0;
        foreach (var couple in cohort.Starts)
        {
            int his = FamilySettings.JobOf(wages, couple.HisWage);
            int hers = FamilySettings.JobOf(wages, couple.HerWage);
            total += couple.Weight * rules.PaperValue(rules.PositionOf(couple.Wealth), his, hers);
        }
        return total / cohort.TotalWeight;
    }

    private void WarnOfWealthOutsideGrid(List<string> warnings)
    {
        double[] grid = types[0].Rules.Problem.Wealth;
        bool hasWealth = grid.Length > 1;
        if (!hasWealth)
            return;
        int clamped = cohort.Starts.Count(couple => couple.Wealth < grid[0] || couple.Wealth > grid[^1]);
        if (clamped > 0)
            warnings.Add($"{OutsideGrid(clamped, "wealth", grid[0], grid[^1])}, and were clamped to it.");
    }

    private void WarnOfWagesOutsideGrid(List<string> warnings)
    {
        double lowest = solver.Settings.WageMin;
        double highest = solver.Settings.WageMax;
        bool IsOutside(double wage) => wage > 0 && (wage < lowest || wage > highest);
        int snapped = cohort.Starts.Count(couple => IsOutside(couple.HisWage) || IsOutside(couple.HerWage));
        if (snapped > 0)
            warnings.Add($"{OutsideGrid(snapped, "a wage", lowest, highest)}, and were given its nearest cell.");
    }

    private string OutsideGrid(int couples, string amount, double lowest, double highest) =>
        $"{group}: {Text.Number(couples, "N0")} of {Text.Count(cohort.Starts.Length, "starting couple")} "
        + $"had {amount} outside the grid ({Text.Number(lowest, "N0")} to {Text.Number(highest, "N0")})";
}
