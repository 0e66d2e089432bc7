using System.Runtime.CompilerServices;

namespace Emax.Models.JobSearch;

/// <summary>
/// Draws careers of one type. A job is a position on the wage grid, on which cell j runs from j to j + 1. Under the
/// continuous method wealth and that position are real numbers, and the rules are interpolated.
/// </summary>
internal sealed class CareerSimulator
{
    // The keys of a person's draws. Those of a quarter are under its number, so the others are negative.
    private const int InitialWealthDraw = -1;
    private const int FirstJobDraw = -3;
    private const int OfferDraw = 0;
    private const int WageDraw = 1;
    private const int LayoffDraw = 2;

    /// <summary>A position below every job, so that any offer is better.</summary>
    private const double NoJob = -1;

    private const double MiddleOfCell = 0.5;

    /// <summary>Keeps an offer inside its cell in spite of rounding.</summary>
    private const double TopOfCell = 1 - 1e-9;

    private readonly Policy policy;
    private readonly InitialWealth start;

    /// <summary>By wage cell, the chance that an offer lies in a lower one.</summary>
    private readonly double[] offersBelow;

    public CareerSimulator(Policy policy, InitialWealth start)
    {
        this.policy = policy;
        this.start = start;
        offersBelow = new double[Life.Wages.Count];
        for (int cell = 1; cell < offersBelow.Length; cell++)
            offersBelow[cell] = offersBelow[cell - 1] + Life.Offers[cell - 1];
    }

    public LifeCycle Life => policy.Life;

    /// <summary>In each quarter people first search, and then earn and save.</summary>
    public void Simulate(KeyedRandom person, Span<Quarter> career)
    {
        double wealth = start.Draw(person.Uniform(InitialWealthDraw));
        double job = NoJob;
        int jobsSoFar = 0;
        for (int p = 0; p < career.Length; p++)
        {
            var period = Life.Periods[p];
            var (point, weight) = Life.Grids[p].Locate(wealth);
            var atWealth = new Interpolation(point, weight);

            double reservation = atWealth.Of(policy.Reservation(p));
            var move =
                p == 0 && StartsInJob(ref job, reservation, person)
                    ? Total.Hired
                    : Search(ref job, reservation, period, person.For(p));
            if (move is Total.Hired or Total.ChangedAfterLayoff or Total.ChangedByChoice)
                jobsSoFar++;
            if (p > 0)
                career[p - 1].Move = move;

            bool employed = job != NoJob;
            double income = employed
                ? Life.Wages.At(job) * period.WageFactor
                : Life.Income(p, LifeCycle.UnemployedColumn);
            double netIncome = employed ? income * (1 - Life.Circumstances.TaxRate) : income;
            double savings = Savings(p, atWealth, job, netIncome);
            double consumption = period.Annuity * wealth + netIncome - period.SavingsPrice * savings;
            career[p] = new(wealth, income, savings, consumption, employed ? jobsSoFar : 0, Move: null);
            wealth = savings;
        }
    }

    private static int ColumnOf(int wageCell) => wageCell + 1;

    /// <summary>If so, leaves in <paramref name="job"/> a draw from the acceptable offers.</summary>
    private bool StartsInJob(ref double job, double reservation, KeyedRandom person)
    {
        double employed = Life.Circumstances.Labor.EmployedAtStart;
        if (employed == 0 || person.Uniform(FirstJobDraw) >= employed)
            return false;
        double acceptable = Life.AcceptableOffers(reservation);
        if (acceptable == 0)
            return false;
        job = DrawOffer(1 - acceptable * (1 - person.For(0).Uniform(WageDraw)));
        return true;
    }

    /// <summary>
    /// A worker may be laid off, or quit a job below the reservation wage, and anyone may get an offer. Leaves in
    /// <paramref name="job"/> the one held after that, and returns the move, if there was one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Total? Search(ref double job, double reservation, in Period period, KeyedRandom random)
    {
        bool wasEmployed = job != NoJob;
        bool laidOff = wasEmployed && random.Uniform(LayoffDraw) < period.Layoff;
        if (laidOff || job < reservation)
            job = NoJob;

        double offerRate = wasEmployed ? period.OfferEmployed : period.OfferUnemployed;
        double offer = random.Uniform(OfferDraw) < offerRate ? DrawOffer(random.Uniform(WageDraw)) : NoJob;
        bool accepts = offer >= reservation && offer > job;
        if (accepts)
            job = offer;

        if (!wasEmployed)
            return accepts ? Total.Hired : null;
        if (accepts)
            return laidOff ? Total.ChangedAfterLayoff : Total.ChangedByChoice;
        if (job == NoJob)
            return laidOff ? Total.LaidOff : Total.Quit;
        return null;
    }

    /// <summary>
    /// Inverts the distribution of offers, which under the continuous method is even within each cell.
    /// </summary>
    private double DrawOffer(double uniform)
    {
        int found = Array.BinarySearch(offersBelow, uniform);
        int cell = found < 0 ? ~found - 1 : found;
        if (!Life.IsContinuous)
            return cell + MiddleOfCell;
        double withinCell = (uniform - offersBelow[cell]) / Math.Max(Life.Offers[cell], double.Epsilon);
        return cell + Math.Min(withinCell, TopOfCell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Savings(int p, Interpolation atWealth, double job, double netIncome)
    {
        if (job == NoJob)
            return atWealth.Of(policy.Savings(p, LifeCycle.UnemployedColumn));
        if (!Life.IsContinuous)
            return atWealth.Of(policy.Savings(p, ColumnOf((int)job)));

        // Between the two nearest cells, savings are nearly linear in income; a line in log wages would overstate them.
        int lower = ColumnOf(Math.Clamp((int)(job - MiddleOfCell), 0, Life.Wages.Count - 2));
        int upper = lower + 1;
        double lowerIncome = Life.Income(p, lower);
        double incomeStep = Life.Income(p, upper) - lowerIncome;
        double share = incomeStep > 0 ? (netIncome - lowerIncome) / incomeStep : 0;
        double savings = double.Lerp(
            atWealth.Of(policy.Savings(p, lower)),
            atWealth.Of(policy.Savings(p, upper)),
            share
        );
        return Math.Clamp(savings, Life.Grids[p + 1][0], Life.WealthMax);
    }

    /// <summary>Reads a rule between a wealth point and the next, which has the given weight.</summary>
    private readonly struct Interpolation(int point, double weight)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Of(Span<double> rule) => (1 - weight) * rule[point] + weight * rule[point + 1];
    }
}
