namespace Emax;

/// <summary>Whom an effect is on.</summary>
internal enum Subject
{
    Group,
    AllGroups,
    Gap,
}

/// <summary>The effects of one reform that belong to no one group.</summary>
internal static class PopulationRows
{
    /// <summary>The objective, the budget and its parts, summed over several groups by their weights.</summary>
    public static IEnumerable<Effect> Totals(IEnumerable<Effect> rows, Reform reform, OutcomeKey budget)
    {
        string[] parts = ["", CostSplit.Mechanical, CostSplit.Financing, CostSplit.Behavioral];
        var summed = parts.Select(part => budget with { Name = budget.Name + part }).ToHashSet();
        var wanted = rows.Where(row => row.Outcome == reform.Objective || summed.Contains(row.Outcome));
        var shared = wanted.GroupBy(row => row.Outcome).Where(same => same.Count() > 1);
        return shared.Select(same =>
            Combined([.. same], reform.Weights) with
            {
                Group = "all groups",
                Subject = Subject.AllGroups,
            }
        );
    }

    /// <summary>Where there are two groups, the second's headline outcomes less the first's.</summary>
    public static IEnumerable<Effect> Gaps(IEnumerable<Effect> rows, Vocabulary words)
    {
        if (rows.Select(row => row.Group).Distinct().ToList() is not [var first, var second])
            return [];
        var headlines = rows.Where(row => words.Headlines.Contains(row.Outcome));
        var shared = headlines.GroupBy(row => row.Outcome).Where(same => same.Count() == 2);
        return shared.Select(same =>
            Combined([.. same], [-1, 1]) with
            {
                Group = $"{second} less {first}",
                Subject = Subject.Gap,
            }
        );
    }

    private static Effect Combined(Effect[] byGroup, double[] weights)
    {
        double? Sum(Func<Effect, double?> figure) =>
            byGroup.Zip(weights, (row, weight) => weight * figure(row)).Aggregate((sum, term) => sum + term);
        return byGroup[0] with
        {
            Baseline = Sum(row => row.Baseline),
            Value = Sum(row => row.Value),
            Change = Sum(row => row.Change),
        };
    }
}
