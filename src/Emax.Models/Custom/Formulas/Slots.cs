namespace Emax.Models.Custom;

/// <summary>The kinds of thing that a formula may depend on.</summary>
[Flags]
internal enum Inputs
{
    None = 0,
    Period = 1,

    /// <summary>Wealth or consumption.</summary>
    Wealth = 2,
    State = 4,
    Before = 8,
    Shock = 16,
    Parameter = 32,
}

/// <summary>Where each of a model's variables stands in the array on which its formulas are evaluated.</summary>
internal sealed class Slots(
    IReadOnlyList<string> states,
    IReadOnlyList<string> shocks,
    IReadOnlyList<string> parameters
)
{
    public const int Period = 0;
    public const int Wealth = 1;
    public const int Consumption = 2;
    public const int FirstState = 3;

    public const string PeriodName = "period";
    public const string WealthName = "wealth";
    public const string ConsumptionName = "consumption";
    public const string IncomeName = "income";

    public string[] Names { get; } =
    [
        PeriodName,
        WealthName,
        ConsumptionName,
        .. states,
        .. states.Select(state => $"before({state})"),
        .. shocks,
        .. parameters,
    ];

    public int FirstBefore { get; } = FirstState + states.Count;

    /// <summary>A shock's slot holds the number of its draw.</summary>
    public int FirstShock { get; } = FirstState + 2 * states.Count;

    public int FirstParameter => FirstShock + shocks.Count;

    public static bool IsOfWealth(int slot) => slot is Wealth or Consumption;

    public Inputs KindOf(int slot)
    {
        if (slot < FirstState)
            return slot == Period ? Inputs.Period : Inputs.Wealth;
        if (slot < FirstShock)
            return slot < FirstBefore ? Inputs.State : Inputs.Before;
        return slot < FirstParameter ? Inputs.Shock : Inputs.Parameter;
    }

    public Inputs InputsOf(params IEnumerable<ModelFormula?> formulas) =>
        ReadBy(formulas).Aggregate(Inputs.None, (kinds, slot) => kinds | KindOf(slot));

    /// <summary>
    /// The positions, among those of their kind, of the states, shocks or parameters that some formulas read.
    /// </summary>
    public int[] PositionsIn(Inputs kind, params IEnumerable<ModelFormula?> formulas)
    {
        int first = kind switch
        {
            Inputs.State => FirstState,
            Inputs.Before => FirstBefore,
            Inputs.Parameter => FirstParameter,
            _ => FirstShock,
        };
        return [.. ReadBy(formulas).Where(slot => KindOf(slot) == kind).Select(slot => slot - first).Order()];
    }

    private static IEnumerable<int> ReadBy(IEnumerable<ModelFormula?> formulas) =>
        formulas.SelectMany(formula => formula?.Expression.Slots ?? []).Distinct();
}
