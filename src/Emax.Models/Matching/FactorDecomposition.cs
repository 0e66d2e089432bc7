namespace Emax.Models.Matching;

/// <summary>The paper's decomposition: a group takes one factor of a baseline at a time, so the parts need not sum to the gap.</summary>
internal sealed class FactorDecomposition
{
    private const string Total = "total",
        Explained = "explained",
        Both = "efficiency_and_effort";
    private static readonly string[] Factors = Workforce.Blocks[..^1],
        Drawn = ["wage", "employment", "pi_ue"];

    private readonly MatchingSolution own;
    private readonly Dictionary<string, MatchingSolution> swapped;

    public FactorDecomposition(MatchingModel model, ParameterSet parameters, string from, string to)
    {
        MatchingSolution With(params string[] blocks) => model.Solve(new(parameters, from) { Swap = new(to, blocks) });
        (From, To, own, swapped) = (from, to, With(), Factors.ToDictionary(factor => factor, factor => With(factor)));
        (swapped[Total], swapped[Both]) = (
            With(Workforce.Blocks),
            With(Workforce.EfficiencyName, Workforce.EffortName)
        );
    }

    public static string[] Rows { get; } = [Total, Explained, .. Factors, Both];

    public string From { get; }

    public string To { get; }

    /// <summary>The change in a life-cycle mean, or with <paramref name="experience"/> in the mean at that level.</summary>
    public double? Effect(string row, string outcome, int? experience = null) =>
        row == Explained ? Factors.Aggregate((double?)0, (sum, factor) => sum + Effect(factor, outcome, experience))
        : experience is { } e ? swapped[row].AtExperience(outcome, e) - own.AtExperience(outcome, e)
        : swapped[row].Mean(outcome) - own.Mean(outcome);

    public static Description Describe(
        MatchingModel model,
        IReadOnlyList<Decomposition> pairs,
        ParameterSet parameters,
        RunOptions run
    )
    {
        FactorDecomposition[] all =
        [
            .. pairs.Select(pair => new FactorDecomposition(model, parameters, pair.From, pair.To)),
        ];
        var (words, first) = (model.Vocabulary, all[0]);
        string largest = Factors.MaxBy(factor => first.Effect(factor, "wage") / first.Effect(Total, "wage"))!;
        var section = new Section("One factor at a time")
        {
            Findings = first.Effect(Total, "wage") is null or 0
                ? []
                :
                [
                    $"Taken one at a time, as in the paper, the factors explain {words["wage"].Cell(first.Effect(Explained, "wage"))} of the wage gap of "
                        + $"{words["wage"].Cell(first.Effect(Total, "wage"))} between {first.From} and {first.To}; {largest} alone explains {words["wage"].Cell(first.Effect(largest, "wage"))}.",
                ],
            Paragraphs =
            [
                "Each row gives the group one factor of the baseline, without calibrating again. Explained is the sum of the eight; unlike Shapley values it need not equal the total.",
            ],
            Tables = [.. all.Select((item, i) => item.ToTable(words) with { IsDetail = i > 0 })],
            Figures = [.. all.Select(item => item.ToFigure(words))],
        };
        Table File(string name, string[] more, IEnumerable<Cell[]> rows) =>
            new(name, "", ["from", "to", .. more, "factor", .. MatchingSolution.Headlines], rows);
        var checks = RobustnessOf(model, all, parameters, run);
        return new(
            [section, .. checks.Length == 0 ? [] : new[] { RobustnessSection(all, checks) }],
            [
                .. from item in all
                from row in Rows
                from outcome in MatchingSolution.Headlines
                select (
                    $"{row}, against {item.To}",
                    item.From,
                    new Outcome(new(outcome, 0), item.Effect(row, outcome))
                ),
            ]
        )
        {
            Files =
            [
                File(
                    "factors",
                    ["experience"],
                    all.SelectMany(item =>
                        Enumerable
                            .Range(0, item.own.Cells.Length)
                            .Select(e => (int?)e)
                            .Prepend(null)
                            .SelectMany(e => item.FileRows(e, new Cell(e)))
                    )
                ),
                .. checks.Length == 0
                    ? []
                    : new[] { File("robustness", ["setting", "value"], checks.SelectMany(check => check.FileRows)) },
            ],
        };
    }

