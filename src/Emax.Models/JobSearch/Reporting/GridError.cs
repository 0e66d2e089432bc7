namespace Emax.Models.JobSearch;

/// <summary>Sets the moments of the paper's grid beside those of the continuous method.</summary>
internal static class GridError
{
    private const string Title = "What the paper's grid costs in accuracy";

    /// <summary>
    /// Where a method refuses the model, as for a borrowing limit below the grid, the section says so.
    /// </summary>
    public static Section Section(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        try
        {
            var grid = ExactMoments(JobSearchMethod.Grid, model, parameters, run);
            var continuous = ExactMoments(JobSearchMethod.Continuous, model, parameters, run);
            var pairs = grid.Zip(continuous, (first, second) => new Pair(first.Key, first.Value, second.Value));
            return new(Title) { Tables = [LargestDifferences(pairs, model.Vocabulary)] };
        }
        catch (InputException error)
        {
            return new(Title) { Paragraphs = [$"The methods cannot be compared here. {error.Message}"] };
        }
    }

    /// <summary>The file's number of wealth points is meant for its own method; the other takes its default.</summary>
    private static MomentSet ExactMoments(
        JobSearchMethod method,
        JobSearchModel model,
        ParameterSet parameters,
        RunOptions run
    )
    {
        var settings = model.Settings with
        {
            Method = method,
            WealthPoints = method == model.Settings.Method ? model.Settings.WealthPoints : null,
            SimulatedCareers = null,
        };
        return model.With(settings, parameters).Moments(run: run);
    }

    private static Table LargestDifferences(IEnumerable<Pair> pairs, Vocabulary words)
    {
        var shown = pairs.Where(pair => words.DrawnMoments.Contains(pair.Name) && pair.Difference is not null);
        var rows = new List<Cell[]>();
        foreach (var sameMoment in shown.GroupBy(pair => pair.Name))
        {
            var worst = sameMoment.MaxBy(pair => Math.Abs(pair.Difference!.Value));
            var measure = words[worst.Name];
            double?[] values = [worst.Grid, worst.Continuous, worst.Difference];
            rows.Add([measure.Heading, worst.Key.Group, worst.Key.Period, .. values.Select(measure.Cell)]);
        }
        return new(
            "grid_error",
            "The largest difference between the methods, by moment",
            ["Moment", "Group", "Year", "Grid", "Continuous", "Difference"],
            rows
        );
    }

    private readonly record struct Pair(MomentKey Key, double? Grid, double? Continuous)
    {
        public string Name => $"{Key.Variable}.{Key.Cell}";

        public double? Difference => Grid - Continuous;
    }
}
