namespace Emax.Models.JobSearch;

/// <summary>All that the report shows of one group, taken while its solution is alive.</summary>
/// <param name="Group">Its name.</param>
/// <param name="Types">The types that it is made of.</param>
/// <param name="Outcomes">Its career statistics, and then each type's moments and peak wage.</param>
/// <param name="Hazard">Of the first job, by quarter.</param>
/// <param name="LifeWages">Each type's mean wage over the working life.</param>
/// <param name="Rules">The decision rules of its commonest type.</param>
internal sealed record GroupPortrait(
    string Group,
    WorkerType[] Types,
    Outcome[] Outcomes,
    Series Hazard,
    Series[] LifeWages,
    Chart[] Rules
)
{
    /// <summary>The hazard of the first job is drawn for at most this many quarters.</summary>
    private const int HazardQuarters = 16;

    public double? this[string name, int period = JobSearchOutcomes.WholeCareer, string type = OutcomeKey.AllTypes] =>
        Outcomes.FirstOrDefault(outcome => outcome.Key == new OutcomeKey(name, period, type)).Value;

    public static GroupPortrait Of(JobSearchModel model, ParameterSet parameters, string group)
    {
        using var solution = model.SolveTypes(new(parameters, group), new());
        var commonest = solution.Types.MaxBy(solved => solved.Type.Share);
        List<Outcome> outcomes = [.. CareerStatistics.Of(solution)];
        List<Series> lifeWages = [];
        Chart[] rules = [];
        foreach (var solved in solution.Types)
        {
            string label = solved.Type.Label;
            var wholeLife = model.Solver.SolveWholeLife([solved.Type], threads: 1)[0];
            var wages = MeanWages(wholeLife, label);
            lifeWages.Add(wages);
            outcomes.AddRange(MomentsOf(solved, group, model.Settings));
            outcomes.AddRange(PeakOf(wages, label));
            if (solved == commonest)
                rules = RuleCharts(wholeLife.Policy, $"{group}, type {label}");
            wholeLife.Policy.Release();
        }

        WorkerType[] types = [.. solution.Types.Select(solved => solved.Type)];
        var hazard = FirstJobHazard(group, solution);
        return new(group, types, [.. outcomes], hazard, [.. lifeWages], rules);
    }

    private static IEnumerable<Outcome> MomentsOf(SolvedType solved, string group, JobSearchSettings settings)
    {
        foreach (var moment in YearlyMoments.From(group, solved.Tally, settings, people: null))
        {
            string name = $"{moment.Key.Variable}.{moment.Key.Cell}";
            yield return new(new(name, moment.Key.Period, solved.Type.Label), moment.Value);
        }
    }

    private static Series MeanWages(SolvedType wholeLife, string label)
    {
        var tally = wholeLife.Tally;
        (double, double?) PointAt(Period period, int p) => (period.Last, tally.Earnings(p) / tally.Employed(p));
        return Series.Through($"type {label}", wholeLife.Policy.Life.Periods.Select(PointAt));
    }

    private static Outcome[] PeakOf(Series wages, string label)
    {
        Point? peak = wages.Points.Count > 0 ? wages.Points.MaxBy(point => point.Y) : null;
        return
        [
            new(new("wage_peak", JobSearchOutcomes.WholeCareer, label), peak?.Y),
            new(new("wage_peak_quarter", JobSearchOutcomes.WholeCareer, label), peak?.X),
        ];
    }

    /// <summary>In percent of those still searching.</summary>
    private static Series FirstJobHazard(string group, JobSearchSolution solution)
    {
        var mix = Array.ConvertAll(solution.Types, solved => (solved.Type.Share, Spell: solved.FirstSpell.Value));
        (double, double?) PointAt(int p)
        {
            double hired = mix.Sum(part => part.Share * part.Spell.Ending[p]);
            double searching = mix.Sum(part => part.Share * part.Spell.Searching[p]);
            return (p + 1, 100 * hired / searching);
        }

        int quarters = Math.Min(HazardQuarters, solution.Solver.Settings.ObservedQuarters);
        return Series.Through(group, Enumerable.Range(0, quarters).Select(PointAt));
    }

    /// <summary>Each rule against wealth, in the first, middle and last of the observed quarters.</summary>
    private static Chart[] RuleCharts(Policy policy, string whose)
    {
        var life = policy.Life;
        int lastQuarter = life.Settings.ObservedQuarters;
        int[] quarters = [1, lastQuarter / 2, lastQuarter];
        int middlingJob = life.Columns / 2;

        Chart ChartOf(string title, Func<int, int, double?> rule)
        {
            Series[] lines = [.. quarters.Distinct().Select(quarter => RuleIn(quarter, life, rule))];
            return new($"{title}: {whose}", "Wealth ($)", "$ a quarter", lines);
        }

        double? ReservationWage(int p, int point) => PolicyTables.ReservationWage(policy, p, point);
        double? Consumption(int p, int point) => PolicyTables.Consumption(policy, p, LifeCycle.UnemployedColumn, point);
        double? Saving(int p, int point) => policy.Savings(p, middlingJob)[point] - life.Grids[p][point];
        return
        [
            ChartOf("Reservation wage", ReservationWage),
            ChartOf("Consumption out of work", Consumption),
            ChartOf("Saving in a middling job", Saving),
        ];
    }

    private static Series RuleIn(int quarter, LifeCycle life, Func<int, int, double?> rule)
    {
        int p = quarter - 1;
        var grid = life.Grids[p];
        var points = Enumerable.Range(0, grid.Count).Select(point => (grid[point], rule(p, point)));
        return Series.Through($"quarter {quarter}", points);
    }
}
