namespace Emax.Models.JobSearch;

/// <summary>Expected utility at graduation, and its consumption equivalent.</summary>
internal static class Welfare
{
    /// <summary>In the paper's utils: of consumption in dollars, with the constant in U.</summary>
    public static double InUtils(SolvedType type)
    {
        var utility = type.Policy.Life.Utility;
        double power = 1 - utility.RiskAversion,
            horizon = Horizon(type.Policy.Life);
        return utility.PaperUtils * Value(type)
            + horizon * (utility.Shift == 0 ? -1 / power : Utility.GrowthOver(power, Math.Log(utility.MoneyUnit)));
    }

    /// <summary>Utils of two populations can be compared only if each taste is as common in both.</summary>
    public static string UnitOf(IEnumerable<(double Share, WorkerType Type)> mix) =>
        string.Join(
            ' ',
            mix.GroupBy(
                    part => TasteOf(part.Type),
                    (taste, same) => $"{taste}:{Text.Number(same.Sum(part => part.Share), "F9")}"
                )
                .Order(StringComparer.Ordinal)
        );

    /// <summary>By type, the discounted quarters of work over the whole life.</summary>
    public static double[] DiscountedWork(TypeSolver solver, WorkerType[] types) => Array.ConvertAll(types, type =>
        {
            var solved = solver.SolveWholeLife([type], threads: 1)[0];
            solved.Policy.Release();
            return solved
                .Policy.Life.Periods.Select(
                    (period, p) =>
                        Math.Pow(type.Circumstances.DiscountFactor, period.First - 1)
                        * period.UtilityWeight
                        * solved.Tally.Employed(p)
                )
                .Sum();
        });

    /// <summary>
    /// The proportional change of baseline consumption that gives the policy's welfare, by type and on average. Where the policy
    /// changes the mix of types, people cannot be followed across it, so it is found for each taste instead. Null if tastes change.
    /// </summary>
    public static IEnumerable<Outcome> ConsumptionEquivalents(SolvedType[] baseline, double[] work, SolvedType[] policy)
    {
        static Outcome Named(string label, double? value) => new(new("consumption_equivalent", 0, label), value);
        static string Unit(SolvedType[] types) => UnitOf(types.Select(type => (type.Type.Share, type.Type)));
        if (
            baseline
                .Select(type => (type.Type.Label, type.Type.Share))
                .SequenceEqual(policy.Select(type => (type.Type.Label, type.Type.Share)))
        )
        {
            double?[] each =
            [
                .. baseline.Select(
                    (type, i) =>
                        TasteOf(type.Type) == TasteOf(policy[i].Type)
                            ? Equivalent(type, Value(type), work[i], Value(policy[i]))
                            : null
                ),
            ];
            double? mean = each.Contains(null)
                ? null
                : each.Zip(baseline, (value, type) => value * type.Type.Share).Sum();
            return
            [
                Named(OutcomeKey.AllTypes, mean),
                .. baseline.Zip(each, (type, value) => Named(type.Type.Label, value)),
            ];
        }
        if (Unit(baseline) != Unit(policy))
            return [Named(OutcomeKey.AllTypes, null)];

        double? average = 0;
        foreach (
            var same in baseline
                .Zip(work)
                .Where(pair => pair.First.Type.Share > 0)
                .GroupBy(pair => TasteOf(pair.First.Type))
        )
        {
            double share = same.Sum(pair => pair.First.Type.Share);
            double after =
                policy.Where(type => TasteOf(type.Type) == same.Key).Sum(type => type.Type.Share * Value(type)) / share;
            double before = same.Sum(pair => pair.First.Type.Share * Value(pair.First)) / share;
            average +=
                share
                * Equivalent(
                    same.First().First,
                    before,
                    same.Sum(pair => pair.First.Type.Share * pair.Second) / share,
                    after
                );
        }
        return [Named(OutcomeKey.AllTypes, average)];
    }

    private static (double, double, double) TasteOf(WorkerType type) =>
        (
            type.Circumstances.Taste.RiskAversion,
            type.Circumstances.Taste.WorkDisutility,
            type.Circumstances.DiscountFactor
        );

    /// <summary>Scaling consumption by 1 + x scales the sum of c^(1-γ) by (1 + x)^(1-γ), and leaves the work term alone.</summary>
    private static double? Equivalent(SolvedType type, double before, double work, double after)
    {
        var life = type.Policy.Life;
        double power = 1 - life.Utility.RiskAversion;
        double gain =
            (after - before) / (power * (before + life.WorkDisutility * work) + life.Utility.Shift * Horizon(life));
        double scaled = power * gain,
            logFactor = Math.Abs(scaled) < 1e-6 ? gain * (1 - scaled / 2) : Math.Log(1 + scaled) / power;
        return double.IsFinite(logFactor) ? Math.Exp(logFactor) - 1 : null;
    }

    /// <summary>In the units of <see cref="Utility"/>, with the constant that the solvers leave out of retirement put back.</summary>
    private static double Value(SolvedType type)
    {
        var life = type.Policy.Life;
        double beta = life.Circumstances.DiscountFactor,
            gamma = life.Utility.RiskAversion,
            growth = Math.Log(beta * (1 + life.Circumstances.InterestRate)) / gamma;
        double retirement =
            life.Utility.Shift == 0
                ? 0
                : Enumerable
                    .Range(0, life.Settings.RetirementQuarters)
                    .Sum(quarter =>
                        Math.Pow(beta, life.Settings.WorkingQuarters + quarter)
                        * Utility.GrowthOver(1 - gamma, quarter * growth)
                    );
        return retirement
            + type.InitialMass.Select((mass, point) => mass == 0 ? 0 : mass * type.Policy.StartValue[point]).Sum();
    }

    private static double Horizon(LifeCycle life) =>
        LifeCycle.GeometricSum(
            life.Circumstances.DiscountFactor,
            life.Settings.WorkingQuarters + life.Settings.RetirementQuarters
        );
}
