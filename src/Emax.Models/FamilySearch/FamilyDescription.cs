using static Emax.Measure;

namespace Emax.Models.FamilySearch;

/// <summary>The family-search model's words, tables and figures.</summary>
internal static class FamilyDescription
{
    private const int SpouseJobsShown = 11;
    private static readonly double[] WealthShown = [0, 10_000, 50_000, 200_000];

    public static Vocabulary Vocabulary(FamilySearchModel model)
    {
        var settings = model.Settings;
        var measures = new Dictionary<string, Measure> { ["welfare"] = new("Welfare", "utils", "G6") };
        static Measure Rate(string label) => new(label, "%", "F2");
        foreach (string status in CoupleMoments.Statuses)
        {
            (measures[$"status.{status}"], measures[$"wealth.{status}"], measures[$"wealth_sd.{status}"]) = (
                Rate($"Share {status}"),
                Money($"Wealth, {status}"),
                Money($"S.d. of wealth, {status}")
            );
            foreach (string next in CoupleMoments.Statuses)
                measures[$"from_{status}.{next}"] = Rate($"From {status} to {next}");
        }
        foreach (var (spouse, whose) in CoupleMoments.Spouses.Zip(["His", "Her"]))
        {
            foreach (string condition in CoupleMoments.Segments(settings).Concat(["nonemployed", "employed"]))
            {
                measures[$"nonemployment_{spouse}.{condition}"] = Rate($"{whose} nonemployment, spouse {condition}");
                measures[$"wage_{spouse}.{condition}"] = Money($"{whose} wage, spouse {condition}");
                measures[$"wage_{spouse}_sd.{condition}"] = Money(
                    $"S.d. of {whose.ToLowerInvariant()} wage, spouse {condition}"
                );
            }
            foreach (
                var (flow, move) in from flow in (string[])["job_finding", "separation", "job_to_job"]
                from move in (string[])["u_u", "u_e", "e_u", "e_e", "any"]
                select (flow, move)
            )
                measures[$"{flow}_{spouse}.{move}"] = Rate(
                    $"{whose} {flow.Replace('_', ' ')} rate{(move == "any" ? "" : $", spouse {move[0]} to {move[2]}")}"
                );
            measures[$"higher_segment.{spouse}"] = Rate($"Both work, {spouse} in the higher segment");
            measures[$"quit_share.{spouse}"] = Rate($"Quits among {whose.ToLowerInvariant()} separations");
        }
        measures["higher_segment.same"] = Rate("Both work, in the same segment");
        foreach (var (name, variable, cell) in FamilySolution.Named)
            measures[name] = measures[$"{variable}.{cell}"] with
            {
                Label = measures[$"{variable}.{cell}"].Label.Replace(", spouse employed", "", StringComparison.Ordinal),
            };
        OutcomeKey[] headlines = [.. FamilySolution.Named.Take(5).Select(outcome => new OutcomeKey(outcome.Name, 0))];
        return new()
        {
            Measures = measures,
            DrawnMoments =
            [
                .. FamilySolution.Named.Take(9).Select(outcome => $"{outcome.Variable}.{outcome.Cell}"),
                "from_ue.ee",
                "from_ee.ue",
            ],
            Headlines = headlines,
            PolicyHeadlines = [.. headlines, new("welfare", 0)],
            Tag = ("mode", Text.Name(settings.Mode)),
            Label =
                (
                    settings.Mode == FamilyMode.Converged
                        ? "converged mode"
                        : $"replication mode ({settings.ReplicationSteps} steps)"
                )
                + $", {settings.WealthPoints} × {settings.WagePoints + 1} × {settings.WagePoints + 1} points, {(settings.SimulatedCopies is null ? "exact" : "simulated")} moments",
        };
    }

    public static Table Rules(FamilySearchModel model, ParameterSet parameters, RunOptions run) =>
        new(
            "policy_couples",
            "Rules of couples in which one spouse has no job",
            ["group", "type", "searcher", "wealth", "spouse_wage", "reservation_wage", "next_wealth", "consumption"],
            from name in model.Selected
            from solved in model.SolveTypes(new(parameters, name), run.Threads)
            let problem = solved.Rules.Problem
            from spouse in CoupleMoments.Spouses.Index()
            from job in Enumerable
                .Range(0, problem.Jobs)
                .Where(job => job == 0 || (job - 1) % Math.Max(1, (problem.Jobs - 2) / (SpouseJobsShown - 1)) == 0)
            from point in Enumerable.Range(0, problem.Points)
            let jobs = spouse.Index == 0 ? (His: 0, Hers: job) : (His: job, Hers: 0)
            select new Cell[]
            {
                name,
                solved.Type.Label,
                spouse.Item,
                problem.Wealth[point],
                job == 0 ? 0.0 : problem.Husband.Incomes[job],
                solved.Rules.ReservationWage(spouse.Index == 0, point, job),
                solved.Rules.NextWealth(point, jobs.His, jobs.Hers),
                solved.Rules.Consumption(point, jobs.His, jobs.Hers),
            }
        );

