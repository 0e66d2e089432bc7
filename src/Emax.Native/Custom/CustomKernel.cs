namespace Emax.Native;

/// <summary>The steps of a custom model's period, on the kernel.</summary>
internal sealed unsafe class CustomKernel(Kernel kernel, int threads) : ICustomSteps
{
    /// <summary>
    /// Fewer wealth points than this, counted over states or nodes, are not worth waking a thread for.
    /// </summary>
    private const int PointsPerThread = 2000;

    /// <summary>The choices at this many nodes cost about as much as the savings in one state.</summary>
    private const int NodesPerState = 8;

    public void Expect(CustomChoices choices, Curves lived, Curves entering)
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, choices);
        var from = Pin(pins, lived, choices.Shape.LengthFor(problem.lived_count));
        var to = Pin(pins, entering, choices.Shape.LengthFor(problem.entering_count));
        Kernel.Check(Bindings.emax_custom_expect(&context, &problem, &from, &to));
    }

    public void Choose(
        CustomChoices choices,
        Memory<double> livedValues,
        Memory<double> enteringMass,
        Memory<double> livedMass,
        double[]? flows
    )
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, choices);
        int livedLength = choices.Shape.LengthFor(problem.lived_count);
        double* values = pins.Of(livedValues, livedLength);
        double* from = pins.Of(enteringMass, choices.Shape.LengthFor(problem.entering_count));
        double* to = pins.Of(livedMass, livedLength);
        double* byMenu = flows is null ? null : pins.Of(flows, problem.menu_count);
        Kernel.Check(Bindings.emax_custom_choose(&context, &problem, values, from, to, byMenu));
    }

    public void Save(CustomBudget budget, Curves next, Curves lived, Memory<double> savings)
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, budget);
        int length = budget.Shape.LengthFor(problem.state_count);
        var from = Pin(pins, next, length);
        var to = Pin(pins, lived, length);
        Kernel.Check(Bindings.emax_custom_save(&context, &problem, &from, &to, pins.Of(savings, length)));
    }

    public void Move(
        CustomBudget budget,
        Memory<double> savings,
        Memory<double> livedMass,
        Memory<double> nextMass,
        emax_custom_totals[] totals
    )
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, budget);
        int length = budget.Shape.LengthFor(problem.state_count);
        double* saved = pins.Of(savings, length);
        double* from = pins.Of(livedMass, length);
        double* to = pins.Of(nextMass, length);
        var sums = pins.Of(totals, problem.state_count);
        Kernel.Check(Bindings.emax_custom_move(&context, &problem, saved, from, to, sums));
    }

    private static emax_custom_curves Pin(Pins pins, Curves curves, int length) =>
        new() { values = pins.Of(curves.Values, length), slopes = pins.Of(curves.Slopes, length) };

    private (emax_context, emax_custom_choices) Pin(Pins pins, CustomChoices choices)
    {
        var graph = choices.Graph;
        var problem = new emax_custom_choices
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

        // Threads take whole blocks of points.
        int blocks = Math.Max(1, problem.stride / (int)emax_constant.EMAX_ROW_MULTIPLE);
        int used = Math.Min(blocks, ThreadsFor(graph.NodeCount / NodesPerState, choices.Shape));
        return (pins.Context(kernel, used, Bindings.emax_custom_choice_bytes(&problem, used)), problem);
    }

    private (emax_context, emax_custom_budget) Pin(Pins pins, CustomBudget budget)
    {
        var problem = new emax_custom_budget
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
        int used = ThreadsFor(problem.state_count, budget.Shape);
        return (pins.Context(kernel, used, Bindings.emax_custom_savings_bytes(problem.stride, used)), problem);
    }

    private int ThreadsFor(long states, RowShape shape) =>
        (int)Math.Clamp(states * shape.Points / PointsPerThread, 1, threads);
}
