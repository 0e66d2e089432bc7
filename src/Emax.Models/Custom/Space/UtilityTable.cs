namespace Emax.Models.Custom;

/// <summary>The utilities of a period's choices: one for each case that a choice's formula can tell apart.</summary>
internal sealed class UtilityTable(ModelDefinition model)
{
    private readonly long[] masks = Array.ConvertAll(model.Choices, choice => MaskOf(model, choice));
    private readonly int[][] shocksRead = Array.ConvertAll(model.Choices, choice =>
        model.Slots.PositionsIn(Inputs.Shock, choice.Utility)
    );

    private readonly Dictionary<Case, int> positions = [];

    /// <summary>Each with a whole state in which it arises, for complaints.</summary>
    private readonly List<Case> cases = [];

    public int PositionOf(int choice, long state, Situation situation)
    {
        int draws = 0;
        foreach (int shock in shocksRead[choice])
            draws = draws * model.Shocks[shock].Count + situation.DrawOf(shock);

        var seen = new Case(choice, state & masks[choice], draws);
        if (positions.TryGetValue(seen, out int position))
            return position;
        positions[seen] = cases.Count;
        cases.Add(seen with { State = state });
        return cases.Count - 1;
    }

    public double[] Evaluate(Situation situation)
    {
        var utilities = new double[cases.Count];
        foreach (var (position, (choice, state, draws)) in cases.Index())
        {
            situation.SetState(state);
            SetDraws(shocksRead[choice], draws, situation);
            utilities[position] = situation.UtilityOf(model.Choices[choice].Utility);
        }
        return utilities;
    }

    private static long MaskOf(ModelDefinition model, Choice choice) =>
        model.States.MaskOf(model.Slots.PositionsIn(Inputs.State, choice.Utility));

    private void SetDraws(int[] shocks, int draws, Situation situation)
    {
        for (int k = shocks.Length - 1; k >= 0; k--)
        {
            (draws, int draw) = Math.DivRem(draws, model.Shocks[shocks[k]].Count);
            situation.SetDraw(shocks[k], draw);
        }
    }

    /// <summary><paramref name="Draws"/> has a digit for each shock that the formula reads.</summary>
    private readonly record struct Case(int Choice, long State, int Draws);
}
