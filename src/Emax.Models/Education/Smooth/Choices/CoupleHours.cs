using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// The choice of hours by one unit of couples. With their offers in hand they see both wages, and choose by a
/// multinomial logit whether she works, he does, both or neither. Odds are against neither's working, and are a
/// product: one factor comes from the wages and the other from the circumstance, so that each takes few exponentials.
/// </summary>
internal sealed class CoupleHours(LifeTerms life)
{
    /// <summary>The product of two factors must not overflow.</summary>
    private const double LargestLogOdds = 300;

    private const int Circumstances = Couples.Circumstances;

    private readonly double scale = life.Hours.Scale;
    private readonly int nodes = life.WageShocks.Length;

    /// <summary>By pair of hours and circumstance.</summary>
    private readonly ByChildren[] odds = new ByChildren[Couples.UnitLength];

    /// <summary>By pair of hours and by the pair of wage shocks.</summary>
    private readonly Income[] incomes = new Income[
        Couples.HoursPairs * life.WageShocks.Length * life.WageShocks.Length
    ];

    /// <summary>The pairs of wage shocks under the offers in hand.</summary>
    private readonly Draw[] draws = new Draw[life.WageShocks.Length * life.WageShocks.Length];

    private (ByChildren Mean, ByChildren Gap) livingAtHome;
    private double[] herWages = [];
    private double[] hisWages = [];

    /// <summary>
    /// <paramref name="means"/> are the values of the pairs of hours without consumption and children.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(Budget budget, WorkTerms hers, WorkTerms his, ReadOnlySpan<ByChildren> means)
    {
        (herWages, hisWages) = (hers.Wages, his.Wages);
        var largest = PrepareIncomes(budget);
        for (int first = Circumstances; first < Couples.UnitLength; first += Circumstances)
        {
            for (int circumstance = 0; circumstance < Circumstances; circumstance++)
            {
                var logOdds = (means[first + circumstance] - means[circumstance]) * (1 / scale);
                largest = Vector256.MaxNative(largest, logOdds);
                odds[first + circumstance] = Lanes.Exp(logOdds);
            }
        }
        if (Vector256.GreaterThanAny(largest, Lanes.All(LargestLogOdds)))
        {
            throw new SolveException(
                "The shock to hours is too small beside the gains from work. "
                    + "Raise preferences.sd_hours, or look for an extreme wage or taste parameter."
            );
        }
    }

