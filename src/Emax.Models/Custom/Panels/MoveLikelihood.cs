using System.Collections.Concurrent;

namespace Emax.Models.Custom;

/// <summary>The chance of each person's history, mixed over types.</summary>
internal sealed class MoveLikelihood : ILikelihood
{
    private readonly CustomModel model;
    private readonly ObservedHistories data;
    private readonly Unobserved unobserved;
    private readonly StateSpace space;
    private readonly MoveChances moves;

    /// <summary>By type, the values from which a life without end is solved.</summary>
    private readonly ConcurrentDictionary<string, double[]> guesses = [];

    public MoveLikelihood(CustomModel model, ObservedHistories data, Unobserved unobserved)
    {
        if (model.Definition.Wealth is not null)
            throw new InputException("The likelihood is for models without [wealth]. Fit this one by its moments.");
        (this.model, this.data, this.unobserved) = (model, data, unobserved);

        // The likelihood is conditional on a first row, whose state the model's start need not lead to.
        (int Period, long State)[] seen =
        [
            .. data.People.SelectMany(person => person.Seen).Select(row => (row.Period, row.State)).Distinct(),
        ];
        bool IsReached((int Period, long State) row) =>
            model.Space.Layers[model.Space.StageOf(row.Period)].Lived.BinarySearch(row.State) >= 0;
        space = seen.All(IsReached) ? model.Space : new(model.Definition, seen);
        moves = new(space, data.People);
        if (moves.FirstImpossible() is var (from, to))
            throw RuledOut(from, to, "no shock and no choice leads there");
    }

    public bool IsMixture => model.TypesOf(new(model.Parameters, data.Group)).Length > 1;

    public double[] LogLikelihoods(ParameterSet parameters, RunOptions run)
    {
        var types = Solve(parameters, withUnobserved: unobserved == Unobserved.Modelled, run);
        var logLikelihoods = new double[data.People.Length];
        for (int person = 0; person < logLikelihoods.Length; person++)
        {
            double[] byType =
            [
                .. LogWeights(person, types).Select((weight, k) => weight + moves.SumOf(person, types[k].LogChances)),
            ];
            logLikelihoods[person] = LogSum(byType);
            if (double.IsNegativeInfinity(logLikelihoods[person]))
                throw RuledOut(person, types);
        }
        return logLikelihoods;
    }

    public double Selection(ParameterSet parameters, RunOptions run)
    {
        var types = Solve(parameters, withUnobserved: true, run);
        double SelectionOf(int person)
        {
            double[] weights = [.. LogWeights(person, types)];
            double total = LogSum(weights);
            return double.IsFinite(total)
                ? weights.Select((weight, k) => Math.Abs(Math.Exp(weight - total) - types[k].Share)).Sum() / 2
                : 0;
        }
        return Enumerable.Range(0, data.People.Length).Average(SelectionOf);
    }

    private static double LogSum(double[] logs)
    {
        double best = logs.Max();
        return double.IsNegativeInfinity(best) ? best : best + Math.Log(logs.Sum(log => Math.Exp(log - best)));
    }

    /// <summary>
    /// Each type's share given the first row, times its chance of crossing the person's gaps. A first row that no type
    /// reaches says nothing.
    /// </summary>
    private static IEnumerable<double> LogWeights(int person, SolvedType[] types)
    {
        double total = types.Sum(type => type.Share * type.Unseen?.OfFirstRow[person]) ?? 0;
        double ShareOf(SolvedType type) =>
            total > 0 ? type.Share * type.Unseen!.OfFirstRow[person] / total : type.Share;
        return types.Select(type => Math.Log(ShareOf(type)) + (type.Unseen?.LogOfGaps[person] ?? 0));
    }

    private SolvedType[] Solve(ParameterSet parameters, bool withUnobserved, RunOptions run)
    {
        var types = Array.FindAll(model.TypesOf(new(parameters, data.Group)), type => type.Share > 0);
        SolvedType SolveType(int k)
        {
            var solver = model.SolverOf(types[k], space, run.Inner);
            using Policy policy = model.Definition.Horizon.IsInfinite
                ? new StationaryPolicy(solver, GuessFor(types[k].Label, run.Inner))
                : new LifePolicy(solver, isWanted: _ => true, mostEntries: Array.MaxLength / 2);
            Rules[] rules = [.. policy.InOrder(space.Layers.Length)];
            return new(
                types[k].Share,
                moves.LogChances(policy, rules),
                withUnobserved ? new(policy, rules, data.People) : null
            );
        }
        return run.Map(types.Length, SolveType);
    }

    /// <summary>From the file's own parameters, so that no result depends on the order of the evaluations.</summary>
    private double[] GuessFor(string label, RunOptions run)
    {
        double[] Guess(string _)
        {
            var type = model.TypesOf(new(model.Parameters, data.Group)).First(own => own.Label == label);
            using var policy = new StationaryPolicy(model.SolverOf(type, space, run));
            return policy.ExpectedValues;
        }
        return guesses.GetOrAdd(label, Guess);
    }

    /// <summary>Names the move at which the last type drops out, or else the first gap.</summary>
    private InputException RuledOut(int person, SolvedType[] types)
    {
        var history = data.People[person];
        int last = types.Max(type => moves.FirstWithoutChance(person, type.LogChances));
        var (from, to) = last >= 0 ? history.Moves.ElementAt(last) : history.Gaps.First();
        string cause =
            types.Length > 1 || last < 0
                ? "no type makes it along with the person's other rows"
                : "it has a chance of 0";
        return RuledOut(
            from,
            to,
            $"at these parameters {cause}. An economy.taste_shock gives every open choice some chance"
        );
    }

    private InputException RuledOut(Sighting from, Sighting to, string cause)
    {
        var states = model.Definition.States;
        return new(
            $"{data.Source}, row {to.Row}: the model rules out the move from {states.Describe(from.State)} "
                + $"to {states.Describe(to.State)}: {cause}."
        );
    }

    private sealed record SolvedType(double Share, double[] LogChances, UnseenChances? Unseen);
}
