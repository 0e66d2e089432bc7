using Preferences = (double RiskAversion, double WorkDisutility, double DiscountFactor);

namespace Emax.Models.JobSearch;

/// <summary>Expected utility at graduation, and its consumption equivalent.</summary>
internal static class Welfare
{
    /// <summary>Below this size of x, ln(1 + x) is taken from its series, which also holds at γ = 1.</summary>
    private const double LargestForSeries = 1e-6;

    /// <summary>In the paper's utils: of consumption in dollars, with the constant in U.</summary>
    public static double InUtils(SolvedType solved)
    {
        var life = solved.Life;
        var utility = life.Utility;
        double power = 1 - utility.RiskAversion;
        double constantPerQuarter =
            utility.Shift == 0 ? -1 / power : Utility.GrowthOver(power, Math.Log(utility.MoneyUnit));
        return utility.PaperUtils * Value(solved) + DiscountedQuarters(life) * constantPerQuarter;
    }

    /// <summary>Utils of two populations can be compared only if each taste is as common in both.</summary>
    public static string UnitOf(IEnumerable<(double Share, WorkerType Type)> mix)
    {
        var sharesByTaste = mix.GroupBy(part => TasteOf(part.Type), part => part.Share);
        var parts = sharesByTaste.Select(shares => $"{shares.Key}:{Text.Number(shares.Sum(), "F9")}");
        return string.Join(' ', parts.Order(StringComparer.Ordinal));
    }

    /// <summary>By type, the discounted quarters of work over the whole life.</summary>
    public static double[] DiscountedWork(SolvedType[] types) => Array.ConvertAll(types, DiscountedWork);

    /// <summary>
    /// The proportional change of baseline consumption that gives the policy's welfare, on average and by type. Where
    /// the policy changes the mix of types, people cannot be followed across it, so it is found for each taste instead.
    /// Null if tastes change.
    /// </summary>
    public static IEnumerable<Outcome> ConsumptionEquivalents(SolvedType[] baseline, double[] work, SolvedType[] policy)
    {
        if (HaveSameMix(baseline, policy))
            return EquivalentsByType(baseline, work, policy);
        bool haveSameTastes = UnitOf(baseline) == UnitOf(policy);
        double? mean = haveSameTastes ? MeanEquivalentOverTastes(baseline, work, policy) : null;
        return [EquivalentOutcome(OutcomeKey.AllTypes, mean)];
    }

    private static double DiscountedWork(SolvedType solved)
    {
        var tally = solved.WholeLife.Value;
        double work = 0;
        foreach (var (p, period) in solved.Life.Periods.Index())
        {
            double discount = Math.Pow(solved.Type.Circumstances.DiscountFactor, period.First - 1);
            work += discount * period.UtilityWeight * tally.Employed(p);
        }
        return work;
    }

    private static bool HaveSameMix(SolvedType[] baseline, SolvedType[] policy)
    {
        static (string, double) LabelAndShare(SolvedType solved) => (solved.Type.Label, solved.Type.Share);
        return baseline.Select(LabelAndShare).SequenceEqual(policy.Select(LabelAndShare));
    }

    private static string UnitOf(SolvedType[] types) =>
        UnitOf(types.Select(solved => (solved.Type.Share, solved.Type)));

    private static Preferences TasteOf(WorkerType type)
    {
        var own = type.Circumstances;
        return (own.Taste.RiskAversion, own.Taste.WorkDisutility, own.DiscountFactor);
    }

    private static Outcome EquivalentOutcome(string label, double? value) =>
        new(new("consumption_equivalent", JobSearchOutcomes.WholeCareer, label), value);

    private static Outcome[] EquivalentsByType(SolvedType[] baseline, double[] work, SolvedType[] policy)
    {
        var byType = new List<Outcome>();

        // One type without an equivalent leaves the mean without one too.
        double? mean = 0;
        foreach (var (i, before) in baseline.Index())
        {
            bool keepsTaste = TasteOf(before.Type) == TasteOf(policy[i].Type);
            double? equivalent = keepsTaste ? Equivalent(before.Life, Value(before), work[i], Value(policy[i])) : null;
            byType.Add(EquivalentOutcome(before.Type.Label, equivalent));
            mean += equivalent * before.Type.Share;
        }
        return [EquivalentOutcome(OutcomeKey.AllTypes, mean), .. byType];
    }

