namespace Emax.Models;

/// <summary>
/// CRRA utility as the solvers use it: of consumption counted in typical wages, and without the paper's constant except
/// near log utility. In dollars, and at high risk aversion, that constant would swamp every difference between choices.
/// </summary>
internal readonly struct Utility(double riskAversion, double moneyUnit)
{
    /// <summary>Risk aversion within this of one counts as near log utility.</summary>
    private const double NearLogWidth = 0.5;

    /// <summary>
    /// Bounds the log of consumption in typical wages, so that its exponential is finite and positive.
    /// </summary>
    private const double LargestLog = 600;

    public double RiskAversion => riskAversion;

    public double MoneyUnit => moneyUnit;

    /// <summary>The paper's utils in one of ours.</summary>
    public double PaperUtils => Math.Pow(moneyUnit, Power);

    private double Power => 1 - riskAversion;

    private bool NearLog => Math.Abs(Power) < NearLogWidth;

    public double Of(double consumption)
    {
        if (consumption <= 0)
            return double.NegativeInfinity;
        double log = Math.Log(consumption / moneyUnit);
        return NearLog ? GrowthOver(Power, log) : Math.Exp(Power * log) / Power;
    }

    /// <summary>Marginal utility per dollar.</summary>
    public double Marginal(double consumption) => Math.Pow(consumption / moneyUnit, -riskAversion) / moneyUnit;

    /// <summary>The inverse of <see cref="Marginal"/>.</summary>
    public double ConsumptionAtMarginal(double marginal)
    {
        double log = -Math.Log(marginal * moneyUnit) / riskAversion;
        return moneyUnit * Math.Exp(Math.Clamp(log, -LargestLog, LargestLog));
    }

    /// <summary>The constant by which <see cref="Of"/> falls short of c^(1-γ)/(1-γ) is this over 1 - γ.</summary>
    public double Shift => NearLog ? 1 : 0;

    /// <summary>(exp(power × log) - 1) / power, without cancellation and continuous through a power of zero.</summary>
    public static double GrowthOver(double power, double log)
    {
        double half = 0.5 * power * log;
        if (half == 0)
            return log;
        if (Math.Abs(half) > 1)
            return (Math.Exp(2 * half) - 1) / power;
        // exp(2x) - 1 = 2 exp(x) sinh(x), which subtracts nothing.
        return 2 * Math.Exp(half) * Math.Sinh(half) / power;
    }
}
