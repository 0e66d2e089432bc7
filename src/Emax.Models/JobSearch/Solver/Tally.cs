namespace Emax.Models.JobSearch;

/// <summary>
/// Masses and sums by period, for one type or a mixture. They are linear in the population, so types are pooled here
/// and ratios are taken only afterwards.
/// </summary>
internal sealed class Tally
{
    // A period's row holds the forward pass's totals, these sums, the bins, three masses for each gap, and the
    // sums over pairs of wages for each lag.
    private const int EmployedAt = Marginals.TotalCount;
    private const int EarningsAt = EmployedAt + 1;
    private const int TaxesAt = EarningsAt + 1;
    private const int TransfersAt = TaxesAt + 1;
    private const int ConsumptionUnemployedAt = TransfersAt + 1;
    private const int ConsumptionEmployedAt = ConsumptionUnemployedAt + 1;
    private const int AtTopAt = ConsumptionEmployedAt + 1;
    private const int BinsAt = AtTopAt + 1;
    private const int MassesPerGap = 3;

    private readonly int wealthBins;
    private readonly int wageBins;
    private readonly int gapsAt;
    private readonly int lagsAt;
    private readonly int width;
    private readonly double[] sums;

    public Tally(JobSearchSettings settings, int periods)
    {
        Periods = periods;
        LongestGap = settings.LongestGap;
        wealthBins = settings.WealthBins.Count + 1;
        wageBins = settings.WageBins.Count + 1;
        gapsAt = BinsAt + wealthBins + wageBins;
        lagsAt = gapsAt + MassesPerGap * LongestGap;
        width = lagsAt + PairSums.Count * settings.LongestLag;
        sums = new double[periods * width];
    }

    public int Periods { get; }

    public int LongestGap { get; }

    public ref double this[int period, Total total] => ref sums[period * width + (int)total];

    public ref double Employed(int period) => ref sums[period * width + EmployedAt];

    public ref double Earnings(int period) => ref sums[period * width + EarningsAt];

    public ref double Taxes(int period) => ref sums[period * width + TaxesAt];

    public double NetEarnings(int period) => Earnings(period) - Taxes(period);

    public ref double Transfers(int period) => ref sums[period * width + TransfersAt];

    public ref double Consumption(int period, bool employed) =>
        ref sums[period * width + (employed ? ConsumptionEmployedAt : ConsumptionUnemployedAt)];

    /// <summary>The mass on the highest wealth point.</summary>
    public ref double AtTop(int period) => ref sums[period * width + AtTopAt];

    public Span<double> WealthBins(int period) => sums.AsSpan(period * width + BinsAt, wealthBins);

    public Span<double> WageBins(int period) => sums.AsSpan(period * width + BinsAt + wealthBins, wageBins);

    public ref double UnemployedAgain(int period, int gap) => ref sums[GapAt(period, gap)];

    /// <summary>The mass employed now and unemployed a gap later.</summary>
    public ref double LostWork(int period, int gap) => ref sums[GapAt(period, gap) + 1];

    public ref double SameJob(int period, int gap) => ref sums[GapAt(period, gap) + 2];

    /// <summary>Over the log wages of those employed both in a period and a lag later.</summary>
    public PairSums WagePairs(int period, int lag) =>
        new(sums.AsSpan(period * width + lagsAt + PairSums.Count * (lag - 1), PairSums.Count));

    public double Population(int period) => this[period, Total.Unemployed] + Employed(period);

    public double Wealth(int period) => this[period, Total.WealthUnemployed] + this[period, Total.WealthEmployed];

    public void Add(Tally other, double weight)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += weight * other.sums[i];
    }

    /// <summary>A year, counted from 1, as a tally of one period: the weighted sum of its quarters.</summary>
    public Tally Year(JobSearchSettings settings, int year, ReadOnlySpan<double> weights)
    {
        var whole = new Tally(settings, 1);
        for (int quarter = 0; quarter < weights.Length; quarter++)
        {
            int first = ((year - 1) * weights.Length + quarter) * width;
            for (int i = 0; i < width; i++)
                whole.sums[i] += weights[quarter] * sums[first + i];
        }
        return whole;
    }

    /// <summary>The bin whose upper edge is the first at or above <paramref name="value"/>.</summary>
    public static int BinOf(IReadOnlyList<double> edges, double value)
    {
        int bin = 0;
        while (bin < edges.Count && value > edges[bin])
            bin++;
        return bin;
    }

    private int GapAt(int period, int gap) => period * width + gapsAt + MassesPerGap * (gap - 1);
}
