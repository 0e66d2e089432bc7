namespace Emax.Reports;

/// <summary>The effects of policy experiments.</summary>
internal sealed class ExperimentSection
{
    private const int MostHeadlines = 7;
    private const int ChartsPerExperiment = 3;
    private const int OutcomesInFinding = 2;
    private const int GroupsInFinding = 3;

    private readonly Vocabulary words;
    private readonly Evidence evidence;
    private readonly Basis basis;

    /// <summary>The effects on whole groups. Those on single types are only in the result file.</summary>
    private readonly Effect[] effects;

    /// <summary>The outcomes by which experiments are summed up.</summary>
    private readonly OutcomeKey[] headlines;

    /// <summary>The effects of each experiment that is not a swap of parameters between groups.</summary>
    private readonly Effect[][] policies;

    private ExperimentSection(Effects all, Vocabulary words, Evidence evidence, Basis basis)
    {
        this.words = words;
        this.evidence = evidence;
        this.basis = basis;
        effects = [.. all.Rows.Where(row => row.Outcome.Type == OutcomeKey.AllTypes && row.Subject == Subject.Group)];

        var outcomes = effects.Select(row => row.Outcome).Distinct();
        var candidates = words.PolicyHeadlines.Count > 0 ? words.PolicyHeadlines : outcomes;
        headlines = [.. candidates.Take(MostHeadlines)];

        var ofPolicies = effects.Where(row => !all.Swaps.Contains(row.Experiment));
        policies = [.. ofPolicies.GroupBy(row => row.Experiment).Select(rows => rows.ToArray())];
    }

    public static Section Of(Effects effects, Vocabulary words, Evidence evidence, Basis basis) =>
        new ExperimentSection(effects, words, evidence, basis).Build();

    private Section Build() =>
        new($"Experiments{basis.Phrase}")
        {
            Findings = basis == Basis.Estimated ? [] : Findings(),
            Tables = [Summary(), Levels()],
            Figures = [.. policies.Select(FigureOf).Where(figure => figure.Charts.Count > 0)],
        };

    /// <summary>A sentence on the first policy that is not a sweep.</summary>
    private string[] Findings()
    {
        var policy = policies.FirstOrDefault(rows => !IsSweep(rows[0]));
        if (policy is null)
            return [];

        var clauses = new List<string>();
        string[] groups = [.. policy.Select(row => row.Group).Distinct()];
        foreach (var outcome in headlines.Where(key => !evidence.IsSilentOn(key.Name, groups)).Take(OutcomesInFinding))
        {
            Effect[] byGroup = [.. policy.Where(row => row.Outcome == outcome && row.Change is not null)];
            if (byGroup.Length > 0)
                clauses.Add(Clause(outcome, byGroup));
        }
        if (clauses.Count == 0)
            return [];
        return [$"The experiment \"{policy[0].Experiment}\"{basis.Phrase} changes {string.Join(", and ", clauses)}."];
    }

    private string Clause(OutcomeKey outcome, Effect[] byGroup)
    {
        var measure = words[outcome.Name];
        string SignedChange(Effect row)
        {
            string interval = row.Se is null ? "" : $" ({measure.Cell(row.Lower)} to {measure.Cell(row.Upper)})";
            return $"{measure.SignedDifference(row.Change!.Value)}{interval} for {words.Whom(row.Group)}";
        }

        string changes = Text.List(byGroup.Select(SignedChange), GroupsInFinding);
        return $"{measure.InSentence}{words.During(outcome.Period)} by {changes}";
    }

    private Table Summary()
    {
        const string Note = "Changes from each group's baseline. An empty cell cannot be compared with it.";
        var table = TableBuilder
            .Over(effects.GroupBy(row => (Experiment: Label(row), row.Group)))
            .Column("Experiment", rows => rows.Key.Experiment)
            .Column("Group", rows => rows.Key.Group);
        foreach (var outcome in headlines)
            table.Column(words.Heading(outcome, difference: true), rows => ChangeIn(outcome, rows));
        var summary = table.Build($"experiments{basis.Suffix}", $"Effects of the experiments{basis.Phrase}");
        return summary with { Note = Note };
    }

