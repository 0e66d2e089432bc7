using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Finds the natural debt limits: in each period and state, the wealth at or below which some run of bad luck leaves
/// nothing to consume, whatever is chosen. They are found exactly, since on the grid they would creep by a point in
/// every period. A state that is hopeless at any wealth has a limit beyond all wealth.
/// </summary>
internal sealed class Solvency(Life life)
{
    private const double Free = double.NegativeInfinity;

    /// <summary>The limit of a state in which nothing can be consumed now.</summary>
    private const double Doomed = 1e300;

    /// <summary>That of a state whose future needs more wealth than the grid has.</summary>
    private const double BeyondGrid = 1e200;

    /// <summary>
    /// Doom that is further off has a lower limit, so that a complaint can follow the limits to its cause.
    /// </summary>
    private const double Fading = 0.999;

    /// <summary>A smaller share that starts below its limit is moved up to it.</summary>
    private const double NegligibleShare = 1e-4;

    private const double JustShort = 1e-9;
    private const int MostSweeps = 200_000;
    private const double SweepTolerance = 1e-13;

    private readonly double top = life.Model.Wealth?.Most ?? 1;
    private readonly bool hasWealth = life.Model.Wealth is not null;

    /// <summary>The same stages with their grids and limits. It is an error if people start out doomed.</summary>
    public Stage[] Limit(Stage[] stages)
    {
        double[]? next = life.Model.Horizon.IsInfinite ? InLongRun(stages[^1]) : AtEnd(stages[^1]);
        var nextGrid = GridFrom(life.FloorOf(stages.Length + 1), next);
        var limited = new Stage[stages.Length];
        for (int index = stages.Length - 1; index >= 0; index--)
        {
            var stage = stages[index];
            double floor = index == 0 ? life.Start?.Floor ?? 0 : life.FloorOf(stage.Period);
            double[]? lived = OfLived(stage, next, floor);
            double[]? entering = lived is null ? null : OfEntering(stage, lived);
            var grid = index == 0 ? life.Start?.Grid(life.Shape.Points) ?? SquareGrid.None : GridFrom(floor, entering);

            // The period that repeats leads back to its own grid.
            if (life.Model.Horizon.IsInfinite && index > 0)
                grid = nextGrid;
            stage = stage with
            {
                Now = grid,
                Next = nextGrid,
                LeastWealth = lived,
                LeastAtEntry = entering?[0] ?? Free,
            };
            limited[index] = WithLimits(stage, next);
            (next, nextGrid) = (entering, grid);
        }

        double least = limited[0].LeastAtEntry;
        bool isDoomed = life.Start is { } start ? start.ShareUpTo(least) > NegligibleShare : least >= 0;
        return isDoomed ? throw Complaint(limited) : limited;
    }

    private static bool RulesOut(double utility) => utility <= ICustomSteps.Hopeless;

    /// <summary>For each entering state, the need of the best option under the worst draw.</summary>
    private static Need[] Needs(Stage stage, double[] lived)
    {
        var (graph, _, utilities, chances, _) = stage.Choices;
        var menus = new Need[graph.Menus.Length];
        foreach (var (m, menu) in graph.Menus.Index())
        {
            var own = RulesOut(utilities[menu.utility]) ? new Need(Doomed, null) : new(lived[menu.state], menu.state);
            menus[m] = menu.rest == CustomGraph.None ? own : Need.Lower(own, menus[menu.rest]);
        }

        var offers = new Need[graph.Offers.Length];
        foreach (var (k, offer) in graph.Offers.Index())
        {
            var own = chances[offer.chance] > 0 ? menus[offer.menu] : Need.Nothing;
            offers[k] = offer.next == CustomGraph.None ? own : Need.Higher(own, offers[offer.next]);
        }

        Need OfProspect(emax_custom_prospect prospect) =>
            (prospect.offers, prospect.fallback) switch
            {
                (CustomGraph.None, var fallback) => menus[fallback],
                (var list, CustomGraph.None) => offers[list],
                var (list, fallback) => Need.Lower(offers[list], menus[fallback]),
            };
        var needs = new Need[graph.EnteringCount];
        for (int state = 0; state < needs.Length; state++)
        {
            needs[state] = Need.Nothing;
            foreach (var branch in graph.BranchesOf(state))
            {
                if (chances[branch.chance] > 0)
                    needs[state] = Need.Higher(needs[state], OfProspect(graph.Prospects[branch.prospect]));
            }
        }
        return needs;
    }

    private static double[] OfEntering(Stage stage, double[] lived) =>
        Array.ConvertAll(Needs(stage, lived), need => need.Wealth);

    private double[]? AtEnd(Stage last) =>
        life.Tastes.LeastBequest >= 0 ? [.. last.States.Select(_ => life.Tastes.LeastBequest)] : null;

