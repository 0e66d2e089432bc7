namespace Emax.Models.Custom;

/// <summary>The data's moments of a custom model, by the model's own formulas, and its people's histories.</summary>
internal sealed class SurveyMoments(ModelDefinition model, Survey survey)
{
    private readonly SurveyFormulas formulas = new(model, survey);

    /// <summary>The data whose moments alone are wanted.</summary>
    public MomentSet? Like { get; init; }

    public Targets Measure(RunOptions run)
    {
        if (formulas.Moments.Count == 0)
        {
            throw new InputException(
                $"{survey.Source} shows none of the model's moments. {string.Join(' ', formulas.Notes)} "
                    + "data.columns maps the model's names to the panel's."
            );
        }

        var groups = survey.People.GroupBy(person => person.Group, (name, people) => new GroupSurvey(model, formulas, name, [.. people])).ToList();
        var targets = PanelGroup.Collect([.. groups.Select(group => group.ToPanelGroup() with { Like = Like })], run);
        var histories = groups.Select(group => new ObservedHistories(group.Name, survey.Source, () => HistoriesOf(group.People)));
        return targets.With([.. histories]) with
        {
            Notes = formulas.Notes,
            Warnings = [.. groups.SelectMany(group => group.Warnings)],
        };
    }

    /// <summary>A gap, or a row that lacks a state, ends a run of periods, and the next row starts another.</summary>
    private History[] HistoriesOf(Respondent[] people)
    {
        int[] columns = [.. model.States.Variables.Select(variable => survey.ColumnOf(variable.Name))];
        string[] absent = [.. model.States.Variables.Where((_, v) => columns[v] < 0).Select(variable => variable.Name)];
        if (absent.Length > 0)
            throw new InputException($"The likelihood needs every state, but {survey.Source} has no {Text.List(absent)}.");

        History HistoryOf(Respondent person)
        {
            var moves = new List<ObservedMove>();
            long?[] states = Array.ConvertAll(person.Rows, row => StateIn(row, columns));
            for (int at = 1; at < states.Length; at++)
            {
                var row = person.Rows[at];
                if (states[at - 1] is { } from && states[at] is { } to && person.Rows[at - 1].Period == row.Period - 1)
                    moves.Add(new(row.Period, from, to, row.Number));
            }
            return new(person.Rows.Average(row => row.Weight), [.. moves], person.Rows.Length);
        }
        return Array.ConvertAll(people, HistoryOf);
    }

    private long? StateIn(SurveyRow row, int[] columns)
    {
        long state = 0;
        foreach (var (v, variable) in model.States.Variables.Index())
        {
            double value = row.Cells[columns[v]];
            if (double.IsNaN(value))
                return null;
            int position =
                variable.PositionHolding(value)
                ?? throw new InputException(
                    $"{survey.Source}, row {row.Number}: {variable.Name} is {Text.Number(value, "G10")}, "
                        + $"but the model's values are {variable.ValuesInWords}."
                );
            state = model.States.With(state, v, position);
        }
        return state;
    }
}
