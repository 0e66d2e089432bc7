namespace Emax.Models.JobSearch;

/// <summary>
/// One decision period. Quarterly consumption is <c>Annuity × wealth + income - SavingsPrice × next wealth</c>.
/// </summary>
/// <param name="First">Its first quarter.</param>
/// <param name="Length">Its quarters (n).</param>
/// <param name="Annuity">g</param>
/// <param name="SavingsPrice">g / (1 + r)^n</param>
/// <param name="UtilityWeight">Its discounted quarters, (1 - β^n) / (1 - β).</param>
/// <param name="Discount">β^n</param>
/// <param name="WageFactor">The wage over the base wage.</param>
/// <param name="NetWageFactor">The same after tax.</param>
/// <param name="OfferUnemployed">The chance of entering it with an offer, from unemployment (λ).</param>
/// <param name="OfferEmployed">The same from a job (π).</param>
/// <param name="Layoff">The chance of entering it laid off (θ).</param>
internal readonly record struct Period(
    int First,
    int Length,
    double Annuity,
    double SavingsPrice,
    double UtilityWeight,
    double Discount,
    double WageFactor,
    double NetWageFactor,
    double OfferUnemployed,
    double OfferEmployed,
    double Layoff
)
{
    /// <summary>The quarter whose wages and rates stand for the period.</summary>
    public int Last => First + Length - 1;
}

/// <summary>
/// The discretised problem of one type, as both the kernel and its twin receive it. A state is a wealth point and a
/// column: column 0 is unemployment, and column j + 1 a job in wage cell j.
/// </summary>
internal sealed class LifeCycle
{
    public const int UnemployedColumn = 0;

    /// <summary>Beyond this growth of wages, the rates were surely given in the wrong unit.</summary>
    private const double LargestWageFactor = 1e12;

    /// <summary>Where fewer offers than this are acceptable, nobody starts in a job.</summary>
    private const double LeastAcceptableOffers = 1e-9;

    /// <summary>The present value of transfers, by the quarters of work left.</summary>
    private readonly double[] transfersAhead;

    /// <summary>
    /// Offers and periods are taken from one of the <paramref name="others"/> if it has the same markets.
    /// </summary>
    public LifeCycle(
        JobSearchSettings settings,
        WageGrid wages,
        Circumstances circumstances,
        IEnumerable<LifeCycle> others
    )
    {
        Settings = settings;
        Wages = wages;
        Circumstances = circumstances;
        double moneyUnit = Math.Sqrt(settings.WageMin * settings.WageMax);
        Utility = new Utility(circumstances.Taste.RiskAversion, moneyUnit);
        WorkDisutility = circumstances.Taste.WorkDisutility / Utility.PaperUtils;

        var alike = others.FirstOrDefault(HasSameMarkets);
        var labor = circumstances.Labor;
        Offers = alike?.Offers ?? wages.OfferProbabilities(labor.LogWageMean, labor.LogWageSd);
        Periods = alike?.Periods ?? [.. settings.Calendar().Select(period => MakePeriod(period.First, period.Length))];

        double consumptionGrowth = Math.Pow(circumstances.DiscountFactor * GrossReturn, 1 / Utility.RiskAversion);
        RetirementAnnuity = GeometricSum(consumptionGrowth / GrossReturn, settings.RetirementQuarters);
        transfersAhead = PresentValuesOfTransfers();
        Grids = IsContinuous ? WealthGrids.FromLimits(this) : WealthGrids.Fixed(this);
    }

    public JobSearchSettings Settings { get; }

    public WageGrid Wages { get; }

    public Circumstances Circumstances { get; }

    public Utility Utility { get; }

    /// <summary>ψ in the units of <see cref="Utility"/>.</summary>
    public double WorkDisutility { get; }

    public double[] Offers { get; }

    public Period[] Periods { get; }

    /// <summary>One grid per period, and a last one for wealth at retirement.</summary>
    public WealthGrid[] Grids { get; }

    /// <summary>
    /// Wealth at retirement over consumption in its first quarter (c1). Up to a constant, retirement is worth c1 ×
    /// U(wealth / c1).
    /// </summary>
    public double RetirementAnnuity { get; }

    public bool IsContinuous => Settings.Method == JobSearchMethod.Continuous;

    /// <summary>The most that the type can hold.</summary>
    public double WealthMax => Circumstances.WealthMax ?? Settings.WealthMax;

    public int Columns => Wages.Count + 1;

