namespace Emax.Models.Custom;

/// <summary>
/// The states that can be reached in each period, under any parameters, with their menus. It is built once, and serves
/// a whole estimation.
/// </summary>
internal sealed class StateSpace
{
    private readonly ModelDefinition model;
    private readonly SpaceLimits limits;
    private readonly ILookup<int, long> seeds;

    /// <param name="model">The model.</param>
    /// <param name="seeds">By period, lived states to have besides those that the start leads to.</param>
    public StateSpace(ModelDefinition model, IEnumerable<(int Period, long State)> seeds)
    {
        this.model = model;
        this.seeds = seeds.ToLookup(seed => model.Horizon.IsInfinite ? 1 : seed.Period, seed => seed.State);
        limits = new(model);
        Layers = model.Horizon.Periods is { } periods ? OfLife(periods) : WithoutEnd();

        var open = Layers.Distinct().SelectMany(layer => layer.ChoiceOfMenu).ToHashSet();
        Warnings =
        [
            .. model.UnusedParameters.Select(name =>
                $"No formula uses the parameter {name}, so changing it does nothing."
            ),
            .. model
                .Choices.Where((_, k) => !open.Contains(k))
                .Select(choice => $"The choice {choice.Name} is never open."),
        ];
    }

    /// <summary>One for each period. A life without end has its first period, and then one that repeats.</summary>
    public Layer[] Layers { get; }

    public int MostStates => Layers.Max(layer => layer.Lived.Length);

    /// <summary>Lived states times periods; without an end, the states of one period.</summary>
    public long StatePeriods => model.Horizon.IsInfinite ? MostStates : Layers.Sum(layer => (long)layer.Lived.Length);

    public bool HasChoice => Layers.Distinct().Any(layer => layer.HasChoice);

    /// <summary>Of what the file declares to no effect, which is most likely a slip.</summary>
    public string[] Warnings { get; }

    /// <summary>The position among the layers of a period's. In the long run every time is a later period.</summary>
    public int StageOf(int period) => model.Horizon.IsStationary ? 1 : Math.Min(period, Layers.Length) - 1;

    public void RequireMemory(int threads) => limits.Require(MostStates, StatePeriods, threads);

    private static long[] Sorted(IEnumerable<long> states) => [.. states.Distinct().Order()];

    /// <summary>The largest parts of an expression that depend on nothing but the period.</summary>
    private static IEnumerable<Expression> PartsOfPeriod(Expression whole)
    {
        static bool IsOfPeriod(Expression part) => part.Slots is [Slots.Period];
        var mixed = whole.Parts().Where(part => !IsOfPeriod(part));
        return mixed.SelectMany(part => part.Arguments).Append(whole).Where(IsOfPeriod);
    }

    private Layer[] OfLife(int periods)
    {
        Expression[] ofPeriod =
        [
            .. model.Choices.SelectMany(choice => choice.Rules).SelectMany(rule => PartsOfPeriod(rule.Expression)),
        ];
        bool drawsVary = model.Slots.InputsOf(model.Shocks.SelectMany(shock => shock.Formulas)).HasFlag(Inputs.Period);
        var now = new Situation(model);
        var before = new Situation(model);
        bool HasSameRules(Layer last, int period)
        {
            now.Period = period;
            before.Period = period - 1;
            return Array.TrueForAll(ofPeriod, part => part.At(now.Values) == part.At(before.Values))
                && (!drawsVary || last.Chances.HasSameDraws(now));
        }

        var layers = new Layer[periods];
        layers[0] = Build(1, [model.States.Start]);
        for (int period = 2; period <= periods; period++)
        {
            var last = layers[period - 2];
            bool isSettled =
                last.Entering == last.Lived && seeds[period].All(state => last.Lived.BinarySearch(state) >= 0);
            layers[period - 1] = isSettled && HasSameRules(last, period) ? last : Build(period, last.Lived);
        }
        return layers;
    }

    private Layer Build(int period, long[] entering)
    {
        var builder = new LayerBuilder(model, period);
        foreach (long state in entering)
        {
            builder.Add(state);
            limits.RequireWhileBuilding(builder.Graph, period);
        }
        limits.Keep(builder.Graph);
        long[] lived = Sorted([.. builder.Graph.Destinations.Items, .. seeds[period]]);
        return builder.Finish(entering, lived.SequenceEqual(entering) ? entering : lived);
    }

    private Layer[] WithoutEnd()
    {
        var first = new LayerBuilder(model, period: 1);
        first.Add(model.States.Start);

        var later = new LayerBuilder(model, period: 2);
        var reached = later.Graph.Destinations;
        foreach (long state in first.Graph.Destinations.Items.Concat(seeds[1]))
            reached.NumberOf(state);
        for (int done = 0; done < reached.Count; done++)
        {
            later.Add(reached.Items[done]);
            limits.RequireWhileBuilding(later.Graph, period: null);
        }
        limits.Keep(later.Graph);

        long[] states = Sorted(reached.Items);
        return [first.Finish([model.States.Start], states), later.Finish(states, states)];
    }
}
