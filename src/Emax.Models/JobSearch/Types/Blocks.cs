namespace Emax.Models.JobSearch;

/// <summary>One variant of the labor market. Rates are quarterly, and each is logistic in age.</summary>
/// <param name="OfferRateUnemployed">λ0</param>
/// <param name="OfferRateEmployed">π0</param>
/// <param name="LayoffRate">θ0</param>
/// <param name="LogWageMean">μ</param>
/// <param name="LogWageSd">σ</param>
/// <param name="OfferTrendUnemployed">αλ</param>
/// <param name="OfferTrendEmployed">απ</param>
/// <param name="LayoffTrend">αθ</param>
/// <param name="WageGrowth">α1</param>
/// <param name="WageGrowthSquared">α2</param>
internal readonly record struct Labor(
    double OfferRateUnemployed,
    double OfferRateEmployed,
    double LayoffRate,
    double LogWageMean,
    double LogWageSd,
    double OfferTrendUnemployed,
    double OfferTrendEmployed,
    double LayoffTrend,
    double WageGrowth,
    double WageGrowthSquared
)
{
    /// <summary>The share who spend their first quarter in a job drawn from those that they would accept.</summary>
    public double EmployedAtStart { get; init; }
}

/// <summary>One variant of tastes.</summary>
/// <param name="Transfers">b</param>
/// <param name="RiskAversion">γ</param>
/// <param name="WorkDisutility">ψ</param>
internal readonly record struct Taste(double Transfers, double RiskAversion, double WorkDisutility);

/// <summary>All that the decision rules of a type depend on: equal circumstances share one solution.</summary>
internal readonly record struct Circumstances(
    Labor Labor,
    Taste Taste,
    double BorrowingShare,
    double InterestRate,
    double DiscountFactor
)
{
    /// <summary>The top of its own wealth grid, for a type that grows much richer than the rest.</summary>
    public double? WealthMax { get; init; }

    /// <summary>The share of earnings that is taxed away. Transfers and interest are not taxed.</summary>
    public double TaxRate { get; init; }
}

/// <summary>Wealth at graduation: lognormal (μ0, σ0) above the borrowing limit, plus any grant.</summary>
internal readonly record struct Endowment(double LogMean, double LogSd, double Grant)
{
    /// <summary>
    /// The limit that it is measured from, where an experiment moves the limit but not wealth at graduation.
    /// </summary>
    public double? Floor { get; init; }
}

/// <summary>One variant of each block, and the share of its group that has them.</summary>
internal sealed record WorkerType(string Label, double Share, Circumstances Circumstances, Endowment Endowment)
{
    /// <summary>Whether the two differ at most in their shares.</summary>
    public bool IsAlike(WorkerType other) => this with { Share = other.Share } == other;
}
