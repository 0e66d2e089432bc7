namespace Emax.Models.JobSearch.Managed;

/// <summary>The choice among unemployment, the current job and an offer, and its expectation over offers and layoffs.</summary>
internal static class JobChoice
{
    public static void Expect(LifeCycle life, int period, Curve[] value, Curve[] expected, Span<double> reservation)
    {
        double[] best = new double[life.Columns], bestSlope = new double[life.Columns];
        for (int point = 0; point < life.Grids[period].Count; point++)
        {
            double idle = best[0] = value[0].Values[point], idleSlope = bestSlope[0] = value[0].Slopes[point];
            reservation[point] = 0;
            for (int column = 1; column < life.Columns; column++)
            {
                double job = value[column].Values[point];
                var (rise, riseSlope) = life.IsContinuous ? RiseAcrossCell(value, column, point) : (0, 0);
                double taken = rise > 0 ? Math.Clamp(0.5 + (job - idle) / rise, 0, 1) : job >= idle ? 1 : 0;
                // The value is linear across the cell, so the part that is taken is worth more than the midpoint.
                best[column] = taken == 0 ? idle : taken * (job + rise * (1 - taken) / 2) + (1 - taken) * idle;
                // However steeply the slope falls with the wage, that of the part taken keeps half of the midpoint's.
                double jobSlope = value[column].Slopes[point];
                double takenSlope = jobSlope + Math.Max(riseSlope, -jobSlope) * (1 - taken) / 2;
                bestSlope[column] = taken == 0 ? idleSlope : taken * takenSlope + (1 - taken) * idleSlope;
                reservation[point] += 1 - taken;
            }
            Average(life, life.Periods[period], best);
            Average(life, life.Periods[period], bestSlope);
            for (int column = 0; column < life.Columns; column++)
                (expected[column].Values[point], expected[column].Slopes[point]) = (best[column], bestSlope[column]);
        }
    }

    /// <summary>
    /// The harmonic mean of the rises to both neighbours, which stays finite beside a job that cannot pay the debt,
    /// and its slope in wealth.
    /// </summary>
    private static (double Rise, double Slope) RiseAcrossCell(Curve[] value, int column, int point)
    {
        int lower = Math.Max(column - 1, 1), upper = Math.Min(column, value.Length - 2);
        double below = value[lower + 1].Values[point] - value[lower].Values[point];
        double above = value[upper + 1].Values[point] - value[upper].Values[point];
        double mean = 2 / (1 / below + 1 / above);
        if (!(below > 0 && above > 0 && double.IsFinite(mean)))
            return (0, 0);
        double belowSlope = value[lower + 1].Slopes[point] - value[lower].Slopes[point];
        double aboveSlope = value[upper + 1].Slopes[point] - value[upper].Slopes[point];
        return (mean, (belowSlope * Math.Pow(mean / below, 2) + aboveSlope * Math.Pow(mean / above, 2)) / 2);
    }

    /// <summary>Turns the value of holding each column into that of entering the period from it. Value rises with the wage, so a running sum does.</summary>
    private static void Average(LifeCycle life, Period period, double[] held)
    {
        double idle = held[0], anyOffer = 0;
        for (int cell = 0; cell < life.Offers.Length; cell++)
            anyOffer += life.Offers[cell] * held[cell + 1];
        double laidOff = period.OfferEmployed * anyOffer + (1 - period.OfferEmployed) * idle;

        double betterChance = 0, betterValue = 0;
        for (int cell = life.Offers.Length - 1; cell >= 0; cell--)
        {
            double job = held[cell + 1];
            double kept = (1 - period.OfferEmployed * betterChance) * job + period.OfferEmployed * betterValue;
            held[cell + 1] = (1 - period.Layoff) * kept + period.Layoff * laidOff;
            betterChance += life.Offers[cell];
            betterValue += life.Offers[cell] * job;
        }
        held[0] = period.OfferUnemployed * anyOffer + (1 - period.OfferUnemployed) * idle;
    }
}
