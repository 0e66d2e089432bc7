namespace Emax.Models.JobSearch;

/// <summary>One decision period. Quarterly consumption is <c>Annuity × wealth + income - SavingsPrice × next wealth</c>.</summary>
/// <param name="First">Its first quarter.</param>
/// <param name="Length">Its quarters (n).</param>
/// <param name="Annuity">g</param>
/// <param name="SavingsPrice">g / (1 + r)^n</param>
/// <param name="UtilityWeight">Its discounted quarters, (1 - β^n) / (1 - β).</param>
/// <param name="Discount">β^n</param>
/// <param name="WageFactor">The wage over the base wage.</param>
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
    /// <summary>The present value of transfers, by the quarters of work left.</summary>
    private readonly double[] transfersAhead;

    /// <summary>Offers and periods are taken from one of the <paramref name="others"/> if it has the same markets.</summary>
    public LifeCycle(
        JobSearchSettings settings,
        WageGrid wages,
        Circumstances circumstances,
        IEnumerable<LifeCycle> others
    )
    {
        var alike = others.FirstOrDefault(other =>
            other.Circumstances with
            {
                Taste = circumstances.Taste,
                BorrowingShare = circumstances.BorrowingShare,
            } == circumstances
        );
        transfersAhead = new double[settings.WorkingQuarters + 1];
        (Settings, Wages, Circumstances) = (settings, wages, circumstances);
        Utility = new Utility(circumstances.Taste.RiskAversion, Math.Sqrt(settings.WageMin * settings.WageMax));
        WorkDisutility = circumstances.Taste.WorkDisutility / Utility.PaperUtils;
        Offers = alike?.Offers
            ?? wages.OfferProbabilities(circumstances.Labor.LogWageMean, circumstances.Labor.LogWageSd);
        Periods = alike?.Periods ?? [.. settings.Calendar().Select(period => MakePeriod(period.First, period.Length))];
        double gross = 1 + circumstances.InterestRate;
        RetirementAnnuity = GeometricSum(
            Math.Pow(circumstances.DiscountFactor * gross, 1 / Utility.RiskAversion) / gross,
            settings.RetirementQuarters
        );
        for (int left = 1; left < transfersAhead.Length; left++)
            transfersAhead[left] = circumstances.Taste.Transfers + transfersAhead[left - 1] * (1 / gross);
        Grids = IsContinuous ? GridsFromLimits() : FixedGrids();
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

    /// <summary>Wealth at retirement over consumption in its first quarter (c1). Up to a constant, retirement is worth c1 × U(wealth / c1).</summary>
    public double RetirementAnnuity { get; }

    public bool IsContinuous => Settings.Method == JobSearchMethod.Continuous;

    public int Columns => Wages.Count + 1;

    public double Income(int period, int column) =>
        column == 0 ? Circumstances.Taste.Transfers : Wages.Midpoints[column - 1] * Periods[period].WageFactor;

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

    private Period MakePeriod(int first, int length)
    {
        var labor = Circumstances.Labor;
        double gross = 1 + Circumstances.InterestRate,
            beta = Circumstances.DiscountFactor,
            age = first + length - 1;
        double annuity = 1 / GeometricSum(1 / gross, length);

        double Rate(double initial, double trend)
        {
            double quarterly = initial is 0 or 1
                ? initial
                : initial / (initial + (1 - initial) * Math.Exp(-trend * age));
            return length == 1 ? quarterly : 1 - Math.Pow(1 - quarterly, length);
        }

        double wageFactor = Math.Exp(labor.WageGrowth * age + labor.WageGrowthSquared * age * age);
        if (wageFactor > 1e12)
        {
            throw new InputException(
                $"wage_growth = {Text.Number(labor.WageGrowth)} and wage_growth_squared = {Text.Number(labor.WageGrowthSquared)} "
                    + $"multiply wages by over 1e12 by quarter {age}. They are quarterly log growth rates, such as 0.0086 and -4.5e-5."
            );
        }
        return new Period(
            first,
            length,
            annuity,
            annuity / Math.Pow(gross, length),
            GeometricSum(beta, length),
            Math.Pow(beta, length),
            wageFactor,
            Rate(labor.OfferRateUnemployed, labor.OfferTrendUnemployed),
            Rate(labor.OfferRateEmployed, labor.OfferTrendEmployed),
            Rate(labor.LayoffRate, labor.LayoffTrend)
        );
    }

    private WealthGrid[] GridsFromLimits()
    {
        var grids = new WealthGrid[Periods.Length + 1];
        for (int p = 0; p < grids.Length; p++)
            grids[p] = WealthGrid.FromLimit(Settings, p < Periods.Length ? BorrowingLimit(Periods[p].First) : 0);
        return grids;
    }

    /// <summary>Each period starts at the first point within the limit from which the unemployed can reach the next period's first.</summary>
    private WealthGrid[] FixedGrids()
    {
        if (BorrowingLimit(1) < Settings.WealthMin)
        {
            throw new InputException(
                $"borrowing_share = {Text.Number(Circumstances.BorrowingShare)} and transfers = {Text.Number(Circumstances.Taste.Transfers)} "
                    + $"give a borrowing limit of {Text.Number(BorrowingLimit(1), "0")}, below the bottom of the wealth grid ({Text.Number(Settings.WealthMin)}). "
                    + "Lower solver.wealth_min, or use solver.method = \"continuous\"."
            );
        }
        var whole = WealthGrid.Fixed(Settings, 0);
        WealthGrid From(Func<double, bool> feasible)
        {
            int low = 0,
                high = whole.Count - 1;
            while (low < high)
                (low, high) = feasible(whole[(low + high) / 2])
                    ? (low, (low + high) / 2)
                    : ((low + high) / 2 + 1, high);
            return low < whole.Count - 1
                ? WealthGrid.Fixed(Settings, low)
                : throw new InputException(
                    "Fewer than two points of the wealth grid are feasible. Raise solver.wealth_max or solver.wealth_points."
                );
        }

        var grids = new WealthGrid[Periods.Length + 1];
        grids[^1] = From(wealth => wealth > 0);
        for (int p = Periods.Length - 1; p >= 0; p--)
        {
            var period = Periods[p];
            double limit = BorrowingLimit(period.First),
                leftOver = Income(p, 0) - period.SavingsPrice * grids[p + 1][0];
            grids[p] = From(wealth => wealth >= limit && period.Annuity * wealth + leftOver > 0);
        }
        return grids;
    }
}
