namespace Emax.Models.JobSearch;

/// <summary>The search for a first job, followed exactly through the observed quarters.</summary>
/// <param name="Searching">By quarter, the mass that enters it never having worked.</param>
/// <param name="Ending">By quarter, the mass that starts its first job in it.</param>
/// <param name="Wages">The first wages of all who do, summed over their mass.</param>
internal sealed record FirstSpell(double[] Searching, double[] Ending, double Wages)
{
    public static FirstSpell Of(SolvedType type)
    {
        var (policy, life) = (type.Policy, type.Policy.Life);
        int quarters = life.Settings.ObservedQuarters,
            cells = life.Wages.Count;
        double[] chanceFrom = new double[cells + 2],
            wageFrom = new double[cells + 2];
        for (int cell = cells - 1; cell >= 0; cell--)
            (chanceFrom[cell], wageFrom[cell]) = (
                chanceFrom[cell + 1] + life.Offers[cell],
                wageFrom[cell + 1] + life.Offers[cell] * life.Wages.Midpoints[cell]
            );
        static double At(double[] sums, double position) =>
            double.Lerp(sums[(int)position], sums[(int)position + 1], position - (int)position);

        double[] searching = new double[quarters],
            ending = new double[quarters],
            mass = type.InitialMass;
        double wages = 0;
        for (int p = 0; p < quarters; p++)
        {
            var next = new double[life.Grids[p + 1].Count];
            Span<double> reservation = policy.Reservation(p),
                savings = policy.Savings(p, 0);
            for (int point = 0; point < mass.Length; point++)
            {
                double offered = mass[point] * life.Periods[p].OfferUnemployed,
                    hired = offered * At(chanceFrom, reservation[point]);
                searching[p] += mass[point];
                ending[p] += hired;
                wages += offered * At(wageFrom, reservation[point]) * life.Periods[p].WageFactor;
                var (lower, weight) = life.Grids[p + 1].Locate(savings[point]);
                next[lower] += (mass[point] - hired) * (1 - weight);
                next[lower + 1] += (mass[point] - hired) * weight;
            }
            mass = next;
        }
        return new(searching, ending, wages);
    }
}