    public static Description Of(FamilySearchModel model, ParameterSet parameters, RunOptions run)
    {
        var (words, charts, tables) = (model.Vocabulary, new List<Chart>(), new List<Table>());
        foreach (string group in model.Selected)
        {
            using var solution = (FamilySolution)model.Solve(new(parameters, group), new() { Threads = run.Threads });
            var commonest = solution.Types.MaxBy(type => type.Type.Share)!;
            charts.AddRange(Charts($"{group}, type {commonest.Type.Label}", commonest.Rules));
            tables.Add(
                new(
                    $"types_{group}",
                    $"Results by type: {group}",
                    ["Outcome", OutcomeKey.AllTypes, .. solution.Types.Select(type => type.Type.Label)],
                    [
                        [
                            "Share of the group (%)",
                            new(100, "F1"),
                            .. solution.Types.Select(type => new Cell(100 * type.Type.Share, "F1")),
                        ],
                        .. solution
                            .Outcomes(byType: true)
                            .GroupBy(
                                outcome => outcome.Key.Name,
                                (name, same) =>
                                    (Cell[])
                                        [
                                            words[name].Heading,
                                            .. same.Select(outcome => words[name].Cell(outcome.Value)),
                                        ]
                            ),
                    ]
                )
                {
                    Note =
                        "A type's digits are the husband's and the wife's level, 1 low and 2 high. Nonemployment and wages are those of people whose spouse works.",
                }
            );
        }
        string[] drawn = [.. model.Selected.Where(group => !model.HasCouples(group))];
        return new(
            [
                new("Couples' rules and types")
                {
                    Paragraphs =
                        drawn.Length == 0
                            ? []
                            :
                            [
                                $"The couples of {Text.List(drawn)} start from a distribution built on summary figures alone, not from survey records, and are followed for {model.Settings.Months} months.",
                            ],
                    Figures =
                    [
                        new("policy_rules", "Reservation wages and consumption of each group's commonest type", charts)
                        {
                            Note = "A reservation wage at the bottom of the grid means that every offer is taken.",
                        },
                    ],
                    Tables = tables,
                },
            ],
            []
        );
    }

    private static IEnumerable<Chart> Charts(string title, CoupleRules rules)
    {
        var problem = rules.Problem;
        double[] levels = problem.Points == 1 ? [0] : [.. WealthShown.Where(wealth => wealth <= problem.Wealth[^1])];
        foreach (var (spouse, name) in CoupleMoments.Spouses.Index())
        {
            yield return new(
                $"The {name}: {title}",
                "Spouse's wage, $ a month",
                "Reservation wage, $ a month",
                [
                    .. levels.Select(wealth =>
                        Series.Through(
                            $"wealth ${Text.Number(wealth, "N0")}",
                            Enumerable
                                .Range(0, problem.Jobs)
                                .Select(job =>
                                    (
                                        job == 0 ? 0 : problem.Husband.Incomes[job],
                                        rules.ReservationWage(spouse == 0, rules.PositionOf(wealth), job)
                                    )
                                )
                        )
                    ),
                ]
            );
        }
        int middle = problem.Jobs / 2;
        if (problem.Points > 1)
        {
            yield return new(
                $"Consumption at wages of ${Text.Number(problem.Husband.Incomes[middle], "N0")}",
                "Wealth, $",
                "$ a month",
                [
                    .. CoupleMoments.Statuses.Select(
                        (status, bits) =>
                            Series.Through(
                                status,
                                Enumerable
                                    .Range(0, problem.Points)
                                    .Where(point => problem.Wealth[point] <= levels[^1])
                                    .Select(point =>
                                        (
                                            problem.Wealth[point],
                                            (double?)
                                                rules.Consumption(
                                                    point,
                                                    middle * CoupleMoments.Works(bits, 0),
                                                    middle * CoupleMoments.Works(bits, 1)
                                                )
                                        )
                                    )
                            )
                    ),
                ]
            );
        }
    }
}
