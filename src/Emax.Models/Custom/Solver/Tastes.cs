namespace Emax.Models.Custom;

/// <summary>The numbers of a type that hold in every period and state.</summary>
internal sealed class Tastes
{
    /// <summary>Below this the Euler equation cannot be inverted, and savings are chosen as at zero.</summary>
    public const double LeastRiskAversion = 1e-3;

    private const double LeastTasteShock = 1e-100;

    public Tastes(ModelDefinition model, Situation situation)
    {
        var economy = model.Economy;
        double riskAversion = situation.Within(economy.RiskAversion, new(0, 50));
        bool isLinear = model.Wealth is not null && riskAversion < LeastRiskAversion;
        Utility = new(isLinear ? 0 : riskAversion, situation.Within(economy.MoneyUnit, new(1e-15, 1e15)));
        double tasteShock = situation.Within(economy.TasteShock, new(0, 1e50));
        TasteShock = tasteShock < LeastTasteShock ? 0 : tasteShock;
        if (model.Wealth is not { } wealth)
            return;

        GrossInterest = 1 + situation.Within(wealth.InterestRate, new(-0.99, 100));
        Bequest = situation.Within(wealth.Bequest, new(0, 1e100));
        BequestShift = situation.Within(wealth.BequestShift, new(-wealth.Most, 1e50, LowerOpen: true));
    }

    public Utility Utility { get; }

    /// <summary>What the model's u(c) has that <see cref="Utility"/> leaves out, lest it swamp all else.</summary>
    public double UtilityConstant => Utility.Shift == 1 ? 0 : 1 / (Utility.RiskAversion - 1);

    public double TasteShock { get; }

    public double GrossInterest { get; } = 1;

    public double Bequest { get; }

    public double BequestShift { get; }

    /// <summary>The final wealth at or below which a bequest is worth minus infinity, or has no finite slope.</summary>
    public double LeastBequest => Bequest > 0 && Utility.RiskAversion > 0 ? -BequestShift : double.NegativeInfinity;
}
