namespace Emax.Native;

/// <summary>What the steps of custom models need for a call, with tangents or without.</summary>
internal static unsafe class CustomCalls
{
    /// <summary>
    /// Fewer wealth points than this, counted over states or nodes, are not worth waking a thread for.
    /// </summary>
    private const int PointsPerThread = 2000;

    /// <summary>The choices at this many nodes cost about as much as the savings in one state.</summary>
    private const int NodesPerState = 8;

    public static emax_custom_choices Pin(Pins pins, CustomChoices choices)
    {
        var graph = choices.Graph;
        return new()
        {
            points = choices.Shape.Points,
            stride = choices.Shape.Stride,
            entering_count = graph.EnteringCount,
            lived_count = graph.LivedCount,
            menu_count = graph.Menus.Length,
            offer_count = graph.Offers.Length,
            prospect_count = graph.Prospects.Length,
            branch_count = graph.Branches.Length,
            utility_count = choices.Utilities.Length,
            chance_count = choices.Chances.Length,
            menus = pins.Of(graph.Menus, 1),
            offers = pins.Of(graph.Offers, 0),
            prospects = pins.Of(graph.Prospects, 1),
            branches = pins.Of(graph.Branches, 1),
            branch_starts = pins.Of(graph.BranchStarts, 2),
            utilities = pins.Of(choices.Utilities, 1),
            chances = pins.Of(choices.Chances, 1),
            taste_shock = choices.TasteShock,
        };
    }

    public static emax_custom_budget Pin(Pins pins, CustomBudget budget) =>
        new()
        {
            points = budget.Shape.Points,
            stride = budget.Shape.Stride,
            state_count = budget.States.Length,
            states = pins.Of(budget.States, 1),
            now = budget.Now,
            next = budget.Next,
            gross_interest = budget.GrossInterest,
            risk_aversion = budget.RiskAversion,
            money_unit = budget.MoneyUnit,
        };

    /// <summary>Threads take whole blocks of points.</summary>
    public static int ThreadsFor(CustomChoices choices, int threads)
    {
        int blocks = Math.Max(1, choices.Shape.Stride / (int)emax_constant.EMAX_ROW_MULTIPLE);
        return Math.Min(blocks, ThreadsFor(choices.Graph.NodeCount / NodesPerState, choices.Shape, threads));
    }

    public static int ThreadsFor(CustomBudget budget, int threads) =>
        ThreadsFor(budget.States.Length, budget.Shape, threads);

    private static int ThreadsFor(long states, RowShape shape, int threads) =>
        (int)Math.Clamp(states * shape.Points / PointsPerThread, 1, threads);
}
