using System.Collections.Concurrent;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// The chance of each person's moves from state to state, mixed over types. Moves that are alike are counted once, so
/// an evaluation costs one solve and little more, however large the panel.
/// </summary>
internal sealed class MoveLikelihood : ILikelihood
{
    /// <summary>Tells all entering states apart.</summary>
    private const long EveryState = -1;

    private readonly CustomModel model;
    private readonly ObservedHistories data;
    private readonly StateSpace space;
    private readonly Numbering<(int Stage, long From, long To)> moves = new();

    /// <summary>By person, the numbers of their moves.</summary>
    private readonly int[][] movesByPerson;

    /// <summary>By stage and traced menu, the move that it makes; -1 for one that nobody made.</summary>
    private readonly Dictionary<int, int[]> movesByMenu = [];

    private readonly ConcurrentDictionary<string, double[]> guesses = [];

    public MoveLikelihood(CustomModel model, ObservedHistories data)
    {
        if (model.Definition.Wealth is not null)
            throw new InputException("The likelihood is for models without [wealth]. Fit this one by its moments.");
        this.model = model;
        this.data = data;
        space = SpaceWith([.. AllMoves.Select(move => (move.Period - 1, move.From))]);
        movesByPerson = [.. data.People.Select(person => Array.ConvertAll(person.Moves, NumberOf))];

        int observed = moves.Count;
        var isPossible = new bool[observed];
        foreach (int stage in moves.Items.Select(move => move.Stage).Distinct().ToList())
        {
            var layer = space.Layers[stage];
            var traced = layer.Traced(EveryState);
            int MoveOf(emax_custom_menu menu, int m) => moves.Find((stage, traced.Origins[m], layer.Lived[menu.state])) ?? -1;
            movesByMenu[stage] = [.. traced.Graph.Menus.Select(MoveOf)];
            foreach (int move in movesByMenu[stage].Where(move => move >= 0))
                isPossible[move] = true;
        }
        foreach (var move in AllMoves.Where(move => !isPossible[NumberOf(move)]).Take(1))
            throw RuledOut(move, "no shock and no choice leads there");
    }

    public bool IsMixture => model.TypesOf(new(model.Parameters, data.Group)).Length > 1;

    private IEnumerable<ObservedMove> AllMoves => data.People.SelectMany(person => person.Moves);

    public double[] LogLikelihoods(ParameterSet parameters, RunOptions run)
    {
        var types = Array.FindAll(model.TypesOf(new(parameters, data.Group)), type => type.Share > 0);
        double[][] logChances = run.Map(types.Length, k => LogChances(types[k], run.Inner));
        var byType = new double[types.Length];
        var logLikelihoods = new double[movesByPerson.Length];
        foreach (var (person, own) in movesByPerson.Index())
        {
            for (int k = 0; k < types.Length; k++)
                byType[k] = Math.Log(types[k].Share) + SumAt(logChances[k], own);
            double best = byType.Max();
            if (double.IsNegativeInfinity(best))
                throw RuledOut(person, logChances);
            logLikelihoods[person] = best + Math.Log(byType.Sum(log => Math.Exp(log - best)));
        }
        return logLikelihoods;
    }

    private static double SumAt(double[] values, int[] positions)
    {
        double sum = 0;
        foreach (int position in positions)
            sum += values[position];
        return sum;
    }

    private int StageOf(int period) => model.Definition.Horizon.IsInfinite ? 1 : period - 1;

    private int NumberOf(ObservedMove move) => moves.NumberOf((StageOf(move.Period), move.From, move.To));

    /// <summary>The likelihood is conditional on a first row, whose state the model's start need not lead to.</summary>
    private StateSpace SpaceWith((int Period, long State)[] lived)
    {
        bool IsReached((int Period, long State) seen) =>
            model.Space.Layers[StageOf(seen.Period + 1)].Entering.BinarySearch(seen.State) >= 0;
        return lived.All(IsReached) ? model.Space : new(model.Definition, lived.Distinct());
    }

    /// <summary>From the file's own parameters, so that no result depends on the order of the evaluations.</summary>
    private double[] GuessFor(string label, RunOptions run)
    {
        double[] Solve(string _)
        {
            var type = model.TypesOf(new(model.Parameters, data.Group)).First(own => own.Label == label);
            using var policy = new StationaryPolicy(model.SolverOf(type, space, run));
            return policy.ExpectedValues;
        }
        return guesses.GetOrAdd(label, Solve);
    }

    /// <summary>With one person in every entering state, the flows are the chances of the moves.</summary>
    private double[] LogChances(PersonType type, RunOptions run)
    {
        int periods = movesByMenu.Keys.DefaultIfEmpty().Max() + 1;
        var solver = model.SolverOf(type, space, run);
        using var policy = model.Definition.Horizon.IsInfinite
            ? new StationaryPolicy(solver, GuessFor(type.Label, run))
            : Policy.Solve(solver, period => period <= periods);
        using var pass = new ForwardPass(policy);
        pass.Entering.Span.Fill(1);
        var chances = new double[moves.Count];
        foreach (var (stage, rules) in policy.InOrder(periods).Index().Where(entry => movesByMenu.ContainsKey(entry.Index)))
        {
            foreach (var (move, flow) in movesByMenu[stage].Zip(pass.Flows(rules, rules.Stage.Layer.Traced(EveryState))))
            {
                if (move >= 0)
                    chances[move] += flow;
            }
        }
        return Array.ConvertAll(chances, chance => Math.Log(chance));
    }

    private InputException RuledOut(int person, double[][] logChances)
    {
        var own = data.People[person].Moves;
        int FirstRuledOut(double[] ofType) => Array.FindIndex(movesByPerson[person], move => double.IsNegativeInfinity(ofType[move]));
        string cause = logChances.Length > 1 ? "no type makes it after the person's earlier moves" : "it has a chance of 0";
        return RuledOut(own[logChances.Max(FirstRuledOut)], $"at these parameters {cause}. An economy.taste_shock gives every open choice some chance");
    }

    private InputException RuledOut(ObservedMove move, string cause)
    {
        var states = model.Definition.States;
        return new(
            $"{data.Source}, row {move.Row}: the model rules out the move from {states.Describe(move.From)} "
                + $"to {states.Describe(move.To)}: {cause}."
        );
    }
}
