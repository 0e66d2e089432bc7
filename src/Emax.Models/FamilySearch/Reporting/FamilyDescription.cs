namespace Emax.Models.FamilySearch;

/// <summary>The family-search model's own section of a report.</summary>
internal static class FamilyDescription
{
    private const string TypesNote =
        "A type's digits are the husband's and the wife's level, 1 low and 2 high. "
        + "Nonemployment and wages are those of people whose spouse works.";

    public static Description Of(FamilySearchModel model, ParameterSet parameters, RunOptions run)
    {
        var words = model.Vocabulary;
        var charts = new List<Chart>();
        var tables = new List<Table>();
        foreach (string group in model.Selected)
        {
            using var solution = (FamilySolution)model.Solve(new(parameters, group), new() { Threads = run.Threads });
            var commonest = solution.Types.MaxBy(tallied => tallied.Type.Share)!;
            charts.AddRange(CoupleCharts.Of($"{group}, type {commonest.Type.Label}", commonest.Rules));
            tables.Add(ResultsByType(group, solution, words));
        }

        var figure = new Figure(
            "policy_rules",
            "Reservation wages and consumption of each group's commonest type",
            charts
        )
        {
            Note = "A reservation wage at the bottom of the grid means that every offer is taken.",
        };
        var section = new Section("Couples' rules and types")
        {
            Paragraphs = CaveatOnDrawnCouples(model),
            Figures = [figure],
            Tables = tables,
        };
        return new([section], []);
    }

    private static Table ResultsByType(string group, FamilySolution solution, Vocabulary words)
    {
        var types = Array.ConvertAll(solution.Types, tallied => tallied.Type);
        string[] columns = ["Outcome", OutcomeKey.AllTypes, .. types.Select(type => type.Label)];
        Cell[] shares = ["Share of the group (%)", Percent(1), .. types.Select(type => Percent(type.Share))];
        List<Cell[]> rows = [shares];
        foreach (var acrossTypes in solution.Outcomes(byType: true).GroupBy(outcome => outcome.Key.Name))
        {
            var measure = words[acrossTypes.Key];
            rows.Add([measure.Heading, .. acrossTypes.Select(outcome => measure.Cell(outcome.Value))]);
        }
        return new($"types_{group}", $"Results by type: {group}", columns, rows) { Note = TypesNote };
    }

    private static Cell Percent(double share) => new(100 * share, "F1");

    private static string[] CaveatOnDrawnCouples(FamilySearchModel model)
    {
        string[] drawn = [.. model.Selected.Where(group => !model.HasCouples(group))];
        if (drawn.Length == 0)
            return [];
        string caveat =
            $"The couples of {Text.List(drawn)} start from a distribution built on summary figures alone, "
            + $"not from survey records, and are followed for {model.Settings.Months} months.";
        return [caveat];
    }
}
