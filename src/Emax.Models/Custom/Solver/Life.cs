using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>One type's whole problem in numbers: every formula of the economy, evaluated in every state.</summary>
internal sealed class Life
{
    private static readonly Domain Amounts = new(-1e50, 1e50);
    private static readonly Domain Weights = new(0, 1e50);

    private readonly Situation situation;

    /// <summary>Before they get their grids and limits.</summary>
    private readonly Stage[] evaluated;

    /// <param name="model">The model.</param>
    /// <param name="space">Its states.</param>
    /// <param name="type">Has the parameters.</param>
    /// <param name="like">Another life in that space, whose tables are taken over where their parameters agree.</param>
    public Life(ModelDefinition model, StateSpace space, PersonType type, Life? like = null)
    {
        Model = model;
        Space = space;
        Type = type;
        situation = new(model, type);
        Tastes = new(model, situation);
        var weighing = model.Slots.InputsOf(model.Economy.ConsumptionWeight, model.Economy.DiscountFactor);
        KeepsUtilityConstant = weighing.HasFlag(Inputs.State);

        var starting = new Situation(model, type with { Values = type.StartValues ?? type.Values }) { Period = 1 };
        Start = model.Wealth is { } wealth ? new(wealth, starting) : null;
        evaluated = EvaluateStages(like);
        Stages = new Solvency(this).Limit(evaluated);
    }

    public ModelDefinition Model { get; }

    public StateSpace Space { get; }

    public PersonType Type { get; }

    public Tastes Tastes { get; }

    /// <summary>Null without wealth.</summary>
    public StartingWealth? Start { get; }

    /// <summary>One for each of the space's layers.</summary>
    public Stage[] Stages { get; }

    /// <summary>
    /// Whether values include the constant of u(c). Unless states weigh it differently, it sways no choice.
    /// </summary>
    public bool KeepsUtilityConstant { get; }

    /// <summary>The values that a discount factor may have.</summary>
    public Domain Discounts => Model.Horizon.IsInfinite ? new(0, 1, UpperOpen: true) : new(0, 100);

    public RowShape Shape => Model.Shape;

    /// <summary>Minus the debt limit of the situation's period.</summary>
    public static double DebtFloor(WealthRules rules, Situation situation) =>
        0 - situation.Within(rules.DebtLimit, new(-rules.Most, Amounts.Upper, LowerOpen: true));

    /// <summary>The least wealth with which a period may be entered. Nobody may die in debt.</summary>
    public double FloorOf(int period)
    {
        if (Model.Wealth is not { } wealth || period > Model.Horizon.Periods)
            return 0;
        situation.Period = period;
        return DebtFloor(wealth, situation);
    }

    public CustomBudget BudgetOf(Stage stage) =>
        new(
            stage.States,
            Shape,
            stage.Now.ForKernel,
            stage.Next.ForKernel,
            Tastes.GrossInterest,
            Tastes.Utility.RiskAversion,
            Tastes.Utility.MoneyUnit
        );

    /// <summary>What does not depend on the period is evaluated once for all the periods that share a layer.</summary>
    private Stage[] EvaluateStages(Life? like)
    {
        bool Varies(IEnumerable<ModelFormula?> formulas) => Model.Slots.InputsOf(formulas).HasFlag(Inputs.Period);
        bool chancesVary = Varies(Model.Shocks.SelectMany(shock => shock.Formulas));
        bool utilitiesVary = Varies(Model.Choices.Select(choice => choice.Utility));
        bool statesVary = Varies(Model.Economy.OfState);

        Stage[]? Known(int[] parameters) => like?.Type.AgreesIn(parameters, Type) == true ? like.evaluated : null;
        var withChances = Known(Model.Uses.InChances);
        var withUtilities = Known(Model.Uses.InChoiceUtilities);
        var withStates = Known(Model.Uses.InStates);

        var stages = new Stage[Space.Layers.Length];
        foreach (var (index, layer) in Space.Layers.Index())
        {
            situation.Period = index + 1;
            var last = index > 0 && ReferenceEquals(layer, stages[index - 1].Layer) ? stages[index - 1] : null;
            Stage? Source(Stage[]? known, bool varies) => known?[index] ?? (varies ? null : last);
            double[] chances = Source(withChances, chancesVary)?.Choices.Chances ?? layer.Chances.Evaluate(situation);
            double[] utilities = Source(withUtilities, utilitiesVary)?.Choices.Utilities
                ?? layer.Utilities.Evaluate(situation);
            var states = Source(withStates, statesVary)?.States ?? Array.ConvertAll(layer.Lived, Evaluate);
            stages[index] = new(
                index + 1,
                layer,
                new(layer.Graph, Shape, utilities, chances, Tastes.TasteShock),
                states
            );
        }
        return stages;
    }

    private emax_custom_state Evaluate(long lived)
    {
        var economy = Model.Economy;
        situation.SetState(lived);
        double income = economy.Income is { } formula ? situation.Within(formula, Amounts) : 0;
        double weight = situation.Within(economy.ConsumptionWeight, Weights);
        double utility = situation.UtilityOf(economy.Utility);
        if (KeepsUtilityConstant)
            utility += weight * Tastes.UtilityConstant;
        if (Model.Wealth is null && weight > 0)
            utility += weight * Tastes.Utility.Of(income);
        return new()
        {
            income = income,
            utility = Math.Max(utility, ICustomSteps.Hopeless),
            consumption_weight = weight,
            discount = situation.Within(economy.DiscountFactor, Discounts),
        };
    }
}
