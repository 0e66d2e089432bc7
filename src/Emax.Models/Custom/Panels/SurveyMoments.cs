namespace Emax.Models.Custom;

/// <summary>The data's moments of a custom model, by the model's own formulas, and its people's histories.</summary>
internal sealed class SurveyMoments(ModelDefinition model, Survey survey)
{
    private const int MostNamed = 4;

    private readonly SurveyFormulas formulas = new(model, survey);

    /// <summary>The data whose moments alone are wanted.</summary>
    public MomentSet? Like { get; init; }

    /// <summary>Whether the model has a moment's cell. Real people may be where no state leads.</summary>
    public Func<MomentKey, bool> IsMade { get; init; } = _ => true;

    public Targets Measure(RunOptions run)
    {
        var groups = survey
            .People.GroupBy(
                person => person.Group,
                (name, people) => new GroupSurvey(model, formulas, name, [.. people])
            )
            .ToList();
        string[] notes = [.. formulas.Notes, .. groups.SelectMany(group => group.Notes)];
        if (groups.All(group => !group.Keys.Any()))
        {
            throw new InputException(
                $"{survey.Source} shows none of the model's moments. {string.Join(' ', notes)} "
                    + "data.columns maps the model's names to the panel's."
            );
        }

        var targets = PanelGroup.Collect(
            [.. groups.Select(group => group.ToPanelGroup() with { Like = Like, LeavesOut = key => !IsMade(key) })],
            run
        );
        var states = new SurveyStates(model.States, survey);
        var histories = groups.Select(group => new ObservedHistories(group.Name, survey.Source, () =>
            Array.ConvertAll(group.People, states.HistoryOf)
        ));
        return targets.With([.. histories]) with
        {
            Notes = notes,
            Warnings = [.. states.Warnings(), .. groups.SelectMany(group => group.Warnings), .. UnmadeWarning(groups)],
        };
    }

    private string[] UnmadeWarning(List<GroupSurvey> groups)
    {
        MomentKey[] unmade = [.. groups.SelectMany(group => group.Keys).Where(key => !IsMade(key))];
        return unmade.Length == 0
            ? []
            :
            [
                $"{survey.Source} has people in cells that nobody can reach in the model, which are left out: {Text.List(unmade, MostNamed)}.",
            ];
    }
}
