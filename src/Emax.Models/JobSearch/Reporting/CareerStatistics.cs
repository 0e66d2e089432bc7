namespace Emax.Models.JobSearch;

/// <summary>
/// Wealth by wage bracket and savings by transition (Rendon 2006, Tables 2 and 8). They need whole careers, and so are
/// simulated.
/// </summary>
internal sealed class CareerStatistics
{
    public const int People = 20_000;

    /// <summary>Wealth by wage is shown apart for the years up to this one, and those after.</summary>
    public const int LastEarlyYear = 6;

    /// <summary>By <see cref="Transition"/>, its name in outcomes.</summary>
    public static readonly string[] TransitionNames =
    [
        "unemployment_to_unemployment",
        "unemployment_to_employment",
        "employment_to_unemployment",
        "employment_to_same_job",
        "employment_to_new_job",
    ];

    private const string AtWage = "_wealth_at_wage_";

    private readonly IReadOnlyList<double> wageEdges;
    private readonly Mean[] earlyWealthByWage;
    private readonly Mean[] lateWealthByWage;
    private readonly Mean[] savingsByTransition = new Mean[Transitions.Count];

    private CareerStatistics(IReadOnlyList<double> wageEdges)
    {
        this.wageEdges = wageEdges;
        earlyWealthByWage = new Mean[wageEdges.Count + 1];
        lateWealthByWage = new Mean[wageEdges.Count + 1];
    }

    public static Outcome[] Of(JobSearchSolution solution)
    {
        var settings = solution.Solver.Settings;
        var statistics = new CareerStatistics(settings.WageBins);
        var people = new SimulatedPeople(solution, settings.Seed);
        var career = new Quarter[people.Quarters];
        for (int person = 0; person < People; person++)
        {
            people.Simulate(person, career);
            for (int p = 0; p < settings.ObservedQuarters; p++)
                statistics.Add(p, career[p], career[p + 1]);
        }
        return [.. statistics.Outcomes()];
    }

    public static string EarlyWealthName(int wageBin) => $"early{AtWage}{wageBin + 1}";

    public static string LateWealthName(int wageBin) => $"late{AtWage}{wageBin + 1}";

    public static bool IsWealthByWage(string name) => name.Contains(AtWage, StringComparison.Ordinal);

    private static Outcome Ratio(string name, double sum, double count) =>
        JobSearchOutcomes.Ratio(new(name, JobSearchOutcomes.WholeCareer), sum, count);

    private void Add(int p, in Quarter now, in Quarter next)
    {
        if (now.Employed)
        {
            bool isEarly = p < QuarterWeights.PerYear * LastEarlyYear;
            var wealthByWage = isEarly ? earlyWealthByWage : lateWealthByWage;
            wealthByWage[Tally.BinOf(wageEdges, now.Income)].Add(now.Wealth);
        }

        // A quarter's savings are chosen before the move out of it, so it is those of the next that show the move.
        savingsByTransition[(int)now.TransitionTo(next)].Add(next.NextWealth - next.Wealth);
    }

    private IEnumerable<Outcome> Outcomes()
    {
        foreach (var (bin, wealth) in earlyWealthByWage.Index())
            yield return Ratio(EarlyWealthName(bin), wealth.Sum, wealth.Count);
        foreach (var (bin, wealth) in lateWealthByWage.Index())
            yield return Ratio(LateWealthName(bin), wealth.Sum, wealth.Count);
        foreach (var (name, savings) in TransitionNames.Zip(savingsByTransition))
            yield return Ratio($"savings_{name}", savings.Sum, savings.Count);

        double[] counts = Array.ConvertAll(savingsByTransition, savings => savings.Count);
        foreach (var (i, name) in TransitionNames.Index())
            yield return Ratio($"frequency_{name}", counts[i], Transitions.AtRiskOf((Transition)i, counts));
    }

    private record struct Mean(double Sum, double Count)
    {
        public void Add(double value)
        {
            Sum += value;
            Count++;
        }
    }
}