    private static double? MeanEquivalentOverTastes(SolvedType[] baseline, double[] work, SolvedType[] policy)
    {
        static double WeightedValue(SolvedType solved) => solved.Type.Share * Value(solved);

        var present = Enumerable.Range(0, baseline.Length).Where(i => baseline[i].Type.Share > 0);
        double? mean = 0;
        foreach (var sameTaste in present.GroupBy(i => TasteOf(baseline[i].Type)))
        {
            double share = sameTaste.Sum(i => baseline[i].Type.Share);
            double before = sameTaste.Sum(i => WeightedValue(baseline[i])) / share;
            double meanWork = sameTaste.Sum(i => baseline[i].Type.Share * work[i]) / share;
            double after = policy.Where(solved => TasteOf(solved.Type) == sameTaste.Key).Sum(WeightedValue) / share;
            var life = baseline[sameTaste.First()].Life;
            mean += share * Equivalent(life, before, meanWork, after);
        }
        return mean;
    }

    /// <summary>
    /// Scaling consumption by 1 + x scales the discounted sum of c^(1-γ) by (1 + x)^(1-γ), and leaves the work term
    /// alone, so the x that takes the value from <paramref name="before"/> to <paramref name="after"/> has a closed
    /// form. Null where no x does.
    /// </summary>
    private static double? Equivalent(LifeCycle life, double before, double work, double after)
    {
        double power = 1 - life.Utility.RiskAversion;
        double valueOfConsumption = before + life.WorkDisutility * work;
        double sumOfPowers = power * valueOfConsumption + life.Utility.Shift * DiscountedQuarters(life);
        double gain = (after - before) / sumOfPowers;

        // (1 + x)^(1-γ) = 1 + growth.
        double growth = power * gain;
        double logFactor = Math.Abs(growth) < LargestForSeries ? gain * (1 - growth / 2) : Math.Log(1 + growth) / power;
        return double.IsFinite(logFactor) ? Math.Exp(logFactor) - 1 : null;
    }

    /// <summary>Expected utility at graduation, in the units of <see cref="Utility"/>.</summary>
    private static double Value(SolvedType solved)
    {
        double expected = 0;
        foreach (var (point, mass) in solved.InitialMass.Index())
        {
            // A point that nobody starts from may be worth minus infinity.
            if (mass != 0)
                expected += mass * solved.StartValue[point];
        }
        return RetirementConstant(solved.Life) + expected;
    }

    /// <summary>
    /// The part of retirement's value that no choice changes, and that the solvers leave out. It comes from the growth
    /// of consumption in retirement, by a factor of (β(1 + r))^(1/γ) a quarter.
    /// </summary>
    private static double RetirementConstant(LifeCycle life)
    {
        if (life.Utility.Shift == 0)
            return 0;
        double beta = life.Circumstances.DiscountFactor;
        double gamma = life.Utility.RiskAversion;
        double logGrowth = Math.Log(beta * (1 + life.Circumstances.InterestRate)) / gamma;
        double constant = 0;
        for (int quarter = 0; quarter < life.Settings.RetirementQuarters; quarter++)
        {
            double discount = Math.Pow(beta, life.Settings.WorkingQuarters + quarter);
            constant += discount * Utility.GrowthOver(1 - gamma, quarter * logGrowth);
        }
        return constant;
    }

    /// <summary>The quarters of work and retirement, discounted to graduation.</summary>
    private static double DiscountedQuarters(LifeCycle life)
    {
        int quarters = life.Settings.WorkingQuarters + life.Settings.RetirementQuarters;
        return LifeCycle.GeometricSum(life.Circumstances.DiscountFactor, quarters);
    }
}