    private Cell ChangeIn(OutcomeKey outcome, IEnumerable<Effect> rows)
    {
        var effect = rows.FirstOrDefault(row => row.Outcome == outcome);
        return words[outcome.Name].Cell(effect?.Change);
    }

    private Table Levels()
    {
        var allHeadlines = words.Headlines.Union(headlines).ToHashSet();
        bool IsNamedAggregate(OutcomeKey outcome) => outcome.Period == 0 && words.Measures.ContainsKey(outcome.Name);
        Cell InUnitsOf(Effect row, double? value) => words[row.Outcome.Name].Cell(value);

        var table = TableBuilder
            .Over(effects.Where(row => allHeadlines.Contains(row.Outcome) || IsNamedAggregate(row.Outcome)))
            .Column("Experiment", row => Label(row))
            .Column("Group", row => row.Group)
            .Column("Outcome", row => words.Heading(row.Outcome))
            .Column("Baseline", row => InUnitsOf(row, row.Baseline))
            .Column("Experiment's", row => InUnitsOf(row, row.Value))
            .Column("Effect", row => InUnitsOf(row, row.Change))
            .Column("95% from", row => InUnitsOf(row, row.Lower))
            .Column("to", row => InUnitsOf(row, row.Upper))
            .Build($"experiments_levels{basis.Suffix}", $"Levels and intervals{basis.Phrase}");
        return table.WithoutEmptyColumns() with { IsDetail = true };
    }

    /// <summary>Effects over time, or for a sweep over its first amount.</summary>
    private Figure FigureOf(Effect[] policy)
    {
        var charts = headlines
            .DistinctBy(outcome => outcome.Name)
            .Select(outcome => IsSweep(policy[0]) ? ChartOverAmounts(policy, outcome) : ChartOverTime(policy, outcome))
            .Where(HasLine)
            .Take(ChartsPerExperiment);
        string name = policy[0].Experiment;
        return new Figure($"experiment_{name}{basis.Suffix}", $"Effects of \"{name}\"{basis.Phrase}", [.. charts])
        {
            Note = policy.Any(row => row.Se is not null) ? "Bands are 95% intervals." : "",
        };
    }

    private Chart ChartOverAmounts(Effect[] sweep, OutcomeKey outcome)
    {
        var measure = words[outcome.Name];
        var rows = sweep.Where(row => row.Outcome == outcome);
        var lines = Lines(rows, measure, x: row => row.Amounts[0]);
        return new Chart($"{measure.Label} {words.When(outcome.Period)}", "Amount swept", ChangeAxis(measure), lines);
    }

    private Chart ChartOverTime(Effect[] policy, OutcomeKey outcome)
    {
        var measure = words[outcome.Name];
        var rows = policy.Where(row => row.Outcome.Name == outcome.Name && row.Outcome.Period != 0);
        var lines = Lines(rows, measure, x: row => row.Outcome.Period);
        return new Chart(measure.Label, Wording.Capitalized(words.OutcomePeriod), ChangeAxis(measure), lines);
    }

    private static List<Series> Lines(IEnumerable<Effect> rows, Measure measure, Func<Effect, double> x)
    {
        Point PointOf(Effect row) => Point.Around(x(row), measure.Factor * row.Change!.Value, measure.Factor * row.Se);

        var lines = new List<Series>();
        foreach (var line in rows.Where(row => row.Change is not null).GroupBy(LineName))
        {
            Point[] points = [.. line.Select(PointOf).OrderBy(point => point.X)];
            lines.Add(new Series(line.Key, points) { Family = line.First().Group });
        }
        return lines;
    }

    /// <summary>A sweep over two amounts has a line for each group and second amount.</summary>
    private static string LineName(Effect row) =>
        row.Amounts.Count > 1 ? $"{row.Group}, {Text.Number(row.Amounts[1])}" : row.Group;

    private static string ChangeAxis(Measure measure) => $"Change, {measure.DifferenceUnit}";

    private static bool HasLine(Chart chart) => chart.Series.Any(line => line.Points.Count > 1);

    private static bool IsSweep(Effect row) => row.Amounts.Count > 0;

    public static string Label(Effect row)
    {
        if (!IsSweep(row))
            return row.Experiment;
        string amounts = string.Join(", ", row.Amounts.Select(amount => Text.Number(amount)));
        return $"{row.Experiment} ({amounts})";
    }
}
