namespace Emax.Models.JobSearch;

/// <summary>The job-search model's own sections of a report.</summary>
internal sealed class JobSearchDescription(JobSearchModel model, ParameterSet parameters, RunOptions run)
{
    private const string SinceGraduation = "Quarter since graduation";

    /// <summary>Types are compared this many tenths of the way through: in the paper, years 3, 6 and 9.</summary>
    private static readonly int[] TenthsShown = [3, 6, 9];

    private static readonly string[] MomentsShownByType = ["status.unemployed", "wage.mean", "wealth.mean"];

    private readonly Vocabulary words = model.Vocabulary;
    private readonly GroupPortrait[] groups = run.Map(model.Selected.Count, i =>
        GroupPortrait.Of(model, parameters, model.Selected[i])
    );

    public Description Build()
    {
        List<Section> sections = [RulesSection(), CareersSection()];
        if (model.ReplicatesPaper)
            sections.Add(GridError.Section(model, parameters, run));
        var figures = groups.SelectMany(group => group.Outcomes.Select(outcome => (Case: "", group.Group, outcome)));
        return new(sections, [.. figures]);
    }

    private Section RulesSection()
    {
        Chart[] charts = [.. groups.SelectMany(group => group.Rules)];
        var figure = new Figure("policy_rules", "Decision rules of each group's commonest type", charts)
        {
            Note =
                "A middling job has the base wage in the middle of the grid. "
                + "Nobody can hold more than the top of their wealth grid.",
        };
        return new("Policy rules") { Figures = [figure] };
    }

    private Section CareersSection()
    {
        var statistics = groups[0]
            .Outcomes.Select(outcome => outcome.Key)
            .Where(key => key.Type == OutcomeKey.AllTypes);
        var wealthByWage = statistics.Where(key => CareerStatistics.IsWealthByWage(key.Name));
        var byTransition = statistics.Where(key => !CareerStatistics.IsWealthByWage(key.Name));
        return new("Careers")
        {
            Figures = [CareersFigure()],
            Tables =
            [
                .. groups.Select(TableByType),
                TableByGroup("wealth_by_wage", "Mean wealth of the employed by wage bracket", wealthByWage),
                TableByGroup("savings_by_transition", "Savings in the quarter after a transition", byTransition),
            ],
        };
    }

    private Figure CareersFigure()
    {
        static Chart WagesOf(GroupPortrait group) =>
            new($"Mean wage by type: {group.Group}", SinceGraduation, "$ a quarter", group.LifeWages);

        Series[] hazards = [.. groups.Select(group => group.Hazard)];
        var hazard = new Chart("Hazard of the first job", SinceGraduation, "% of those still searching", hazards);
        return new(
            "careers",
            "The first spell of unemployment, and wages over the working life",
            [hazard, .. groups.Select(WagesOf)]
        );
    }

    private Table TableByType(GroupPortrait group)
    {
        Cell[] RowOf(OutcomeKey key) => Row(key, group.Types.Select(type => group[key.Name, key.Period, type.Label]));

        Cell[] shares = ["Share of the group (%)", .. group.Types.Select(type => new Cell(100 * type.Share, "F1"))];
        return new(
            $"types_{group.Group}",
            $"Results by type: {group.Group}",
            ["Outcome", .. group.Types.Select(type => type.Label)],
            [shares, .. OutcomesShownByType().Select(RowOf)]
        )
        {
            Note = "A type's digits are its labor, wealth and taste variant. The peak is over the whole working life.",
        };
    }

    private IEnumerable<OutcomeKey> OutcomesShownByType()
    {
        int[] years = [.. TenthsShown.Select(tenths => Math.Max(1, tenths * model.Settings.Years / 10)).Distinct()];
        foreach (string name in MomentsShownByType)
        {
            foreach (int year in years)
                yield return new(name, year);
        }
        yield return new("wage_peak", JobSearchOutcomes.WholeCareer);
        yield return new("wage_peak_quarter", JobSearchOutcomes.WholeCareer);
    }

    private Table TableByGroup(string name, string title, IEnumerable<OutcomeKey> statistics)
    {
        Cell[] RowOf(OutcomeKey key) => Row(key, groups.Select(group => group[key.Name]));

        return new(name, title, ["Outcome", .. model.Selected], [.. statistics.Select(RowOf)])
        {
            Note = $"From {Text.Count(CareerStatistics.People, "simulated career")} a group.",
        };
    }

    private Cell[] Row(OutcomeKey key, IEnumerable<double?> values) =>
        [words.Heading(key), .. values.Select(words[key.Name].Cell)];
}
