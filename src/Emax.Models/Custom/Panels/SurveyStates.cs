namespace Emax.Models.Custom;

/// <summary>A panel's rows as a model's states.</summary>
internal sealed class SurveyStates(StateSet states, Survey survey)
{
    /// <summary>By state variable; -1 for one that the panel lacks.</summary>
    private readonly int[] columns = [.. states.Variables.Select(variable => survey.ColumnOf(variable.Name))];

    /// <summary>
    /// Moments take such values as they are, which is right for experience in fractions and wrong for other codes.
    /// </summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var (variable, column) in states.Variables.Zip(columns).Where(pair => pair.Second >= 0))
        {
            bool IsOff(SurveyRow row) =>
                !double.IsNaN(row.Cells[column]) && variable.PositionHolding(row.Cells[column]) is null;
            var off = survey.People.SelectMany(person => person.Rows).Where(IsOff).ToList();
            if (off.Count > 0)
                yield return $"{Complaint(variable, off[0], column)} Moments use such a value as it is, in {Text.Count(off.Count, "row")}.";
        }
    }

    public History HistoryOf(Respondent person)
    {
        if (columns.Contains(-1))
        {
            var absent = states.Variables.Where((_, v) => columns[v] < 0).Select(variable => variable.Name);
            throw new InputException(
                $"The likelihood needs every state, but {survey.Source} has no {Text.List(absent)}."
            );
        }

        var whole = person.Rows.Where(row => !columns.Any(column => double.IsNaN(row.Cells[column])));
        Sighting[] seen = [.. whole.Select(row => new Sighting(row.Period, StateIn(row), row.Number))];
        return new(person.Rows.Average(row => row.Weight), seen, person.Rows.Length - seen.Length);
    }

    private long StateIn(SurveyRow row)
    {
        long state = 0;
        foreach (var (v, variable) in states.Variables.Index())
        {
            int position = variable.PositionHolding(row.Cells[columns[v]])
                ?? throw new InputException(Complaint(variable, row, columns[v]));
            state = states.With(state, v, position);
        }
        return state;
    }

    private string Complaint(StateVariable variable, SurveyRow row, int column)
    {
        string known = variable.Cells is { } cells
            ? $"cells run from {Text.Number(cells.At(0))} to {Text.Number(cells.At(cells.Count))}. Widen them, or trim by the min and max of data.money.{variable.Name}"
            : $"values are {variable.ValuesInWords}";
        return $"{survey.Source}, row {row.Number}: {variable.Name} is {Text.Number(row.Cells[column], "G10")}, but the model's {known}.";
    }
}
