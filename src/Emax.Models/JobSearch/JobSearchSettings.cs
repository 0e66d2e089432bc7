namespace Emax.Models.JobSearch;

/// <summary>How savings and the reservation wage are found.</summary>
public enum JobSearchMethod
{
    /// <summary>Both vary continuously, so moments are smooth in the parameters.</summary>
    Continuous,

    /// <summary>Both lie on fixed grids, as in Rendon (2006).</summary>
    Grid,
}

/// <summary>
/// Everything about the job-search model that is not a parameter. The defaults are those of Rendon (2006).
/// </summary>
public sealed record JobSearchSettings
{
    private const int QuartersPerYear = 4;
    private const int MostQuarters = 1000;
    private const double LeastMoney = 1e-6;
    private const double MostMoney = 1e12;

    /// <summary>The length of a working life.</summary>
    public int WorkingQuarters { get; init; } = 162;

    /// <summary>The length of retirement.</summary>
    public int RetirementQuarters { get; init; } = 100;

    /// <summary>The years after graduation for which moments are made.</summary>
    public int Years { get; init; } = 10;

    /// <summary>The upper edges of the wealth bins, each included in its bin.</summary>
    public IReadOnlyList<double> WealthBins { get; init; } = [0, 10_000, 20_000, 30_000];

    /// <summary>The upper edges of the wage bins, each included in its bin.</summary>
    public IReadOnlyList<double> WageBins { get; init; } = [2_000, 4_000, 6_000];

    /// <summary>
    /// Gaps in quarters at which transitions are also reported, for data that sees people less often.
    /// </summary>
    public IReadOnlyList<int> TransitionGaps { get; init; } = [];

    /// <summary>The quantiles of wealth that are moments and outcomes, as shares in whole percents.</summary>
    public IReadOnlyList<double> WealthQuantiles { get; init; } = [];

    /// <summary>The same of wages.</summary>
    public IReadOnlyList<double> WageQuantiles { get; init; } = [];

    /// <summary>Lags in quarters at which log wages have an autocovariance as a moment; 0 gives their variance.</summary>
    public IReadOnlyList<int> WageLags { get; init; } = [];

    /// <summary>The solution method.</summary>
    public JobSearchMethod Method { get; init; }

    /// <summary>The size of the wealth grid; by default 101 for the continuous method and 201 for the grid.</summary>
    public int? WealthPoints { get; init; }

    /// <summary>The number of wage cells.</summary>
    public int WagePoints { get; init; } = 51;

    /// <summary>
    /// The bottom of the fixed wealth grid. The continuous method starts at the borrowing limit instead.
    /// </summary>
    public double WealthMin { get; init; } = -10_250;

    /// <summary>The most that anyone can hold.</summary>
    public double WealthMax { get; init; } = 55_250;

    /// <summary>The lowest base wage offered.</summary>
    public double WageMin { get; init; } = 1_000;

    /// <summary>The highest base wage offered.</summary>
    public double WageMax { get; init; } = 10_000;

    /// <summary>
    /// The quarters in a decision period, for each stretch of life. Longer periods late in life save time.
    /// </summary>
    public IReadOnlyList<int> PeriodLengths { get; init; } = [1, 4, 8];

    /// <summary>The quarter in which each stretch begins.</summary>
    public IReadOnlyList<int> PeriodStarts { get; init; } = [1, 51, 83];

    /// <summary>Careers simulated per type to make the moments; null makes them exactly.</summary>
    public int? SimulatedCareers { get; init; }

    /// <summary>The seed of those careers.</summary>
    public long Seed { get; init; } = 1;

    internal int WealthPointCount => WealthPoints ?? (Method == JobSearchMethod.Grid ? 201 : 101);

    internal int ObservedQuarters => QuartersPerYear * Years;

    internal int LongestGap => TransitionGaps.Append(0).Max();

    internal int LongestLag => WageLags.Append(0).Max();

    /// <summary>The most quarters over which a moment follows people.</summary>
    internal int LongestSpan => Math.Max(LongestGap, LongestLag);

    /// <summary>
    /// By quarter of the year, 1 if people are followed from it and else 0. That costs most of a solve, so it is done
    /// only from the quarters in which the data sees them.
    /// </summary>
    internal Timing FollowedQuarters { get; init; } = QuarterWeights.Even;

    internal bool NeedsDistributions => WealthQuantiles.Count + WageQuantiles.Count + WageLags.Count > 0;

    /// <summary>
    /// The quarters whose decision rules the moments need: a move out of the last observed one ends after it.
    /// </summary>
    internal int NeededQuarters => ObservedQuarters + Math.Max(1, LongestSpan);

    /// <summary>How many periods at the start of life are single quarters.</summary>
    internal int LeadingQuarters => Calendar().TakeWhile(period => period.Length == 1).Count();

    /// <summary>The edges of the bins of wealth or of wages.</summary>
    internal IReadOnlyList<double> BinsOf(string variable) => variable == MomentNames.Wealth ? WealthBins : WageBins;

    internal IReadOnlyList<double> QuantilesOf(string variable) =>
        variable == MomentNames.Wealth ? WealthQuantiles : WageQuantiles;

