namespace Emax.Models.FamilySearch;

/// <summary>The rules of couples in which one spouse, the searcher, has no job.</summary>
internal static class CouplePolicyTable
{
    /// <summary>About how many of the other spouse's wage cells are written.</summary>
    private const int SpouseWagesShown = 11;

    private static readonly string[] Columns =
    [
        "group",
        "type",
        "searcher",
        "wealth",
        "spouse_wage",
        "reservation_wage",
        "next_wealth",
        "consumption",
    ];

    /// <summary>Groups are solved only as their rows are read.</summary>
    public static Table Of(FamilySearchModel model, ParameterSet parameters, RunOptions run) =>
        TableOf(model.Selected.SelectMany(group => Rows(group, model.SolveTypes(new(parameters, group), run.Threads))));

    /// <summary>It holds its rows, and not the far larger rules.</summary>
    public static Table Of(string group, TalliedType[] types) =>
        TableOf([.. Rows(group, types.Select(tallied => new SolvedType(tallied.Type, tallied.Rules)))]);

    private static Table TableOf(IEnumerable<Cell[]> rows) =>
        new("policy_couples", "Rules of couples in which one spouse has no job", Columns, rows);

    private static IEnumerable<Cell[]> Rows(string name, IEnumerable<SolvedType> types) =>
        from solved in types
        from searcher in Spouses.Both
        from spouseJob in JobsShown(solved.Rules.Problem.Jobs)
        from point in Enumerable.Range(0, solved.Rules.Problem.Points)
        select Row(name, solved, searcher, spouseJob, point);

    /// <summary>Nonemployment, and evenly spaced wage cells from the lowest.</summary>
    private static IEnumerable<int> JobsShown(int jobs)
    {
        yield return 0;
        int wageCells = jobs - 1;
        int step = Math.Max(1, (wageCells - 1) / (SpouseWagesShown - 1));
        for (int job = 1; job < jobs; job += step)
            yield return job;
    }

    private static Cell[] Row(string group, SolvedType solved, Spouse searcher, int spouseJob, int point)
    {
        var rules = solved.Rules;
        int his = searcher == Spouse.Husband ? 0 : spouseJob;
        int hers = searcher == Spouse.Wife ? 0 : spouseJob;
        return
        [
            group,
            solved.Type.Label,
            searcher.Name(),
            rules.Problem.Wealth[point],
            rules.WageOf(spouseJob),
            rules.ReservationWage(searcher, point, spouseJob),
            rules.NextWealth(point, his, hers),
            rules.Consumption(point, his, hers),
        ];
    }
}
