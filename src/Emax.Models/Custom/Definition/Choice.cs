namespace Emax.Models.Custom;

/// <summary>One thing that a person can do: a choice, and the state in which it has the period lived.</summary>
internal readonly record struct Option(int Choice, long State);

/// <summary>One of the <c>[[choices]]</c>.</summary>
/// <param name="Name">As the file spells it.</param>
/// <param name="When">Whether it is open.</param>
/// <param name="Sets">The states that it gives new values.</param>
/// <param name="Chosen">The states whose every value is an option of its own.</param>
/// <param name="Utility">What it adds to the value of the period.</param>
internal sealed record Choice(
    string Name,
    ModelFormula When,
    (int Variable, ModelFormula Value)[] Sets,
    int[] Chosen,
    ModelFormula Utility
)
{
    /// <summary>The formulas that decide which options it gives.</summary>
    public IEnumerable<ModelFormula> Rules => [When, .. Sets.Select(set => set.Value)];

    public double OptionCount(StateSet states) =>
        Chosen.Aggregate(1.0, (product, variable) => product * states.Variables[variable].Count);

    /// <summary>Adds its options, if it is open. The last of the chosen states varies fastest.</summary>
    public void AddOptions(int number, StateSet states, Situation situation, long entering, List<Option> options)
    {
        if (situation.Of(When) == 0)
            return;
        long state = entering;
        foreach (var (variable, value) in Sets)
            state = states.With(state, variable, PositionSet(states.Variables[variable], value, situation));
        AddChosen(new(number, state), 0, states, options);
    }

    private static int PositionSet(StateVariable variable, ModelFormula formula, Situation situation)
    {
        double value = situation.Of(formula);
        if (variable.PositionOf(value) is { } position)
            return position;
        throw formula.Written.Error(
            $"{situation.Describe(Inputs.State | Inputs.Shock)}it gives {Text.Number(value, "G10")}. "
                + $"It must land on a value of {variable.Name}, which are {variable.ValuesInWords}."
        );
    }

    private void AddChosen(Option option, int done, StateSet states, List<Option> options)
    {
        if (done == Chosen.Length)
        {
            options.Add(option);
            return;
        }
        int variable = Chosen[done];
        for (int position = 0; position < states.Variables[variable].Count; position++)
            AddChosen(option with { State = states.With(option.State, variable, position) }, done + 1, states, options);
    }
}
