namespace Emax.Models.JobSearch;

/// <summary>A group's <c>survey</c> block: how reports differ from the truth. The default is no error at all.</summary>
/// <param name="WageErrorSd">Of the log of a wrong wage around that of the true one.</param>
/// <param name="WageErrorShare">The share of wage reports that are wrong.</param>
/// <param name="SmallWealth">The holding, or debt, at which the chance of reporting 0 has fallen to 1/e.</param>
internal readonly record struct ReportingErrors(double WageErrorSd, double WageErrorShare, double SmallWealth)
{
    // The keys of a person's draws in one quarter.
    private const int WrongWageDraw = 0;
    private const int WageErrorDraw = 1;
    private const int ZeroWealthDraw = 2;

    public bool HasWageErrors => WageErrorSd > 0 && WageErrorShare > 0;

    public bool HasWealthErrors => SmallWealth > 0;

    /// <summary>What errors add to the variance of log wages.</summary>
    public double WageErrorVariance => WageErrorShare * WageErrorSd * WageErrorSd;

    /// <summary>The mean reported wage over the true one.</summary>
    public double MeanWageFactor => 1 + WageErrorShare * (Math.Exp(WageErrorSd * WageErrorSd / 2) - 1);

    public static double ChanceOfZero(double wealth, double smallWealth) => Math.Exp(-Math.Abs(wealth) / smallWealth);

    /// <summary>A simulated quarter with its wage and wealth as they are reported.</summary>
    public Quarter Report(Quarter truth, KeyedRandom random)
    {
        bool wageIsWrong = truth.Employed && HasWageErrors && random.Uniform(WrongWageDraw) < WageErrorShare;
        bool wealthIsZero = HasWealthErrors && random.Uniform(ZeroWealthDraw) < ChanceOfZero(truth.Wealth, SmallWealth);
        double logError = wageIsWrong ? WageErrorSd * random.Normal(WageErrorDraw) : 0;
        return truth with { Income = truth.Income * Math.Exp(logError), Wealth = wealthIsZero ? 0 : truth.Wealth };
    }
}
