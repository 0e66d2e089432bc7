namespace Emax.Models.JobSearch;

/// <summary>The search for a first job, followed exactly through the observed quarters.</summary>
/// <param name="Searching">By quarter, the mass that enters it never having worked.</param>
/// <param name="Ending">By quarter, the mass that starts its first job in it.</param>
/// <param name="Wages">The first wages of all who do, summed over their mass.</param>
internal sealed record FirstSpell(double[] Searching, double[] Ending, double Wages)
{
    /// <summary>The mass that finds a first job within the observed quarters.</summary>
    public double Hired => Ending.Sum();

    /// <summary>The quarters in which they do, counted from 1 and summed over their mass.</summary>
    public double Lengths => Ending.Select((mass, p) => mass * (p + 1)).Sum();

    /// <summary>Carries the wealth distribution of those who have never worked forward, by lottery.</summary>
    public static FirstSpell Of(Policy policy, double[] initialMass)
    {
        var life = policy.Life;
        var offers = new OfferTail(life);
        int quarters = life.Settings.ObservedQuarters;
        var searching = new double[quarters];
        var ending = new double[quarters];
        double wages = 0;

        double[] mass = initialMass;
        for (int p = 0; p < quarters; p++)
        {
            var period = life.Periods[p];
            var reservation = policy.Reservation(p);
            var savings = policy.Savings(p, LifeCycle.UnemployedColumn);
            var nextMass = new double[life.Grids[p + 1].Count];
            for (int point = 0; point < mass.Length; point++)
            {
                double offered = mass[point] * OffersPerPerson(life, p, reservation[point]);
                double hired = offered * offers.ChanceAbove(reservation[point]);
                searching[p] += mass[point];
                ending[p] += hired;
                wages += offered * offers.WageAbove(reservation[point]) * period.WageFactor;

                double stillSearching = mass[point] - hired;
                var (lower, weight) = life.Grids[p + 1].Locate(savings[point]);
                nextMass[lower] += stillSearching * (1 - weight);
                nextMass[lower + 1] += stillSearching * weight;
            }
            mass = nextMass;
        }
        return new(searching, ending, wages);
    }

    /// <summary>Those who start in a job are as if they drew offers until one was acceptable.</summary>
    private static double OffersPerPerson(LifeCycle life, int p, double reservation)
    {
        double offerRate = life.Periods[p].OfferUnemployed;
        double employed = life.Circumstances.Labor.EmployedAtStart;
        double acceptable = p == 0 && employed > 0 ? life.AcceptableOffers(reservation) : 0;
        return acceptable > 0 ? (1 - employed) * offerRate + employed / acceptable : offerRate;
    }

    /// <summary>Sums over the offers above a position on the wage grid, which may cut through a cell.</summary>
    private sealed class OfferTail
    {
        private readonly double[] chanceFrom;
        private readonly double[] wageFrom;

        public OfferTail(LifeCycle life)
        {
            // A position may be the very top of the grid, and interpolation then reads one beyond it.
            int cells = life.Wages.Count;
            chanceFrom = new double[cells + 2];
            wageFrom = new double[cells + 2];
            for (int cell = cells - 1; cell >= 0; cell--)
            {
                chanceFrom[cell] = chanceFrom[cell + 1] + life.Offers[cell];
                wageFrom[cell] = wageFrom[cell + 1] + life.Offers[cell] * life.Wages.Midpoints[cell];
            }
        }

        public double ChanceAbove(double position) => Interpolate(chanceFrom, position);

        /// <summary>The sum of base wage times chance.</summary>
        public double WageAbove(double position) => Interpolate(wageFrom, position);

        private static double Interpolate(double[] sums, double position)
        {
            int cell = (int)position;
            return double.Lerp(sums[cell], sums[cell + 1], position - cell);
        }
    }
}
