using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// The best single values (S) of one age. Each serves many couples and meetings, so they are remembered.
/// </summary>
internal sealed class SingleValues(YearPayoffs year)
{
    private readonly Society society = year.Society;
    private readonly YearDraws draws = year.Draws;
    private readonly Dictionary<(Person Who, int Taste, int Children, bool MayStudy), double[][]> known = [];

    /// <summary>By the most hours on offer, and by draw.</summary>
    public double[][] Best(Person who, int taste, int children, bool mayStudy)
    {
        var key = (who, taste, children, mayStudy);
        if (!known.TryGetValue(key, out double[][]? best))
        {
            best = FindBest(who, taste, children, mayStudy);
            known[key] = best;
        }
        return best;
    }

    /// <summary>Home and school are always open, and an offer adds its own hours alone.</summary>
    private double[][] FindBest(Person who, int taste, int children, bool mayStudy)
    {
        double[] withoutOffer = OfHours(who, taste, children, Activity.Home);
        if (mayStudy && CanStudy(year.Age, who.SchoolYears))
            RaiseTo(withoutOffer, OfSchool(who, taste, children));

        double[] withPartTime = OfHours(who, taste, children, Activity.PartTime);
        double[] withFullTime = OfHours(who, taste, children, Activity.FullTime);
        RaiseTo(withPartTime, withoutOffer);
        RaiseTo(withFullTime, withoutOffer);
        return [withoutOffer, withPartTime, withFullTime];
    }

    private static void RaiseTo(double[] values, double[] alternatives)
    {
        for (int draw = 0; draw < values.Length; draw++)
            values[draw] = Math.Max(values[draw], alternatives[draw]);
    }

    /// <summary>By draw.</summary>
    private double[] OfSchool(Person who, int taste, int children)
    {
        double beforeShock =
            year.School(who) + year.FutureAlone(who, Activity.School, taste, children, pregnant: false);
        return Array.ConvertAll(draws.School, shock => beforeShock + shock);
    }

    /// <summary>By draw, with the best choice of welfare and of pregnancy.</summary>
    private double[] OfHours(Person who, int taste, int children, Activity hours)
    {
        double LeisureAndFuture(bool pregnant) =>
            year.Leisure(who, taste, pregnant, hours) + year.FutureAlone(who, hours, taste, children, pregnant);

        bool canConceive = who.Sex == Sex.Woman && CanConceive(year.Age, children);
        double ifNotPregnant = LeisureAndFuture(pregnant: false);
        double ifPregnant = canConceive ? LeisureAndFuture(pregnant: true) : double.NegativeInfinity;

        double[] values = new double[draws.Count];
        for (int draw = 0; draw < draws.Count; draw++)
        {
            double rest = ifNotPregnant;
            if (canConceive)
                rest = Math.Max(rest, ifPregnant + year.Pregnancy(children, draw) + society.Pregnancy.IfUnmarried);
            values[draw] = BestLiving(who, children, hours, draw) + rest;
        }
        return values;
    }

    /// <summary>The utility from consumption and children, on welfare if that is better for a mother.</summary>
    private double BestLiving(Person who, int children, Activity hours, int draw)
    {
        double wage = year.Wage(who, draw);
        double Living(WelfareRegime? taken) =>
            society.SingleLiving(year.Tax, taken, who.Sex, children, wage, hours, draws.ChildSupport[draw]);

        return children > 0 ? Math.Max(Living(null), Living(society.WelfareAt(year.Age))) : Living(null);
    }
}
