using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>The education model's words, tables and figures.</summary>
internal static class EducationDescription
{
    public static readonly string[] Hours = ["none", "part", "full"];

    private static readonly Dictionary<string, EducationMoments.Series> ByName = EducationMoments
        .All.DistinctBy(series => (series.Variable, series.Cell))
        .ToDictionary(series => $"{series.Variable}.{series.Cell}");

    public static double ScaleOf(Moment moment, EducationSettings settings) =>
        ByName.GetValueOrDefault($"{moment.Key.Variable}.{moment.Key.Cell}")?.Kind is { } kind
            ? settings.Scales[kind] * (kind == "wage" ? Math.Max(1, moment.Value ?? 0) : 1)
            : 1;

    public static Vocabulary Vocabulary(EducationSettings settings)
    {
        static string Spelt(string name) =>
            string.Join(
                ' ',
                name.Split('_')
                    .Where(word => word != "at")
                    .Select(word => Levels.Contains(word) ? word.ToUpperInvariant() : word)
            );
        static Measure MeasureOf(EducationMoments.Series series)
        {
            string label =
                series.Variable == "marital"
                    ? $"Women {series.Cell}"
                    : $"{char.ToUpperInvariant(series.Variable[0])}{Spelt(series.Variable)[1..]}, {Spelt(series.Cell)}";
            return series.Kind switch
            {
                "wage" => Measure.Money(label),
                "children" => new(label, "", "F2"),
                _ => Measure.Share(label),
            };
        }

        OutcomeKey[] headlines =
        [
            new("college.women", 30),
            new("college.men", 30),
            new("marital.married", 32),
            new("employment.married_women", 32),
            new("employment.unmarried_women", 32),
            new("children_at.married", 35),
            new("welfare.not_employed", 32),
        ];
        return new()
        {
            MomentPeriod = "age",
            OutcomePeriod = "age",
            Measures = ByName.ToDictionary(pair => pair.Key, pair => MeasureOf(pair.Value)),
            DrawnMoments =
            [
                .. from variable in (string[])["wage", "employment"]
                from standing in (string[])["married", "unmarried"]
                from sex in Sexes
                select $"{variable}.{standing}_{sex}",
                "marital.married",
                "marital.divorced",
                "welfare.not_employed",
                "welfare.employed",
            ],
            Headlines = headlines[..4],
            PolicyHeadlines = headlines,
            Label =
                $"{settings.Knots} experience knots, {settings.Draws} draws, {Text.Number(settings.People, "N0")} people of each sex; an age is the first of its band",
        };
    }

    public static Description Of(EducationModel model, ParameterSet parameters)
    {
        static Chart[] Charts(string group, Society society)
        {
            Chart Of(
                string title,
                string across,
                string up,
                IEnumerable<int> points,
                Func<SexRules, int, double> value
            ) =>
                new(
                    $"{title}: {group}",
                    across,
                    up,
                    [
                        .. Sexes.Select(
                            (name, sex) =>
                                Series.Through(
                                    name,
                                    points.Select(at => ((double)at, (double?)value(society.Sexes[sex], at)))
                                )
                        ),
                    ]
                );
            return
            [
                Of(
                    "A graduate's wage offer",
                    "Years of experience",
                    "$ a year, median",
                    Enumerable.Range(0, 36),
                    (own, years) => own.Wage(3, 1, years, 0)
                ),
                Of(
                    "Job loss, HSG in good health",
                    "Years of experience",
                    "% a year",
                    Enumerable.Range(0, 21),
                    (own, years) => 100 * (1 - own.Keep(1, years, 0))
                ),
                Of("Meeting a partner", "Age", "% a year", Enumerable.Range(18, 43), (own, age) =>
                    100 * own.Meeting(age, inSchool: false)
                ),
            ];
        }

        return new(
            [
                new("Labor and marriage markets")
                {
                    Figures =
                    [
                        new(
                            "markets",
                            "The opportunities that people face",
                            [
                                .. model.Selected.SelectMany(group =>
                                    Charts(group, model.SocietyOf(new(parameters, group)))
                                ),
                            ]
                        ),
                    ],
                },
            ],
            []
        );
    }

    /// <summary>The paper reports one order of swapping the blocks, and does not say which. This is the order in which they are listed.</summary>
    public static Description Steps(
        EducationModel model,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        RunOptions run
    )
    {
        var rows = decompositions.SelectMany(pair =>
        {
            var middle = run.Map(2, more =>
                model
                    .Solve(new(parameters, pair.From) { Swap = new(pair.To, [.. model.Blocks.Take(2 + more)]) }, new())
                    .Moments
            );
            return Sexes.Select(sex =>
            {
                var gap = pair[$"college.{sex}", 30];
                double[] shares =
                [
                    gap.From,
                    gap.From + gap.Contributions[0].Alone,
                    .. middle.Select(moments => moments[pair.From, "college", 30, sex]),
                    gap.To,
                ];
                return (Cell[])[pair.From, pair.To, sex, .. shares.Select(share => new Cell(share, "F3"))];
            });
        });
        var table = new Table(
            "decomposition_steps",
            "The share with a college degree at 30, as blocks are swapped one after another",
            ["from", "to", "sex", "start", .. model.Blocks],
            [.. rows]
        );
        return new([new("Cumulative steps") { Tables = [table] }], []) { Files = [table] };
    }
}
