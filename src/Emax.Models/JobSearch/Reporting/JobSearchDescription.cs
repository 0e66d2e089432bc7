namespace Emax.Models.JobSearch;

/// <summary>The job-search model's own sections of a report.</summary>
internal sealed class JobSearchDescription(JobSearchModel model, ParameterSet parameters, RunOptions run)
{
    private readonly Vocabulary words = model.Vocabulary;
    private readonly GroupPortrait[] groups = run.Map(model.Selected.Count, i =>
        GroupPortrait.Of(model, parameters, model.Selected[i])
    );

    public Description Build() =>
        new(
            [Rules(), Careers(), .. GridError()],
            [.. groups.SelectMany(group => group.Outcomes.Select(outcome => ("", group.Group, outcome)))]
        );

    private Section Rules() =>
        new("Policy rules")
        {
            Figures =
            [
                new(
                    "policy_rules",
                    "Decision rules of each group's commonest type",
                    [.. groups.SelectMany(group => group.Rules)]
                )
                {
                    Note =
                        $"A middling job has the base wage in the middle of the grid. Nobody can hold more than ${Text.Number(model.Settings.WealthMax, "N0")}.",
                },
            ],
        };

    private Section Careers()
    {
        int[] years =
        [
            .. Enumerable.Range(1, 3).Select(third => Math.Max(1, third * 3 * model.Settings.Years / 10)).Distinct(),
        ];
        OutcomeKey[] byType =
        [
            .. from name in (string[])["status.unemployed", "wage.mean", "wealth.mean"]
            from year in years
            select new OutcomeKey(name, year),
            new("wage_peak", 0),
            new("wage_peak_quarter", 0),
        ];
        Table TypesOf(GroupPortrait group) =>
            new(
                $"types_{group.Group}",
                $"Results by type: {group.Group}",
                ["Outcome", .. group.Types.Select(type => type.Label)],
                [
                    ["Share of the group (%)", .. group.Types.Select(type => new Cell(100 * type.Share, "F1"))],
                    .. byType.Select(key =>
                        (Cell[])
                            [
                                words.Heading(key),
                                .. group.Types.Select(type =>
                                    words[key.Name].Cell(group[key.Name, key.Period, type.Label])
                                ),
                            ]
                    ),
                ]
            )
            {
                Note =
                    "A type's digits are its labor, wealth and taste variant. The peak is over the whole working life.",
            };
        Table ByGroup(string name, string title, Func<string, bool> shown) =>
            new(
                name,
                title,
                ["Outcome", .. model.Selected],
                [
                    .. groups[0]
                        .Outcomes.Select(outcome => outcome.Key)
                        .Where(key => key.Type == OutcomeKey.AllTypes && shown(key.Name))
                        .Select(key =>
                            (Cell[])
                                [words.Heading(key), .. groups.Select(group => words[key.Name].Cell(group[key.Name]))]
                        ),
                ]
            )
            {
                Note = $"From {Text.Count(CareerStatistics.People, "simulated career")} a group.",
            };

        return new("Careers")
        {
            Figures =
            [
                new(
                    "careers",
                    "The first spell of unemployment, and wages over the working life",
                    [
                        new(
                            "Hazard of the first job",
                            "Quarter since graduation",
                            "% of those still searching",
                            [.. groups.Select(group => group.Hazard)]
                        ),
                        .. groups.Select(group => new Chart(
                            $"Mean wage by type: {group.Group}",
                            "Quarter since graduation",
                            "$ a quarter",
                            group.LifeWages
                        )),
                    ]
                ),
            ],
            Tables =
            [
                .. groups.Select(TypesOf),
                ByGroup("wealth_by_wage", "Mean wealth of the employed by wage bracket", name =>
                    name.Contains("_at_wage_", StringComparison.Ordinal)
                ),
                ByGroup("savings_by_transition", "Savings in the quarter after a transition", name =>
                    !name.Contains("_at_wage_", StringComparison.Ordinal)
                ),
            ],
        };
    }

    /// <summary>The paper's grid beside the continuous method, unless the borrowing limit lies below that grid.</summary>
    private Section[] GridError()
    {
        MomentSet Moments(JobSearchMethod method) =>
            model
                .With(
                    model.Settings with
                    {
                        Method = method,
                        WealthPoints = method == model.Settings.Method ? model.Settings.WealthPoints : null,
                        SimulatedCareers = null,
                    },
                    parameters
                )
                .Moments(run: run);
        const string Title = "What the paper's grid costs in accuracy";
        try
        {
            var pairs = Moments(JobSearchMethod.Grid)
                .Zip(Moments(JobSearchMethod.Continuous), (grid, smooth) =>
                    (grid.Key, Grid: grid.Value, Smooth: smooth.Value)
                );
            var rows =
                from pair in pairs
                let name = $"{pair.Key.Variable}.{pair.Key.Cell}"
                where words.DrawnMoments.Contains(name) && pair.Grid - pair.Smooth is not null
                group pair by name into same
                let worst = same.MaxBy(pair => Math.Abs((pair.Grid - pair.Smooth)!.Value))
                select (Cell[])
                    [
                        words[same.Key].Heading,
                        worst.Key.Group,
                        worst.Key.Period,
                        .. new[] { worst.Grid, worst.Smooth, worst.Grid - worst.Smooth }.Select(words[same.Key].Cell),
                    ];
            return
            [
                new(Title)
                {
                    Tables =
                    [
                        new(
                            "grid_error",
                            "The largest difference between the methods, by moment",
                            ["Moment", "Group", "Year", "Grid", "Continuous", "Difference"],
                            [.. rows]
                        ),
                    ],
                },
            ];
        }
        catch (InputException error)
        {
            return [new(Title) { Paragraphs = [$"The methods cannot be compared here. {error.Message}"] }];
        }
    }
}