    /// <summary>
    /// From the values of the pairs of hours, as they were prepared, to those of the pairs of offers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Value(
        ReadOnlySpan<ByChildren> means,
        ReadOnlySpan<ByChildren> gaps,
        Span<ByChildren> meansOfOffers,
        Span<ByChildren> gapsOfOffers
    )
    {
        foreach (var (herOffer, hisOffer) in States.HoursOfCouples)
        {
            var open = DrawsUnder(herOffer, hisOffer);
            var (she, he, both) = OptionsUnder(herOffer, hisOffer);
            for (int home = 0; home < Circumstances; home++)
            {
                var logSum = ByChildren.Zero;
                var gap = ByChildren.Zero;
                foreach (ref readonly var draw in open)
                {
                    var herOdds = odds[she + home] * draw.She.Odds;
                    var hisOdds = odds[he + home] * draw.He.Odds;
                    var bothOdds = odds[both + home] * draw.Both.Odds;
                    var sum = Lanes.All(1) + herOdds + hisOdds + bothOdds;
                    var gapTimesSum = Lanes.MultiplyAdd(herOdds, gaps[she + home] + draw.She.Gap, gaps[home]);
                    gapTimesSum = Lanes.MultiplyAdd(hisOdds, gaps[he + home] + draw.He.Gap, gapTimesSum);
                    gapTimesSum = Lanes.MultiplyAdd(bothOdds, gaps[both + home] + draw.Both.Gap, gapTimesSum);
                    gap = Lanes.MultiplyAdd(draw.Weight, gapTimesSum / sum, gap);
                    logSum = Lanes.MultiplyAdd(draw.Weight, Lanes.Log(sum), logSum);
                }
                meansOfOffers[both + home] = Lanes.MultiplyAdd(scale, logSum, means[home] + livingAtHome.Mean);
                gapsOfOffers[both + home] = open.IsEmpty ? gaps[home] + livingAtHome.Gap : gap + livingAtHome.Gap;
            }
        }
    }

    /// <summary>What couples do under each pair of offers, in a unit's layout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindChances(Span<HoursChances> chances)
    {
        foreach (var (herOffer, hisOffer) in States.HoursOfCouples)
        {
            var open = DrawsUnder(herOffer, hisOffer);
            var (she, he, both) = OptionsUnder(herOffer, hisOffer);
            for (int home = 0; home < Circumstances; home++)
            {
                ref var found = ref chances[both + home];
                found = default;
                foreach (ref readonly var draw in open)
                {
                    var herOdds = odds[she + home] * draw.She.Odds;
                    var hisOdds = odds[he + home] * draw.He.Odds;
                    var bothOdds = odds[both + home] * draw.Both.Odds;
                    var weight = Lanes.All(draw.Weight) / (Lanes.All(1) + herOdds + hisOdds + bothOdds);
                    found.OnlyShe += weight * herOdds;
                    found.OnlyHe += weight * hisOdds;
                    found.Both += weight * bothOdds;
                    found.HerWage += draw.HerWage * weight * (herOdds + bothOdds);
                    found.HisWage += draw.HisWage * weight * (hisOdds + bothOdds);
                }
            }
        }
    }

    /// <summary>Where the options with work start in a unit. That of both is also where the offers do.</summary>
    public static (int She, int He, int Both) OptionsUnder(Activity herOffer, Activity hisOffer) =>
        (Couples.At(herOffer, Activity.Home), Couples.At(Activity.Home, hisOffer), Couples.At(herOffer, hisOffer));

    /// <summary>The wage of someone who does not work makes no difference, so one shock stands for all.</summary>
    private int NodesAt(Activity hours) => hours.IsWork() ? nodes : 1;

    private double WeightOf(Activity hours, int node) => hours.IsWork() ? life.WageShocks[node].Weight : 1;

    private ref Income IncomeAt(Activity hers, Activity his, int herNode, int hisNode) =>
        ref incomes[(((int)hers * Couples.Hours + (int)his) * nodes + herNode) * nodes + hisNode];

    /// <summary>Returns the largest log odds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ByChildren PrepareIncomes(Budget budget)
    {
        livingAtHome = budget.CoupleLiving(0, 0, Activity.Home, Activity.Home);
        var largest = ByChildren.Zero;
        foreach (var (hers, his) in States.HoursOfCouples.AsSpan(1))
        {
            for (int herNode = 0; herNode < NodesAt(hers); herNode++)
            {
                for (int hisNode = 0; hisNode < NodesAt(his); hisNode++)
                {
                    var (mean, gap) = budget.CoupleLiving(herWages[herNode], hisWages[hisNode], hers, his);
                    var logOdds = (mean - livingAtHome.Mean) * (1 / scale);
                    largest = Vector256.MaxNative(largest, logOdds);
                    IncomeAt(hers, his, herNode, hisNode) = new(Lanes.Exp(logOdds), gap - livingAtHome.Gap);
                }
            }
        }
        return largest;
    }

    /// <summary>Empty without any offer. An option that is not on offer has odds of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Draw> DrawsUnder(Activity herOffer, Activity hisOffer)
    {
        if (!herOffer.IsWork() && !hisOffer.IsWork())
            return [];

        int count = 0;
        for (int herNode = 0; herNode < NodesAt(herOffer); herNode++)
        {
            for (int hisNode = 0; hisNode < NodesAt(hisOffer); hisNode++)
            {
                ref var draw = ref draws[count++];
                draw.Weight = WeightOf(herOffer, herNode) * WeightOf(hisOffer, hisNode);
                draw.HerWage = herWages[herNode];
                draw.HisWage = hisWages[hisNode];
                draw.She = herOffer.IsWork() ? IncomeAt(herOffer, Activity.Home, herNode, 0) : default;
                draw.He = hisOffer.IsWork() ? IncomeAt(Activity.Home, hisOffer, 0, hisNode) : default;
                draw.Both =
                    herOffer.IsWork() && hisOffer.IsWork() ? IncomeAt(herOffer, hisOffer, herNode, hisNode) : default;
            }
        }
        return draws.AsSpan(0, count);
    }

    /// <summary>What an option's income does to its odds, and to her value less the mean.</summary>
    private readonly record struct Income(ByChildren Odds, ByChildren Gap);

    private struct Draw
    {
        public double Weight;
        public double HerWage;
        public double HisWage;
        public Income She;
        public Income He;
        public Income Both;
    }
}

/// <summary>The chances of who works, and each spouse's wage times the chance of working.</summary>
internal struct HoursChances
{
    public ByChildren OnlyShe;
    public ByChildren OnlyHe;
    public ByChildren Both;
    public ByChildren HerWage;
    public ByChildren HisWage;
}
