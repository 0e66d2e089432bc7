namespace Emax.Models.Custom;

/// <summary>Refuses a state space that is too large, as soon as that shows and before any table is allocated.</summary>
internal sealed class SpaceLimits
{
    /// <summary>A state's code, and what the economy's formulas give in it.</summary>
    public const double BytesPerStatePeriod = 64;

    private const int MostStatesInPeriod = 2_000_000;

    /// <summary>In one entering state: the draws of all shocks together, times the options of all choices.</summary>
    private const int MostCasesPerState = 10_000_000;

    /// <summary>A node takes this much while its period is built, and the kernel takes less for each thread.</summary>
    private const double BytesPerNodeInHand = 600;
    private const double BytesPerKeptNode = 24;

    private const string Remedy = "Give the states fewer values, or the grid fewer solver.wealth_points.";

    private readonly ModelDefinition model;
    private long keptNodes;
    private long widestNodes;
    private long checkedAt;

    public SpaceLimits(ModelDefinition model)
    {
        this.model = model;
        double draws = model.Shocks.Aggregate(1.0, (product, shock) => product * shock.Count);
        double options = model.Choices.Sum(choice => choice.OptionCount(model.States));
        if (draws * options > MostCasesPerState || options > MostStatesInPeriod)
        {
            throw TooLarge(
                $"one state alone can have {Text.Number(draws, "N0")} draws of the shocks, each with "
                    + $"{Text.Number(options, "N0")} options. The limits are {Text.Number(MostStatesInPeriod, "N0")} "
                    + $"options, and {Text.Number(MostCasesPerState, "N0")} draws times options"
            );
        }
    }

    /// <summary>Notes a finished period.</summary>
    public void Keep(GraphBuilder graph)
    {
        keptNodes += graph.NodeCount;
        widestNodes = Math.Max(widestNodes, graph.NodeCount);
        checkedAt = 0;
    }

    public void RequireWhileBuilding(GraphBuilder graph, int? period)
    {
        const int NodesBetweenChecks = 100_000;
        int states = graph.Destinations.Count;
        if (states > MostStatesInPeriod)
        {
            string when = period is null ? "" : $" in period {period}";
            throw TooLarge(
                $"more than {Text.Count(MostStatesInPeriod, "state")} can be reached{when}, which is the limit"
            );
        }
        if (graph.NodeCount < checkedAt + NodesBetweenChecks)
            return;

        checkedAt = graph.NodeCount;
        widestNodes = Math.Max(widestNodes, graph.NodeCount);
        long periodsLeft = (model.Horizon.Periods - period + 1) ?? 1;
        Require(states, states * periodsLeft, threads: 1);
    }

    /// <summary>Each thread may be solving a type of its own.</summary>
    public void Require(int mostStates, long statePeriods, int threads)
    {
        double table = (double)mostStates * model.Shape.Stride;
        double ofType = BytesPerStatePeriod * statePeriods + Policy.BytesOfTables(model, mostStates, statePeriods);
        double bytes = BytesPerKeptNode * keptNodes + threads * (ofType + BytesPerNodeInHand * widestNodes);
        string onThreads = threads > 1 ? $", on {threads} threads," : "";
        string space =
            $"The state space is too large. With {Text.Count(mostStates, "state")} in a period, "
            + $"{Text.Number(statePeriods, "N0")} in all periods and {Text.Count(model.Shape.Points, "wealth point")}"
            + $"{onThreads} it";
        string remedy = threads > 1 ? $"Lower --threads. Or else: {Remedy}" : Remedy;
        InputException.At(Place.Place, () => MemoryLimit.Require(bytes, table, space, remedy));
    }

    private TomlNode Place => model.File["states"] ?? model.File;

    private InputException TooLarge(string finding) =>
        Place.Error(
            $"The state space is too large: {finding}. "
                + $"The states have {Text.Number(model.States.Combinations, "G3")} combinations."
        );
}