    /// <summary>The limits of a very long life, at whose end nobody may be in debt.</summary>
    private double[]? InLongRun(Stage stage)
    {
        double floor = life.FloorOf(stage.Period);
        if (OfLived(stage, next: null, floor) is null)
            return null;

        double[] limits = [.. stage.States.Select(_ => hasWealth ? 0 : Free)];
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double[] before = limits;
            limits = OfEntering(stage, [.. stage.States.Select((state, s) => OfLived(state, before[s], floor))]);
            bool HasSettled(double limit, int s) =>
                limit == before[s] || Math.Abs(limit - before[s]) <= SweepTolerance * top;
            if (limits.Select(HasSettled).All(settled => settled))
                break;
        }
        return limits;
    }

    /// <summary>Null if no limit binds at the floor.</summary>
    private double[]? OfLived(Stage stage, double[]? next, double floor)
    {
        double nextFloor = life.FloorOf(stage.Period + 1);
        bool binds = Array.Exists(stage.Choices.Utilities, RulesOut);
        for (int s = 0; s < stage.States.Length && !binds; s++)
            binds = OfLived(stage.States[s], next?[s] ?? Free, nextFloor) >= floor;
        return binds ? [.. stage.States.Select((state, s) => OfLived(state, next?[s] ?? Free, nextFloor))] : null;
    }

    private double OfLived(in emax_custom_state state, double next, double nextFloor)
    {
        if (RulesOut(state.utility))
            return Doomed;
        double least = state.discount > 0 ? Math.Max(next, nextFloor) : nextFloor;
        if (least >= top)
            return least > Math.Sqrt(BeyondGrid) ? Fading * least : BeyondGrid;
        return hasWealth && state.consumption_weight > 0 ? least / life.Tastes.GrossInterest - state.income : Free;
    }

    /// <summary>No point is spent on debts that nobody could repay.</summary>
    private SquareGrid GridFrom(double floor, double[]? limits)
    {
        if (!hasWealth)
            return SquareGrid.None;
        double lowest = Math.Max(floor, limits?.Min() ?? Free);
        return SquareGrid.Between(lowest < top ? lowest : floor, top, life.Shape.Points);
    }

    private Stage WithLimits(Stage stage, double[]? next)
    {
        emax_custom_state Limited(emax_custom_state state, int s)
        {
            double least = state.discount > 0 ? Math.Min(next?[s] ?? Free, top) : Free;
            return state with
            {
                least_savings = Math.Max(least, stage.Next.Lowest),
                first_choice = Math.Min(stage.Next.CountUpTo(least), stage.Next.Count - 1),
                first_point = stage.Now.CountUpTo(stage.LeastWealth?[s] ?? Free),
            };
        }
        return next is null && stage.LeastWealth is null
            ? stage
            : stage with
            {
                States = [.. stage.States.Select(Limited)],
            };
    }

    /// <summary>
    /// Follows a person who is just short of the limit, consumes nothing and has the worst luck, to where it goes
    /// wrong.
    /// </summary>
    private InputException Complaint(Stage[] stages)
    {
        Stage StageOf(int period) => stages[Math.Min(period, stages.Length) - 1];
        var situation = new Situation(life.Model, life.Type);
        double wealth = Math.Max(life.Start?.Floor ?? 0, Math.Min(top, stages[0].LeastAtEntry) - JustShort * top);
        int entering = 0;
        for (int period = 1; ; period++)
        {
            var stage = StageOf(period);
            situation.Period = period;
            situation.SetState(stage.Layer.Entering[entering]);
            if (Needs(stage, stage.LeastWealth!)[entering].State is not { } lived)
                return situation.Fault(
                    life.Model.Choices[0].Utility,
                    "is minus infinity",
                    "So is that of every open choice."
                );

            var state = stage.States[lived];
            situation.SetState(stage.Layer.Lived[lived]);
            wealth = Math.Min(top, life.Tastes.GrossInterest * (wealth + state.income));
            bool isBroke = hasWealth && state.consumption_weight > 0 && wealth <= life.FloorOf(period + 1);
            bool isLast = period == (life.Model.Horizon.Periods ?? MostSweeps);
            if (isBroke || isLast || RulesOut(state.utility) || StageOf(period + 1).LeastWealth is null)
                return Complaint(situation, state);
            wealth = Math.Max(wealth, stage.Next.Lowest);
            entering = lived;
        }
    }

    private InputException Complaint(Situation situation, emax_custom_state state)
    {
        var economy = life.Model.Economy;
        if (economy.Income is not { } income || RulesOut(situation.UtilityOf(economy.Utility)))
            return situation.Fault(economy.Utility, "is minus infinity", "Some people cannot avoid that state.");

        string remedy = hasWealth
            ? "even if they save all that they can. Raise that income or wealth.start, or change wealth.debt_limit"
            : "and there is no positive consumption. Raise that income, or put what may be negative in economy.utility";
        string trouble = hasWealth
            ? "Some people are left there with no positive consumption,"
            : "Some people cannot avoid that state,";
        return income.Written.Error(
            $"{situation.Describe(Inputs.State)}it gives {Text.Number(state.income)}. {trouble} {remedy}."
        );
    }

    /// <summary>
    /// The wealth that must be exceeded, and the lived state that needs it; null for a choice's own doom.
    /// </summary>
    private readonly record struct Need(double Wealth, int? State)
    {
        public static Need Nothing => new(Free, null);

        public static Need Lower(Need first, Need second) => second.Wealth < first.Wealth ? second : first;

        public static Need Higher(Need first, Need second) => second.Wealth > first.Wealth ? second : first;
    }
}
