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
        var (finding, layoff, wage) = ValuesOf(scenario);
        int group = groups.ToList().IndexOf(scenario.Group);
        var random = new Random((int)(seed * groups.Count + group));
        for (int person = 1; person <= people; person++)
        {
            var status = new double[years];
            var pay = new double[years];
            bool isEmployed = random.NextDouble() >= unemployedAtStart;
            for (int year = 0; year < years; year++)
            {
                double luck = 0.5 + random.NextDouble();
                status[year] = isEmployed ? 1 : 0;
                pay[year] = isEmployed ? wage * luck : double.NaN;
                isEmployed = random.NextDouble() < (isEmployed ? 1 - layoff : finding);
            }
            yield return Career(id: (double)group * people + person, group, status, pay);
        }
    }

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

    private Frame Career(double id, int group, double[] status, double[] pay) =>
        new(
            years,
            [
                new("person", [.. Enumerable.Repeat(id, years)]),
                new("group", [.. Enumerable.Repeat(group, years)], Labels: groups),
                new("year", [.. Enumerable.Range(1, years)]),
                new("status", status, Labels: Statuses),
                new("wage", pay),
            ]
        );
}