    /// <summary>The same settings, but making also the moments that some data holds.</summary>
    internal JobSearchSettings WithMomentsFor(IReadOnlyCollection<MomentKey> keys)
    {
        static IReadOnlyList<T> With<T>(IReadOnlyList<T> own, IEnumerable<T?> wanted)
            where T : struct => wanted.OfType<T>().Except(own).Any() ? [.. wanted.OfType<T>().Union(own).Order()] : own;
        IEnumerable<double?> QuantilesIn(string variable) =>
            keys.Where(key => key.Variable == variable).Select(key => MomentNames.QuantileOf(key.Cell));

        return this with
        {
            TransitionGaps = With(TransitionGaps, keys.Select(key => MomentNames.GapOf(key.Variable))),
            WageLags = With(WageLags, keys.Select(key => MomentNames.LagOf(key.Variable))),
            WealthQuantiles = With(WealthQuantiles, QuantilesIn(MomentNames.Wealth)),
            WageQuantiles = With(WageQuantiles, QuantilesIn(MomentNames.Wage)),
        };
    }

    /// <summary>Messages name settings as a model file does.</summary>
    internal void Check()
    {
        CheckLifeAndMoments();
        CheckSolver();
        CheckCalendar();
    }

    /// <summary>
    /// The first quarter and the length of each decision period. The last of a stretch is cut to fit.
    /// </summary>
    internal (int First, int Length)[] Calendar()
    {
        var periods = new List<(int, int)>();
        for (int stretch = 0; stretch < PeriodLengths.Count; stretch++)
        {
            int retirement = WorkingQuarters + 1;
            bool isLast = stretch + 1 == PeriodLengths.Count;
            int end = isLast ? retirement : Math.Min(PeriodStarts[stretch + 1], retirement);
            for (int first = PeriodStarts[stretch]; first < end; first += PeriodLengths[stretch])
                periods.Add((first, Math.Min(PeriodLengths[stretch], end - first)));
        }
        return [.. periods];
    }

    private void CheckLifeAndMoments()
    {
        Checks.Within("settings.working_quarters", WorkingQuarters, 5, MostQuarters);
        Checks.Within("settings.retirement_quarters", RetirementQuarters, 1, MostQuarters);
        Checks.Within("settings.years", Years, 1, MostQuarters / QuartersPerYear);
        Checks.Rising("settings.wealth_bins", WealthBins);
        Checks.Rising("settings.wage_bins", WageBins);
        foreach (int gap in TransitionGaps)
            Checks.Within("settings.transition_gaps", gap, 1, MostQuarters);
        foreach (int lag in WageLags)
            Checks.Within("settings.wage_lags", lag, 0, MostQuarters);
        if (WageLags.Count > 0)
            Checks.Rising("settings.wage_lags", [.. WageLags.Select(lag => (double)lag)]);
        CheckQuantiles("settings.wealth_quantiles", WealthQuantiles);
        CheckQuantiles("settings.wage_quantiles", WageQuantiles);
    }

    private static void CheckQuantiles(string path, IReadOnlyList<double> shares)
    {
        foreach (double share in shares)
        {
            Checks.That(
                MomentNames.QuantileOf(MomentNames.QuantileCell(share)) == share,
                path,
                $"has {Text.Exact(share)}, but must hold whole percents from 0.01 to 0.99, such as 0.5 for the median."
            );
        }
        if (shares.Count > 0)
            Checks.Rising(path, shares);
    }

    private void CheckSolver()
    {
        Checks.Within("solver.wealth_points", WealthPointCount, 5, int.MaxValue);
        Checks.Within("solver.wage_points", WagePoints, 2, int.MaxValue);
        Checks.Within("solver.wealth_min", WealthMin, -MostMoney, 0);
        Checks.Within("solver.wealth_max", WealthMax, LeastMoney, MostMoney);
        Checks.Within("solver.wage_min", WageMin, LeastMoney, MostMoney);
        new Domain(WageMin, MostMoney, LowerOpen: true).Require("solver.wage_max", WageMax);
        Checks.Within("solver.careers", SimulatedCareers ?? 1, 1, 100_000_000);
    }

    private void CheckCalendar()
    {
        Checks.Rising("solver.period_starts", [.. PeriodStarts.Select(start => (double)start)]);
        Checks.That(
            PeriodStarts[0] == 1,
            "solver.period_starts",
            $"begins with {PeriodStarts[0]}, but must begin with 1."
        );
        Checks.That(
            PeriodLengths.Count == PeriodStarts.Count,
            "solver.period_lengths",
            $"has {PeriodLengths.Count} entries, but solver.period_starts has {PeriodStarts.Count}."
        );
        foreach (int length in PeriodLengths)
            Checks.Within("solver.period_lengths", length, 1, MostQuarters);
        Checks.That(
            NeededQuarters <= LeadingQuarters,
            "settings.years",
            $"is {Years}, which needs the first {NeededQuarters} periods to be single quarters, "
                + $"but only {LeadingQuarters} are. Lower it or the longest gap or lag, or change solver.period_starts or "
                + "settings.working_quarters."
        );
    }
}
