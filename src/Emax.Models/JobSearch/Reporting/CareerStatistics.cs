namespace Emax.Models.JobSearch;

/// <summary>Wealth by wage bracket and savings by transition (Rendon 2006, Tables 2 and 8), which need whole careers.</summary>
internal static class CareerStatistics
{
    public const int People = 20_000,
        LastEarlyYear = 6;

    public static readonly string[] Moves =
    [
        "unemployment_to_unemployment",
        "unemployment_to_employment",
        "employment_to_unemployment",
        "employment_to_same_job",
        "employment_to_new_job",
    ];

    public static Outcome[] Of(JobSearchSolution solution)
    {
        var settings = solution.Solver.Settings;
        var people = new SimulatedPeople(solution, settings.Seed);
        var career = new Quarter[people.Quarters];
        int bins = settings.WageBins.Count + 1;
        (double Sum, double Count)[] wealth = new (double, double)[2 * bins],
            savings = new (double, double)[Moves.Length];
        static void Add(ref (double Sum, double Count) mean, double value) => mean = (mean.Sum + value, mean.Count + 1);
        for (int person = 0; person < People; person++)
        {
            people.Simulate(person, career);
            for (int p = 0; p < settings.ObservedQuarters; p++)
            {
                var (now, next) = (career[p], career[p + 1]);
                if (now.Employed)
                    Add(
                        ref wealth[(p < 4 * LastEarlyYear ? 0 : bins) + Tally.BinOf(settings.WageBins, now.Income)],
                        now.Wealth
                    );
                // The savings of a quarter are chosen before the move out of it, so those of the quarter moved into show the move.
                Add(
                    ref savings[
                        !now.Employed ? (next.Employed ? 1 : 0)
                        : !next.Employed ? 2
                        : next.Job == now.Job ? 3
                        : 4
                    ],
                    next.NextWealth - next.Wealth
                );
            }
        }

        static Outcome Ratio(string name, double sum, double count) =>
            new(new(name, 0), count > 0 ? sum / count : null);
        return
        [
            .. wealth.Select(
                (mean, i) =>
                    Ratio($"{(i < bins ? "early" : "late")}_wealth_at_wage_{i % bins + 1}", mean.Sum, mean.Count)
            ),
            .. savings.Select((mean, move) => Ratio($"savings_{Moves[move]}", mean.Sum, mean.Count)),
            .. savings.Select(
                (mean, move) =>
                    Ratio(
                        $"frequency_{Moves[move]}",
                        mean.Count,
                        (move < 2 ? savings[..2] : savings[2..]).Sum(origin => origin.Count)
                    )
            ),
        ];
    }
}
