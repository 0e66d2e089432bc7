using Emax.Models.FamilySearch;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Emax.Tests.FamilySearch;

/// <summary>A risk-neutral searcher with continuous wages, whose reservation wage is the root of an integral.</summary>
internal sealed class LoneSearcher(Searcher searcher, double discount, FamilySettings settings)
{
    public double ReservationWage => Brent.FindRoot(GainOfTaking, settings.WageMin, settings.WageMax, accuracy: 1e-6);

    /// <summary>Offers are lognormal, cut off at the ends of the grid.</summary>
    public double ShareOfOffersAbove(double wage)
    {
        double Below(double limit) => LogNormal.CDF(searcher.LogWageMean, searcher.LogWageSd, limit);
        return (Below(settings.WageMax) - Below(wage)) / (Below(settings.WageMax) - Below(settings.WageMin));
    }

    /// <summary>A month's extra income, less what the job costs in offers.</summary>
    private double GainOfTaking(double wage)
    {
        double raises = Integrate.GaussLegendre(ExpectedWorthOfRaise, wage, settings.WageMax, order: 128);
        double offersForgone = searcher.OfferRateNonemployed - searcher.OfferRateEmployed;
        return wage - searcher.Transfers - searcher.Leisure - discount * offersForgone * raises;
    }

    private double ExpectedWorthOfRaise(double wage)
    {
        double better = ShareOfOffersAbove(wage);
        return better / (1 - discount * (1 - searcher.LayoffRate - searcher.OfferRateEmployed * better));
    }
}