    /// <summary>Under each other setting, both groups are calibrated again to the same profiles.</summary>
    private static Check[] RobustnessOf(
        MatchingModel model,
        FactorDecomposition[] all,
        ParameterSet parameters,
        RunOptions run
    ) =>
        run.Map(
            model.Robustness.Count,
            i =>
            {
                var (setting, value) = model.Robustness[i];
                string name = $"{setting} = {Text.Number(value)}";
                var (changed, profiles) = (
                    parameters.With($"settings.{setting}", value),
                    all.SelectMany(item => new[] { item.own.Profile, model.Solve(new(parameters, item.To)).Profile })
                        .DistinctBy(profile => profile.Group)
                );
                try
                {
                    var again = model.Calibrated([.. profiles], changed, run.Inner);
                    // Only the numbers are kept, since the solutions of all the checks would fill hundreds of megabytes.
                    var results = all.Select(item => new FactorDecomposition(
                            again,
                            again.Parameters,
                            item.From,
                            item.To
                        ))
                        .Select(item => (Wage: item.WageRow(), File: item.FileRows(null, setting, value).ToList()))
                        .ToList();
                    return new Check(
                        name,
                        [.. results.Select(result => result.Wage)],
                        [.. results.SelectMany(result => result.File)],
                        null
                    );
                }
                catch (InputException error)
                {
                    return new Check(
                        name,
                        [.. all.Select(_ => new Cell[Rows.Length - 1])],
                        [],
                        $"At {name} there is no result. {error.Message}"
                    );
                }
            },
            "Robustness checks"
        );

    private static Section RobustnessSection(FactorDecomposition[] all, Check[] checks)
    {
        return new("Robustness")
        {
            Paragraphs =
            [
                "Each row changes one setting, calibrates both groups to the same profiles again, and decomposes the wage gap.",
                .. checks.Select(check => check.Failure).OfType<string>(),
            ],
            Tables =
            [
                .. all.Select(
                    (item, i) =>
                        new Table(
                            $"robustness_{item.From}_{item.To}",
                            $"The wage gap of {item.From} against {item.To} under other settings",
                            ["Setting", .. Rows[..^1]],
                            [
                                ["as given", .. item.WageRow()],
                                .. checks.Select(check => (Cell[])[check.Name, .. check.WageRows[i]]),
                            ]
                        )
                        {
                            IsDetail = i > 0,
                        }
                ),
            ],
        };
    }

    private Cell[] WageRow() => [.. Rows[..^1].Select(row => new Cell(Effect(row, "wage"), "F3"))];

    private IEnumerable<Cell[]> FileRows(int? experience, params Cell[] more) =>
        Rows.Select(row =>
            (Cell[])
                [
                    From,
                    To,
                    .. more,
                    row,
                    .. MatchingSolution.Headlines.Select(outcome => (Cell)Effect(row, outcome, experience)),
                ]
        );

    private Table ToTable(Vocabulary words) =>
        new(
            $"factors_{From}_{To}",
            $"{From} with one factor of {To}",
            ["Factor", .. MatchingSolution.Headlines.Select(name => words.Heading(new(name, 0), difference: true))],
            [
                .. Rows.Select(row =>
                    (Cell[])[row, .. MatchingSolution.Headlines.Select(name => words[name].Cell(Effect(row, name)))]
                ),
            ]
        );

    private Figure ToFigure(Vocabulary words) =>
        new(
            $"factors_{From}_{To}",
            $"{From} with one factor of {To}, by experience",
            [
                .. Drawn.Select(outcome => new Chart(
                    words[outcome].Label,
                    "Years of experience",
                    $"Change {words[outcome].DifferenceUnit}",
                    [
                        .. Factors
                            .OrderByDescending(factor => Math.Abs(Effect(factor, "wage") ?? 0))
                            .Take(4)
                            .Prepend(Total)
                            .Select(row =>
                                Series.Through(
                                    row,
                                    Enumerable
                                        .Range(0, own.Cells.Length)
                                        .Select(e => ((double)e, words[outcome].Factor * Effect(row, outcome, e)))
                                )
                            ),
                    ]
                )),
            ]
        )
        {
            Note = "The whole gap, and the four factors that move the wage most.",
        };

    private sealed record Check(string Name, Cell[][] WageRows, Cell[][] FileRows, string? Failure);
}
