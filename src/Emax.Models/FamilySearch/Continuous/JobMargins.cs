namespace Emax.Models.FamilySearch;

/// <summary>
/// How near a couple is to giving up a job, where wages are continuous. The solver has values at the middles of the
/// wage cells, and a reservation wage is found between them. All distances are in cells.
/// </summary>
internal sealed class JobMargins(CoupleRules rules)
{
    /// <summary>Keeps a margin finite where rounding leaves the value flat in the wage.</summary>
    private const double LeastRise = 1e-100;

    private readonly int topJob = rules.Problem.Jobs - 1;

    /// <summary>The ratio of wages half a cell apart, which takes a rise between two middles to one of them.</summary>
    private readonly double halfCell = Math.Exp(rules.Wages.Width / 2);

    /// <summary>The share of a cell that lies above a reservation wage, given the margin of its middle.</summary>
    public static double ShareAbove(double margin) => Math.Clamp(0.5 + margin, 0, 1);

    /// <summary>
    /// How far the middle of a spouse's cell lies above the wage at which the couple would rather do without that job,
    /// if the other spouse keeps <paramref name="otherJob"/>.
    /// </summary>
    public Margin Of(Spouse spouse, double position, int job, int otherJob)
    {
        double value = ValueAt(spouse, position, job, otherJob);
        double without = Math.Max(ValueAt(spouse, position, 0, otherJob), rules.Value(position, 0, 0));
        double gain = value - without;

        // The value has a kink at the reservation wage, since a job below it lasts one month. So the slope is taken
        // on the side that leads away from it.
        double rise;
        if (gain >= 0 && job < topJob)
            rise = (ValueAt(spouse, position, job + 1, otherJob) - value) * ShorterSpell(spouse, job) / halfCell;
        else if (job > 1)
            rise = (value - ValueAt(spouse, position, job - 1, otherJob)) * halfCell;
        else
            rise = OneMonthsRise(spouse, position, otherJob);
        return new(gain, Math.Max(rise, LeastRise));
    }

    /// <summary>The jobs that one couple keeps of those in hand.</summary>
    public BySpouse<WageInCell> Choose(double position, WageInCell his, WageInCell hers)
    {
        double GainOf(Spouse spouse, WageInCell own, int otherJob) =>
            own.Job == 0 ? double.NegativeInfinity : Of(spouse, position, own.Job, otherJob).GainAt(own.Offset);

        if (GainOf(Spouse.Husband, his, hers.Job) >= 0 && GainOf(Spouse.Wife, hers, his.Job) >= 0)
            return new(his, hers);
        double hisAlone = GainOf(Spouse.Husband, his, 0);
        double hersAlone = GainOf(Spouse.Wife, hers, 0);
        if (hisAlone >= Math.Max(hersAlone, 0))
            return new(his, WageInCell.None);
        return new(WageInCell.None, hersAlone >= 0 ? hers : WageInCell.None);
    }

    /// <summary>The lowest wage that a spouse would take beside the other's job; null if none.</summary>
    public double? ReservationWage(Spouse searcher, double position, int otherJob)
    {
        double refusedCells = 0;
        for (int job = 1; job <= topJob; job++)
        {
            double besideSpouse = ShareAbove(Of(searcher, position, job, otherJob).Cells);
            double inPlaceOfSpouse = ShareAbove(InPlaceOfSpouse(searcher, position, job, otherJob));
            refusedCells += 1 - Math.Max(besideSpouse, inPlaceOfSpouse);
        }
        return refusedCells < topJob ? rules.Wages.At(refusedCells) : null;
    }

    /// <summary>The margin of a job that is held alone, against the other spouse's held alone, or none.</summary>
    private double InPlaceOfSpouse(Spouse spouse, double position, int job, int otherJob)
    {
        var alone = Of(spouse, position, job, 0);
        double othersGain = ValueAt(spouse, position, 0, otherJob) - rules.Value(position, 0, 0);
        return (alone.Gain - Math.Max(0, othersGain)) / alone.Rise;
    }

    /// <summary>
    /// A raise is worth more the longer it lasts. This is the discounted length of a job just below a cell's middle,
    /// which offers in that cell end too, over that of a job just above.
    /// </summary>
    private double ShorterSpell(Spouse spouse, int job)
    {
        var problem = rules.Problem;
        var chance = (spouse == Spouse.Husband ? problem.Husband : problem.Wife).Events[job];
        double ending = 1 - problem.Discount * chance.keep;
        return ending / (ending + problem.Discount * chance.search * chance.offered);
    }

    /// <summary>What a cell's width of pay is worth, for one month in the lowest job.</summary>
    private double OneMonthsRise(Spouse spouse, double position, int otherJob)
    {
        var (his, hers) = spouse == Spouse.Husband ? (1, otherJob) : (otherJob, 1);
        double pay = (1 - rules.Household.TaxRate) * rules.WageOf(1) * rules.Wages.Width;
        return pay * rules.Household.Utility.Marginal(rules.Consumption(position, his, hers));
    }

    private double ValueAt(Spouse spouse, double position, int job, int otherJob) =>
        spouse == Spouse.Husband ? rules.Value(position, job, otherJob) : rules.Value(position, otherJob, job);

    /// <param name="Gain">What the job adds to the couple's value, at the middle of its cell.</param>
    /// <param name="Rise">How much that rises across the cell.</param>
    internal readonly record struct Margin(double Gain, double Rise)
    {
        public double Cells => Gain / Rise;

        /// <summary>The gain of a wage that lies some way above the middle.</summary>
        public double GainAt(double offset) => Gain + offset * Rise;
    }
}
