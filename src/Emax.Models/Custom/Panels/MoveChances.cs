namespace Emax.Models.Custom;

/// <summary>
/// The moves that a panel shows from one period to the next, and their chances. Moves that are alike are kept once, so
/// a likelihood costs one solve and little more, however large the panel.
/// </summary>
internal sealed class MoveChances
{
    /// <summary>Tells all entering states apart.</summary>
    private const long EveryState = -1;

    private readonly StateSpace space;
    private readonly History[] people;
    private readonly Numbering<(int Stage, long From, long To)> moves = new();

    /// <summary>By person, the numbers of their moves.</summary>
    private readonly int[][] movesByPerson;

    /// <summary>By stage and traced menu, the move that it makes; null for one that nobody made.</summary>
    private readonly Dictionary<int, int?[]> movesByMenu = [];

    public MoveChances(StateSpace space, History[] people)
    {
        (this.space, this.people) = (space, people);
        movesByPerson = Array.ConvertAll(people, person => person.Moves.Select(NumberOf).ToArray());
        foreach (int stage in moves.Items.Select(move => move.Stage).Distinct())
        {
            var layer = space.Layers[stage];
            var traced = layer.Traced(EveryState);
            movesByMenu[stage] =
            [
                .. traced.Graph.Menus.Select(
                    (menu, m) => moves.Find((stage, traced.Origins[m], layer.Lived[menu.state]))
                ),
            ];
        }
    }

    /// <summary>A move that no menu has; null if there is none.</summary>
    public (Sighting From, Sighting To)? FirstImpossible()
    {
        var possible = movesByMenu.Values.SelectMany(made => made).OfType<int>().ToHashSet();
        var impossible = people.SelectMany(person => person.Moves).Where(move => !possible.Contains(NumberOf(move)));
        return possible.Count == moves.Count ? null : impossible.First();
    }

    /// <summary>By move. With one person in every entering state, the flows are the chances.</summary>
    public double[] LogChances(Policy policy, Rules[] rules)
    {
        using var pass = new ForwardPass(policy);
        pass.Entering.Span.Fill(1);
        var chances = new double[moves.Count];
        foreach (var (stage, made) in movesByMenu)
        {
            foreach (var (move, flow) in made.Zip(pass.Flows(rules[stage], space.Layers[stage].Traced(EveryState))))
            {
                if (move is { } number)
                    chances[number] += flow;
            }
        }
        return Array.ConvertAll(chances, chance => Math.Log(chance));
    }

    public double SumOf(int person, double[] logChances)
    {
        double sum = 0;
        foreach (int move in movesByPerson[person])
            sum += logChances[move];
        return sum;
    }

    /// <summary>Its position among the person's moves; -1 if all have a chance.</summary>
    public int FirstWithoutChance(int person, double[] logChances) =>
        Array.FindIndex(movesByPerson[person], move => double.IsNegativeInfinity(logChances[move]));

    private int NumberOf((Sighting From, Sighting To) move) =>
        moves.NumberOf((space.StageOf(move.To.Period), move.From.State, move.To.State));
}
