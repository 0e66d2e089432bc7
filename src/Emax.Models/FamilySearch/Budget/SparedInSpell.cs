namespace Emax.Models.FamilySearch;

/// <summary>
/// What sparing the <see cref="Incumbents"/> adds to a spell in one pair of jobs: the discounted couples who stay,
/// although a fresh choice would have made them quit. On the grid there are none.
/// </summary>
internal sealed class SparedInSpell
{
    /// <summary>By the column of a pair of jobs. Points are those of wealth, and chances are discounted.</summary>
    private readonly ILookup<int, (int From, int To, double Chance)> movesByColumn;

    private readonly List<(int To, double Chance)>[] movesByPoint;
    private readonly List<int> pointsWithMoves = [];

    public SparedInSpell(CoupleRules rules)
    {
        var problem = rules.Problem;
        var moves = rules.Choices?.Incumbents.Moves ?? [];
        double Chance(Incumbents.SparedMove move) =>
            move.Chance * (1 - rules.Choices!.Staying[move.To]) / problem.GrossInterest;
        movesByColumn = moves.ToLookup(
            move => problem.Column(move.His, move.Hers),
            move => (move.From % problem.Stride, move.To % problem.Stride, Chance(move))
        );
        movesByPoint = [.. Enumerable.Range(0, problem.Stride).Select(_ => new List<(int, double)>())];
        Staying = new double[problem.Stride];
    }

    /// <summary>By wealth point, those who have stayed in the spell so far.</summary>
    public double[] Staying { get; }

    public bool HasMoves => pointsWithMoves.Count > 0;

    /// <summary>Those who are <paramref name="starting"/> have made no choice yet, so their first month spares none.</summary>
    public void Begin(int column, ReadOnlySpan<double> starting)
    {
        if (HasMoves)
            Clear();
        foreach (var (from, to, chance) in movesByColumn[column])
        {
            pointsWithMoves.Add(from);
            movesByPoint[from].Add((to, chance));
            if (!starting.IsEmpty)
                Staying[to] -= chance * starting[from];
        }
    }

    public double Chance(int from, int to)
    {
        foreach (var move in movesByPoint[from])
        {
            if (move.To == to)
                return move.Chance;
        }
        return 0;
    }

    public void AddMonthsAt(int point, double months)
    {
        foreach (var (to, chance) in movesByPoint[point])
            Staying[to] += chance * months;
    }

    private void Clear()
    {
        foreach (int point in pointsWithMoves)
            movesByPoint[point].Clear();
        pointsWithMoves.Clear();
        Array.Clear(Staying);
    }
}