    private double GrossReturn => 1 + Circumstances.InterestRate;

    /// <summary>Transfers, or the wage after tax.</summary>
    public double Income(int period, int column) =>
        column == UnemployedColumn
            ? Circumstances.Taste.Transfers
            : Wages.Midpoints[column - 1] * Periods[period].NetWageFactor;

    /// <summary>The wage of a job's column, before tax.</summary>
    public double GrossWage(int period, int column) => Wages.Midpoints[column - 1] * Periods[period].WageFactor;

    /// <summary>The chance that an offer is acceptable, or zero where it is too small to divide by.</summary>
    public double AcceptableOffers(double reservation)
    {
        double chance = 0;
        for (int cell = 0; cell < Offers.Length; cell++)
            chance += Offers[cell] * WageGrid.Acceptable(cell, reservation);
        return chance > LeastAcceptableOffers ? chance : 0;
    }

    /// <summary>The log wage at a position on the wage grid.</summary>
    public double LogWage(int period, double position) => Wages.LogAt(position) + Math.Log(Periods[period].WageFactor);

    public double RetirementValue(double wealth) => RetirementAnnuity * Utility.Of(wealth / RetirementAnnuity);

    /// <summary>B(t): a share of the present value of transfers until retirement.</summary>
    public double BorrowingLimit(int quarter) =>
        0 - Circumstances.BorrowingShare * transfersAhead[Settings.WorkingQuarters - quarter + 1];

    /// <summary>1 + ratio + ... with that many terms.</summary>
    public static double GeometricSum(double ratio, int terms)
    {
        double sum = 0;
        for (int term = 0; term < terms; term++)
            sum = 1 + ratio * sum;
        return sum;
    }

    /// <summary>
    /// The chance that something happens in a period, from a quarterly chance that is logistic in age.
    /// </summary>
    private static double Chance(double atGraduation, double trend, double age, int quarters)
    {
        double quarterly = atGraduation is 0 or 1
            ? atGraduation
            : atGraduation / (atGraduation + (1 - atGraduation) * Math.Exp(-trend * age));
        return quarters == 1 ? quarterly : 1 - Math.Pow(1 - quarterly, quarters);
    }

    private bool HasSameMarkets(LifeCycle other) =>
        other.Circumstances.Labor == Circumstances.Labor
        && other.Circumstances.TaxRate == Circumstances.TaxRate
        && other.Circumstances.InterestRate == Circumstances.InterestRate
        && other.Circumstances.DiscountFactor == Circumstances.DiscountFactor;

    private double[] PresentValuesOfTransfers()
    {
        var values = new double[Settings.WorkingQuarters + 1];
        double discount = 1 / GrossReturn;
        for (int left = 1; left < values.Length; left++)
            values[left] = Circumstances.Taste.Transfers + values[left - 1] * discount;
        return values;
    }

    private Period MakePeriod(int first, int length)
    {
        var labor = Circumstances.Labor;
        double age = first + length - 1;
        double annuity = 1 / GeometricSum(1 / GrossReturn, length);
        double wageFactor = WageFactorAt(age);
        return new(
            first,
            length,
            annuity,
            SavingsPrice: annuity / Math.Pow(GrossReturn, length),
            UtilityWeight: GeometricSum(Circumstances.DiscountFactor, length),
            Discount: Math.Pow(Circumstances.DiscountFactor, length),
            WageFactor: wageFactor,
            NetWageFactor: wageFactor * (1 - Circumstances.TaxRate),
            OfferUnemployed: Chance(labor.OfferRateUnemployed, labor.OfferTrendUnemployed, age, length),
            OfferEmployed: Chance(labor.OfferRateEmployed, labor.OfferTrendEmployed, age, length),
            Layoff: Chance(labor.LayoffRate, labor.LayoffTrend, age, length)
        );
    }

    private double WageFactorAt(double age)
    {
        var labor = Circumstances.Labor;
        double factor = Math.Exp(labor.WageGrowth * age + labor.WageGrowthSquared * age * age);
        if (factor <= LargestWageFactor)
            return factor;
        throw new InputException(
            $"wage_growth = {Text.Number(labor.WageGrowth)} "
                + $"and wage_growth_squared = {Text.Number(labor.WageGrowthSquared)} "
                + $"multiply wages by over 1e12 by quarter {age}. "
                + "They are quarterly log growth rates, such as 0.0086 and -4.5e-5."
        );
    }
}
