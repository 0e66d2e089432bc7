namespace Emax.Models.FamilySearch;

/// <summary>Charts of one type's reservation wages and consumption.</summary>
internal static class CoupleCharts
{
    private static readonly double[] WealthShown = [0, 10_000, 50_000, 200_000];

    public static IEnumerable<Chart> Of(string title, CoupleRules rules)
    {
        double[] grid = rules.Problem.Wealth;
        bool hasWealth = grid.Length > 1;
        double[] levels = hasWealth ? Array.FindAll(WealthShown, wealth => wealth <= grid[^1]) : [0];
        foreach (var searcher in Spouses.Both)
            yield return ReservationWageChart(title, rules, searcher, levels);
        if (hasWealth)
            yield return ConsumptionChart(rules, mostWealth: levels[^1]);
    }

    private static Chart ReservationWageChart(string title, CoupleRules rules, Spouse searcher, double[] wealthLevels)
    {
        var lines = Array.ConvertAll(wealthLevels, wealth => ReservationWageLine(rules, searcher, wealth));
        return new($"The {searcher.Name()}: {title}", "Spouse's wage, $ a month", "Reservation wage, $ a month", lines);
    }

    private static Series ReservationWageLine(CoupleRules rules, Spouse searcher, double wealth)
    {
        double position = rules.PositionOf(wealth);
        var points = new List<(double X, double? Y)>();
        for (int spouseJob = 0; spouseJob < rules.Problem.Jobs; spouseJob++)
            points.Add((rules.WageOf(spouseJob), rules.ReservationWage(searcher, position, spouseJob)));
        return Series.Through($"wealth ${Text.Number(wealth, "N0")}", points);
    }

    /// <summary>By status, with whoever works in the middle wage cell.</summary>
    private static Chart ConsumptionChart(CoupleRules rules, double mostWealth)
    {
        int job = rules.Problem.Jobs / 2;
        var lines = Array.ConvertAll(JointStatuses.All, status => ConsumptionLine(rules, status, job, mostWealth));
        string title = $"Consumption at wages of ${Text.Number(rules.WageOf(job), "N0")}";
        return new(title, "Wealth, $", "$ a month", lines);
    }

    private static Series ConsumptionLine(CoupleRules rules, JointStatus status, int job, double mostWealth)
    {
        int his = status.Employs(Spouse.Husband) ? job : 0;
        int hers = status.Employs(Spouse.Wife) ? job : 0;
        var points = new List<(double X, double? Y)>();
        foreach (var (point, wealth) in rules.Problem.Wealth.Index())
        {
            if (wealth <= mostWealth)
                points.Add((wealth, rules.Consumption(point, his, hers)));
        }
        return Series.Through(status.Name(), points);
    }
}
