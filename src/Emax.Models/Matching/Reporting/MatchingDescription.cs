namespace Emax.Models.Matching;

/// <summary>The report's section on the solved groups: their life-cycle means and their age profiles.</summary>
internal static class MatchingDescription
{
    private const int GroupsPerFigure = 4;

    /// <summary>Human capital is drawn as points at every third age, beside the line of wages.</summary>
    private const int YearsBetweenPoints = 3;

    /// <summary>A group's value at t years past its first age, or null where there is nothing to draw.</summary>
    private delegate double? ValueByAge(MatchingSolution solution, int t);

    public static Description Of(MatchingModel model, ParameterSet parameters, ParameterDraws? draws)
    {
        MatchingSolution[] solutions = [.. model.Selected.Select(group => model.Solve(new(parameters, group)))];

        // A figure's replicates are solved when it is drawn, since those of all groups would fill gigabytes.
        SolvedGroup WithReplicates(MatchingSolution own) =>
            new(own, Array.ConvertAll(draws?.Of(own.Name) ?? [], drawn => model.Solve(new(drawn, own.Name))));
        var section = new Section("Human capital and matching")
        {
            Tables = [MeansTable(solutions, model.Vocabulary)],
            Figures = [.. solutions.Select(WithReplicates).Chunk(GroupsPerFigure).Select(ProfilesFigure)],
        };
        return new([section], []);
    }

    private static Table MeansTable(MatchingSolution[] solutions, Vocabulary words)
    {
        Cell[] RowOf(MatchingSolution solution)
        {
            var means = OutcomeMeans.Headlines.Select(name => words[name].Cell(solution.Mean(name)));
            return [solution.Name, new(solution.Group.Productivity, "F3"), .. means];
        }

        string[] columns = ["Group", "Productivity", .. OutcomeMeans.Headlines.Select(name => words[name].Heading)];
        return new("means", "Life-cycle means", columns, [.. solutions.Select(RowOf)])
        {
            Note =
                "Unemployment is a share of the population. "
                + "Tightness is vacancies per job seeker, and scales with settings.vacancy_cost.",
        };
    }

    private static Figure ProfilesFigure(SolvedGroup[] groups, int index)
    {
        Chart ChartOf(string title, string unit, ValueByAge value) =>
            new(title, "Age", unit, [.. groups.Select(group => LineOf(group, group.Name, value))]);

        return new(
            $"calibration_{index + 1}",
            $"Age profiles of {Text.List(groups.Select(group => group.Name))}",
            [
                WageChart(groups),
                ChartOf("Returns to experience", "% a year", ReturnInPercent),
                ChartOf("Matching efficiency", "A", Efficiency),
                ChartOf("Search effort of nonparticipants", "Relative to the unemployed", Effort),
                ChartOf("Tightness, unemployed", "Vacancies per seeker", MeanOf("theta_u")),
                ChartOf("Tightness, nonparticipants", "Vacancies per seeker", MeanOf("theta_n")),
            ]
        )
        {
            Note = groups.Any(group => group.Replicates.Length > 1) ? "Bands are 95% intervals at each age." : "",
        };
    }

    private static Chart WageChart(SolvedGroup[] groups)
    {
        var wages = groups.Select(group => LineOf(group, group.Name, MeanOf("wage")));
        var capital = groups.Select(group => LineOf(group, $"{group.Name}, h", SpacedHumanCapital));
        var points = capital.Select(series => series with { Mark = Mark.Points });
        return new("Wages against human capital (h)", "Age", "Unit of wages", [.. wages, .. points]);
    }

    private static Series LineOf(SolvedGroup group, string label, ValueByAge value)
    {
        Point? PointAt(int t)
        {
            if (value(group.Own, t) is not { } own)
                return null;
            double[] drawn = Array.ConvertAll(group.Replicates, replicate => value(replicate, t) ?? double.NaN);
            var interval = PercentileInterval.Of(drawn);
            return new(group.Own.Group.FirstAge + t, own, interval?.Lower, interval?.Upper);
        }

        var points = Enumerable.Range(0, group.Own.Ages).Select(PointAt).OfType<Point>();
        return new(label, [.. points]) { Family = group.Name };
    }

    private static ValueByAge MeanOf(string outcome) => (solution, t) => solution.AtAge(outcome, t);

    private static double? SpacedHumanCapital(MatchingSolution solution, int t) =>
        t % YearsBetweenPoints == 0 ? solution.AtAge("human_capital", t) : null;

    /// <summary>The first age's return is not identified.</summary>
    private static double? ReturnInPercent(MatchingSolution solution, int t) =>
        t == 0 ? null : 100 * solution.Group.Returns[t];

    private static double? Efficiency(MatchingSolution solution, int t) =>
        t < solution.Group.Last ? solution.Group.Efficiency[t] : null;

    private static double? Effort(MatchingSolution solution, int t) =>
        t < solution.Group.Last ? solution.Group.Effort[t] : null;

    /// <summary>A group's solution, and those of any bootstrap replicates.</summary>
    private sealed record SolvedGroup(MatchingSolution Own, MatchingSolution[] Replicates)
    {
        public string Name => Own.Name;
    }
}
