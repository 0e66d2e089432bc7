namespace Emax.Models.Matching;

/// <summary>The report's section on the solved groups: their life-cycle means and their age profiles.</summary>
internal static class MatchingDescription
{
    private const int GroupsPerFigure = 4;

    /// <summary>Human capital is drawn as points at every third age, beside the line of wages.</summary>
    private const int YearsBetweenPoints = 3;

    /// <summary>A group's value at t years past its first age, or null where there is nothing to draw.</summary>
    private delegate double? ValueByAge(MatchingSolution solution, int t);

    public static Description Of(MatchingModel model, ParameterSet parameters)
    {
        MatchingSolution[] solutions = [.. model.Selected.Select(group => model.Solve(new(parameters, group)))];
        var section = new Section("Human capital and matching")
        {
            Tables = [MeansTable(solutions, model.Vocabulary)],
            Figures = [.. solutions.Chunk(GroupsPerFigure).Select(ProfilesFigure)],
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

    private static Figure ProfilesFigure(MatchingSolution[] solutions, int index)
    {
        Chart ChartOf(string title, string unit, ValueByAge value) =>
            new(title, "Age", unit, [.. solutions.Select(solution => LineOf(solution, solution.Name, value))]);

        return new(
            $"calibration_{index + 1}",
            $"Age profiles of {Text.List(solutions.Select(solution => solution.Name))}",
            [
                WageChart(solutions),
                ChartOf("Returns to experience", "% a year", ReturnInPercent),
                ChartOf("Matching efficiency", "A", Efficiency),
                ChartOf("Search effort of nonparticipants", "Relative to the unemployed", Effort),
                ChartOf("Tightness, unemployed", "Vacancies per seeker", MeanOf("theta_u")),
                ChartOf("Tightness, nonparticipants", "Vacancies per seeker", MeanOf("theta_n")),
            ]
        );
    }

    private static Chart WageChart(MatchingSolution[] solutions)
    {
        var wages = solutions.Select(solution => LineOf(solution, solution.Name, MeanOf("wage")));
        var capital = solutions.Select(solution => LineOf(solution, $"{solution.Name}, h", SpacedHumanCapital));
        var points = capital.Select(series => series with { Mark = Mark.Points });
        return new("Wages against human capital (h)", "Age", "Unit of wages", [.. wages, .. points]);
    }

    private static Series LineOf(MatchingSolution solution, string label, ValueByAge value)
    {
        double firstAge = solution.Group.FirstAge;
        var points = Enumerable.Range(0, solution.Ages).Select(t => (firstAge + t, value(solution, t)));
        return Series.Through(label, points) with { Family = solution.Name };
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
}
