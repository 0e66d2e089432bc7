using static Emax.Measure;

namespace Emax.Models.Matching;

/// <summary>The matching model's words, tables and figures.</summary>
internal static class MatchingDescription
{
    private const int GroupsPerFigure = 4;

    public static Vocabulary Vocabulary(Economy economy)
    {
        Measure[] headlines =
        [
            new("Wage", "", "F3"),
            Share("Employment"),
            Share("Unemployment"),
            Share("Nonparticipation"),
            new("Tightness, unemployed", "", "F3"),
            new("Tightness, nonparticipants", "", "F3"),
            Share("Job finding, unemployed"),
            Share("Job finding, nonparticipants"),
        ];
        var measures = MatchingSolution.Headlines.Zip(headlines).ToDictionary();
        string[] drawn = ["wage.mean", "share.e", "share.u", "pi_ue.mean", "pi_ne.mean", "pi_en.mean"];
        foreach (
            var (moment, measure) in drawn.Zip([
                .. headlines[..3],
                .. headlines[6..],
                Share("From work to nonparticipation"),
            ])
        )
            measures[moment] = measure;
        OutcomeKey[] keys = [.. MatchingSolution.Headlines.Select(name => new OutcomeKey(name, 0))];
        return new()
        {
            MomentPeriod = "age",
            Measures = measures,
            DrawnMoments = drawn,
            Headlines = keys,
            PolicyHeadlines = [.. keys[..4], .. keys[6..]],
            Label = $"life-cycle means weighted by {Text.Name(economy.Weighting)}",
            Tag = ("weighting", Text.Name(economy.Weighting)),
        };
    }

    public static Table Cells(MatchingModel model, ParameterSet parameters) =>
        new(
            "policy_cells",
            "Wages, search and masses by age and experience",
            [
                "group",
                "age",
                "experience",
                "human_capital",
                "wage_from_u",
                "wage_from_n",
                "theta_u",
                "theta_n",
                "pi_ue",
                "pi_ne",
                "mass_e_from_u",
                "mass_e_from_n",
                "mass_u",
                "mass_n",
            ],
            from name in model.Selected
            let solution = model.Solve(new(parameters, name))
            from t in Enumerable.Range(0, solution.Cells.Length)
            from e in Enumerable.Range(0, t + 1)
            let at = (Cell: solution.Cells[t][e], Mass: solution.Masses[t][e])
            select (Cell[])
                [
                    name,
                    solution.Group.FirstAge + t,
                    e,
                    at.Cell.Capital,
                    at.Cell.FromU.Wage,
                    at.Cell.FromN.Wage,
                    .. new[]
                    {
                        at.Cell.OfU.Tightness,
                        at.Cell.OfN.Tightness,
                        at.Cell.OfU.Finding,
                        at.Cell.OfN.Finding,
                    }.Select(value => new Cell(t < solution.Group.Last ? value : null)),
                    at.Mass.FromU,
                    at.Mass.FromN,
                    at.Mass.U,
                    at.Mass.N,
                ]
        );

    public static Description Of(MatchingModel model, ParameterSet parameters)
    {
        var words = model.Vocabulary;
        (string Name, MatchingSolution Solution)[] groups =
        [
            .. model.Selected.Select(name => (name, model.Solve(new(parameters, name)))),
        ];
        var means = new Table(
            "means",
            "Life-cycle means",
            ["Group", "Productivity", .. MatchingSolution.Headlines.Select(name => words[name].Heading)],
            [
                .. groups.Select(group =>
                    (Cell[])
                        [
                            group.Name,
                            new(group.Solution.Group.Productivity, "F3"),
                            .. MatchingSolution.Headlines.Select(name => words[name].Cell(group.Solution.Mean(name))),
                        ]
                ),
            ]
        )
        {
            Note =
                "Unemployment is a share of the population. Tightness is vacancies per job seeker, and scales with settings.vacancy_cost.",
        };
        return new(
            [
                new("Human capital and matching")
                {
                    Tables = [means],
                    Figures = [.. groups.Chunk(GroupsPerFigure).Select(FigureOf)],
                },
            ],
            []
        );
    }

    private static Figure FigureOf((string Name, MatchingSolution Solution)[] groups, int index)
    {
        IEnumerable<Series> Lines(Func<MatchingSolution, int, double?> value, string suffix = "") =>
            groups.Select(group =>
                Series.Through(
                    group.Name + suffix,
                    Enumerable
                        .Range(0, group.Solution.Cells.Length)
                        .Select(t => ((double)group.Solution.Group.FirstAge + t, value(group.Solution, t)))
                ) with
                {
                    Family = group.Name,
                }
            );
        Chart ChartOf(string title, string unit, Func<MatchingSolution, int, double?> value) =>
            new(title, "Age", unit, [.. Lines(value)]);
        static double? Before(double[] values, int t) => t < values.Length ? values[t] : null;
        return new(
            $"calibration_{index + 1}",
            $"Age profiles of {Text.List(groups.Select(group => group.Name))}",
            [
                new(
                    "Wages against human capital (h)",
                    "Age",
                    "Unit of wages",
                    [
                        .. Lines((own, t) => own.AtAge("wage", t)),
                        .. Lines((own, t) => t % 3 == 0 ? own.AtAge("human_capital", t) : null, ", h")
                            .Select(series => series with { Mark = Mark.Points }),
                    ]
                ),
                ChartOf("Returns to experience", "% a year", (own, t) => t == 0 ? null : 100 * own.Group.Returns[t]),
                ChartOf("Matching efficiency", "A", (own, t) => Before(own.Group.Efficiency, t)),
                ChartOf("Search effort of nonparticipants", "Relative to the unemployed", (own, t) =>
                    Before(own.Group.Effort, t)
                ),
                ChartOf("Tightness, unemployed", "Vacancies per seeker", (own, t) => own.AtAge("theta_u", t)),
                ChartOf("Tightness, nonparticipants", "Vacancies per seeker", (own, t) => own.AtAge("theta_n", t)),
            ]
        );
    }
}
