using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// One year's taxes and utilities of income, for all numbers of children at once. It restates
/// <see cref="Society.SingleLiving"/> and <see cref="Society.CoupleLiving"/>, which the simulator uses.
/// </summary>
internal sealed class Budget
{
    private static readonly ByChildren LogAdultShare = Lanes.Of(n => Math.Log(1 - ChildQuality.IncomeShare[n]));
    private static readonly ByChildren LogChildShare = Lanes.Of(n =>
        n == 0 ? 0 : Math.Log(ChildQuality.IncomeShare[n] / n)
    );
    private static readonly ByChildren LogSpouseShare = LogAdultShare + Lanes.All(Math.Log(Society.SpouseShare));

    private readonly Society society;
    private readonly ByChildren sizeFactors;
    private readonly Step[] joint;
    private readonly Step[] single;

    public Budget(Society society, TaxYear tax)
    {
        this.society = society;
        sizeFactors = Lanes.Of(society.ChildQuality.SizeFactor);
        joint = StepsOf(tax, married: true);
        single = StepsOf(tax, married: false);
    }

    public ByChildren NetOfSingle(double earnings) => Net(single, earnings);

    /// <summary>A single's utility from consumption and children.</summary>
    public ByChildren SingleLiving(Sex sex, ByChildren income, Activity hours)
    {
        var rules = society.ChildQuality;
        var (utility, quality) = LivingOn(income, LogAdultShare, rules.MotherTime(hours), rules.MotherGoodsWeight);
        return utility + society[sex].ChildrenWeightSingle * quality;
    }

    /// <summary>The spouses' mean utility from consumption and children, and hers less that mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (ByChildren Mean, ByChildren Gap) CoupleLiving(double herWage, double hisWage, Activity hers, Activity his)
    {
        double herEarnings = herWage * hers.WorkShare();
        double hisEarnings = hisWage * his.WorkShare();
        var income =
            society.JointTaxes == 1
                ? Net(joint, herEarnings + hisEarnings)
                : Net(single, herEarnings) + Lanes.All(Net(single, hisEarnings)[0]);

        var rules = society.ChildQuality;
        var (utility, quality) = LivingOn(income, LogSpouseShare, rules.CoupleTime(hers, his), rules.CoupleGoodsWeight);
        double herWeight = society.Women.ChildrenWeightMarried;
        double hisWeight = society.Men.ChildrenWeightMarried;
        return (utility + (herWeight + hisWeight) / 2 * quality, (herWeight - hisWeight) / 2 * quality);
    }

    /// <summary>The schedules of all family sizes side by side. Shorter ones end in steps of no slope.</summary>
    private static Step[] StepsOf(TaxYear tax, bool married)
    {
        var bySize = LifeCourse.FamilySizes.Select(children => tax.Steps(married, children)).ToList();
        Step At(int step) =>
            new(
                Lanes.Of(children => bySize[children].ElementAtOrDefault(step).Start),
                Lanes.Of(children => bySize[children].ElementAtOrDefault(step).Slope)
            );
        return [.. Enumerable.Range(0, bySize.Max(steps => steps.Length)).Select(At)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ByChildren Net(Step[] steps, double earnings)
    {
        var net = ByChildren.Zero;
        foreach (ref readonly var step in steps.AsSpan())
            net = Lanes.MultiplyAdd(
                step.Slope,
                Vector256.MaxNative(ByChildren.Zero, Lanes.All(earnings) - step.Start),
                net
            );
        return net;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ByChildren Utility, ByChildren Quality) LivingOn(
        ByChildren income,
        ByChildren logShare,
        double timeTerm,
        double goodsWeight
    )
    {
        double substitution = society.ChildQuality.Substitution;
        var logIncome = Lanes.Log(Vector256.MaxNative(Lanes.All(Society.LeastIncome), income));
        var utility = Lanes.Exp(society.Curvature * (logIncome + logShare)) * (1 / society.Curvature);
        var inputs = Lanes.All(timeTerm) + goodsWeight * Lanes.Exp(substitution * (logIncome + LogChildShare));
        return (utility, sizeFactors * Lanes.Exp(Lanes.Log(inputs) * (1 / substitution)));
    }

    private readonly record struct Step(ByChildren Start, ByChildren Slope);
}
