using Emax;

namespace OwnModel;

/// <summary>
/// Each year the unemployed find a job, and the employed lose theirs, at their group's constant rates.
/// </summary>
internal sealed class TurnoverModel(
    ParameterSet parameters,
    IReadOnlyList<string> groups,
    int years,
    double unemployedAtStart
) : Model, IHasReportTables
{
    public static readonly string[] Statuses = ["unemployed", "employed"];

    public override string Name => "turnover";

    public override ParameterSet Parameters => parameters;

    public override IReadOnlyList<string> Groups => groups;

    public override IReadOnlyList<string> Blocks => ["finding", "layoff", "wage"];

    public int Years => years;

    public override Solution Solve(Scenario scenario, SolveOptions options)
    {
        var (finding, layoff, wage) = ValuesOf(scenario);
        Moment Named(string variable, int period, string cell, double value) =>
            new(new(scenario.Group, variable, period, cell), value);

        List<Moment> moments =
        [
            Named("job_found", 0, "mean", finding),
            Named("job_lost", 0, "mean", layoff),
            Named("wage", 0, "mean", wage),
        ];
        double unemployed = unemployedAtStart;
        for (int year = 1; year <= years; year++)
        {
            moments.Add(Named("status", year, "unemployed", unemployed) with { IsShare = true });
            moments.Add(Named("status", year, "employed", 1 - unemployed) with { IsShare = true });
            unemployed = unemployed * (1 - finding) + (1 - unemployed) * layoff;
        }
        return new(new(moments));
    }

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        int group = PositionOf(scenario.Group);
        double firstId = (double)group * people + 1;
        return Careers(scenario, people, seed).Select((career, person) => ToFrame(firstId + person, group, career));
    }

    public override Targets Sample(Scenario scenario, int people, long seed) =>
        PanelMoments.Of(Careers(scenario, people, seed), _ => scenario.Group, TurnoverMoments.Observe);

    public IEnumerable<(string Title, Frame Table)> ReportTables(ParameterSet at, RunOptions run)
    {
        double LongRunUnemployment(string group)
        {
            var (finding, layoff, _) = ValuesOf(new(at, group));
            return layoff / (layoff + finding);
        }

        Column names = new("Group", [.. groups.Select((_, position) => position)], Labels: groups);
        Column rates = new("Unemployment", [.. groups.Select(LongRunUnemployment)]);
        return [("The long run", new(groups.Count, [names, rates]))];
    }

    /// <summary>A decomposition gives a group some of another's parameters, which Swapped puts in place.</summary>
    private static (double Finding, double Layoff, double Wage) ValuesOf(Scenario scenario)
    {
        var at = scenario.Swapped();
        return (at[$"{scenario.Group}.finding"], at[$"{scenario.Group}.layoff"], at[$"{scenario.Group}.wage"]);
    }

    private int PositionOf(string group) => groups.ToList().IndexOf(group);

    private IEnumerable<WorkYear[]> Careers(Scenario scenario, int people, long seed)
    {
        var (finding, layoff, wage) = ValuesOf(scenario);
        var random = new Random((int)(seed * groups.Count + PositionOf(scenario.Group)));
        for (int person = 0; person < people; person++)
        {
            var career = new WorkYear[years];
            bool isEmployed = random.NextDouble() >= unemployedAtStart;
            for (int year = 1; year <= years; year++)
            {
                double luck = 0.5 + random.NextDouble();
                career[year - 1] = new(year, isEmployed, isEmployed ? wage * luck : null);
                isEmployed = random.NextDouble() < (isEmployed ? 1 - layoff : finding);
            }
            yield return career;
        }
    }

    private Frame ToFrame(double id, int group, WorkYear[] career) =>
        new(
            years,
            [
                new("person", [.. Enumerable.Repeat(id, years)]),
                new("group", [.. Enumerable.Repeat(group, years)], Labels: groups),
                new("year", [.. career.Select(now => now.Year)]),
                new("status", [.. career.Select(now => now.IsEmployed ? 1 : 0)], Labels: Statuses),
                new("wage", [.. career.Select(now => now.Wage ?? double.NaN)]),
            ]
        );
}
