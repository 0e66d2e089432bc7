namespace Emax.Models.Custom;

/// <summary>
/// The chances that a period's menus need, as sums and products of those of single draws. Which ones they are is
/// settled once, and their numbers are found for each type. States that look alike to a shock share its chances.
/// </summary>
internal sealed class ChanceTable(ModelDefinition model)
{
    public const int Certain = 0;

    private readonly long[] masks = Array.ConvertAll(model.Shocks, shock => MaskOf(model, shock));
    private readonly Dictionary<(int Shock, long Seen), Distribution> distributions = [];
    private readonly Dictionary<Term, int> positions = [];
    private readonly List<(int Position, Term Term)> terms = [];
    private int count = Certain + 1;

    /// <summary>The chances of one shock, in the state that the situation holds.</summary>
    public Distribution Of(int shock, long state, Situation situation)
    {
        var key = (shock, state & masks[shock]);
        if (distributions.TryGetValue(key, out var known))
            return known;
        var distribution = new Distribution(shock, state, count, PossibleDraws(shock, situation));
        distributions[key] = distribution;
        count += model.Shocks[shock].Count;
        return distribution;
    }

    /// <summary>The same for an entering state of a finished layer.</summary>
    public Distribution In(int shock, long state) => distributions[(shock, state & masks[shock])];

    public int Product(int first, int second) =>
        first == Certain ? second : PositionOf(new(first, second, IsSum: false));

    public int Sum(int? first, int second) => first is { } some ? PositionOf(new(some, second, IsSum: true)) : second;

    /// <summary>Whether the same draws are possible in the situation's period.</summary>
    public bool HasSameDraws(Situation situation)
    {
        foreach (var distribution in distributions.Values)
        {
            situation.SetState(distribution.State);
            if (!distribution.Draws.SequenceEqual(PossibleDraws(distribution.Shock, situation)))
                return false;
        }
        return true;
    }

    public double[] Evaluate(Situation situation)
    {
        var chances = new double[count];
        chances[Certain] = 1;
        foreach (var distribution in distributions.Values)
        {
            var shock = model.Shocks[distribution.Shock];
            situation.SetState(distribution.State);
            shock.Chances(situation, chances.AsSpan(distribution.First, shock.Count));
        }
        foreach (var (position, (first, second, isSum)) in terms)
            chances[position] = isSum ? chances[first] + chances[second] : chances[first] * chances[second];
        return chances;
    }

    private static long MaskOf(ModelDefinition model, Shock shock) =>
        model.States.MaskOf(model.Slots.PositionsIn(Inputs.State, shock.Formulas));

    private int[] PossibleDraws(int shock, Situation situation) =>
        [
            .. Enumerable
                .Range(0, model.Shocks[shock].Count)
                .Where(draw => model.Shocks[shock].IsPossible(situation, draw)),
        ];

    private int PositionOf(Term term)
    {
        if (positions.TryGetValue(term, out int position))
            return position;
        positions[term] = count;
        terms.Add((count, term));
        return count++;
    }

    /// <summary>A shock in some state: where its chances start, and the draws that can happen.</summary>
    internal sealed record Distribution(int Shock, long State, int First, int[] Draws);

    private readonly record struct Term(int First, int Second, bool IsSum);
}
