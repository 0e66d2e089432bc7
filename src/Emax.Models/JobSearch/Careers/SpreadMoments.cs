namespace Emax.Models.JobSearch;

/// <summary>
/// A panel's quantiles, and the variances and autocovariances of its log wages. What a person adds to one of these
/// depends on everyone else, so the sample is gone through once before it is observed.
/// </summary>
internal sealed class SpreadMoments(JobSearchSettings settings, ClusteredRatios ratios)
{
    private static readonly string[] Amounts = [MomentNames.Wealth, MomentNames.Wage];

    /// <summary>The numbers by which the ratios know them.</summary>
    private readonly Dictionary<(string Variable, int Year), int[]> quantiles = [];
    private readonly Dictionary<(int Lag, int Year), int> covariances = [];

    private delegate void AmountSeen(string variable, int year, double amount, double weight);

    private delegate void PairSeen(int lag, int year, double first, double second, double weight);

    /// <summary>The position of the observation a lag after that at <paramref name="i"/>, if there is one.</summary>
    public static int? Later(ReadOnlySpan<Observation> career, int i, int lag)
    {
        int later = i;
        while (later < career.Length && career[later].Quarter < career[i].Quarter + lag)
            later++;
        return later < career.Length && career[later].Quarter == career[i].Quarter + lag ? later : null;
    }

    public void Declare(int year)
    {
        foreach (string variable in Amounts)
        {
            var cells = settings.QuantilesOf(variable).Select(MomentNames.QuantileCell);
            quantiles[(variable, year)] = [.. cells.Select(cell => ratios.Mean(variable, year, cell))];
        }
        foreach (int lag in settings.WageLags)
            covariances[(lag, year)] = ratios.Mean(MomentNames.AtLag(lag), year, MomentNames.CellAtLag(lag));
    }

    /// <summary>The way to observe each of some people, who may be listed more than once.</summary>
    public Action<int, ClusteredRatios.Sums> Among(CareerPanel panel, int[] people)
    {
        var amounts = quantiles.Keys.ToDictionary(key => key, _ => new List<(double Value, double Weight)>());
        var pairs = covariances.Keys.ToDictionary(key => key, _ => new SampleCovariance());
        foreach (int person in people)
        {
            Visit(
                panel.Career(person).Span,
                (variable, year, amount, weight) => amounts[(variable, year)].Add((amount, weight)),
                (lag, year, first, second, weight) => pairs[(lag, year)].Add(first, second, weight)
            );
        }
        var found = amounts.ToDictionary(entry => entry.Key, entry => QuantilesOf(entry.Key.Variable, entry.Value));

        void Observe(int person, ClusteredRatios.Sums sums)
        {
            void ObserveAmount(string variable, int year, double amount, double weight)
            {
                foreach (var (number, quantile) in quantiles[(variable, year)].Zip(found[(variable, year)]))
                    sums.Average(number, quantile.ValueOf(amount), weight);
            }
            void ObservePair(int lag, int year, double first, double second, double weight) =>
                sums.Average(covariances[(lag, year)], pairs[(lag, year)].ValueOf(first, second), weight);
            Visit(panel.Career(person).Span, ObserveAmount, ObservePair);
        }

        return Observe;
    }

    private SampleQuantile[] QuantilesOf(string variable, List<(double Value, double Weight)> amounts)
    {
        amounts.Sort();
        return [.. settings.QuantilesOf(variable).Select(share => new SampleQuantile(amounts, share))];
    }

    /// <summary>A pair of wages belongs to the year of the first.</summary>
    private void Visit(ReadOnlySpan<Observation> career, AmountSeen amountSeen, PairSeen pairSeen)
    {
        for (int i = 0; i < career.Length && career[i].Quarter <= settings.ObservedQuarters; i++)
        {
            var now = career[i];
            int year = (now.Quarter - 1) / QuarterWeights.PerYear + 1;
            if (now.Weight > 0 && !double.IsNaN(now.Wealth))
                amountSeen(MomentNames.Wealth, year, now.Wealth, now.Weight);
            if (now.Weight > 0 && now.Employed && !double.IsNaN(now.Wage))
                amountSeen(MomentNames.Wage, year, now.Wage, now.Weight);
            foreach (int lag in now.HasLogWage ? settings.WageLags : [])
            {
                if (Later(career, i, lag) is { } later && career[later].HasLogWage)
                    pairSeen(lag, year, Math.Log(now.Wage), Math.Log(career[later].Wage), now.Weight);
            }
        }
    }
}
