namespace Emax.Models.JobSearch.Managed;

/// <summary>
/// The choice among unemployment, the current job and an offer, and its expectation over offers and layoffs.
/// Column 0 is unemployment, and each further column is a job in one cell of the wage grid.
/// </summary>
internal static class JobChoice
{
    private const int Unemployed = 0;

    /// <param name="life">The problem.</param>
    /// <param name="period">Its period.</param>
    /// <param name="value">Of holding each column in this period.</param>
    /// <param name="expected">Receives the value of entering the period from each column.</param>
    /// <param name="reservation">Receives, by wealth, the number of wage cells that are turned down.</param>
    public static void Expect(LifeCycle life, int period, Curve[] value, Curve[] expected, Span<double> reservation)
    {
        var values = new double[life.Columns];
        var slopes = new double[life.Columns];
        for (int point = 0; point < life.Grids[period].Count; point++)
        {
            var idle = Worth.At(value[Unemployed], point);
            values[Unemployed] = idle.Value;
            slopes[Unemployed] = idle.Slope;
            reservation[point] = 0;
            for (int column = 1; column < life.Columns; column++)
            {
                var (best, taken) = Choose(life, value, column, point);
                values[column] = best.Value;
                slopes[column] = best.Slope;
                reservation[point] += 1 - taken;
            }

            AverageOverOffersAndLayoffs(life, life.Periods[period], values);
            AverageOverOffersAndLayoffs(life, life.Periods[period], slopes);
            for (int column = 0; column < life.Columns; column++)
            {
                expected[column].Values[point] = values[column];
                expected[column].Slopes[point] = slopes[column];
            }
        }
    }

    /// <summary>What holding an offer adds, on average, to the value of unemployment.</summary>
    public static double GainFromOffer(LifeCycle life, Curve[] value, int point)
    {
        double idle = value[Unemployed].Values[point];
        double gain = 0;
        for (int column = 1; column < life.Columns; column++)
            gain += life.Offers[column - 1] * (Choose(life, value, column, point).Best.Value - idle);
        return gain;
    }

    /// <summary>Between a cell's jobs and unemployment.</summary>
    private static (Worth Best, double Taken) Choose(LifeCycle life, Curve[] value, int column, int point)
    {
        var idle = Worth.At(value[Unemployed], point);
        var job = Worth.At(value[column], point);
        var rise = life.IsContinuous ? RiseAcrossCell(value, column, point) : default;
        double taken = ShareTaken(job.Value, idle.Value, rise.Value);
        return (BestOf(job, idle, rise, taken), taken);
    }

    /// <summary>The share of a cell's wages that beat unemployment, if value rises linearly across the cell.</summary>
    private static double ShareTaken(double job, double idle, double rise)
    {
        if (rise > 0)
            return Math.Clamp(0.5 + (job - idle) / rise, 0, 1);
        return job >= idle ? 1 : 0;
    }

    /// <summary>The mean worth of a cell's jobs to someone who takes the better ones and turns down the rest.</summary>
    private static Worth BestOf(Worth job, Worth idle, Worth rise, double taken)
    {
        if (taken == 0)
            return idle;
        double refused = 1 - taken;
        // The part that is taken is the upper one, so it is worth more than the cell's midpoint.
        double takenValue = job.Value + rise.Value * refused / 2;
        // However steeply the slope falls with the wage, that of the part taken keeps half of the midpoint's.
        double takenSlope = job.Slope + Math.Max(rise.Slope, -job.Slope) * refused / 2;
        return new(taken * takenValue + refused * idle.Value, taken * takenSlope + refused * idle.Slope);
    }

    /// <summary>
    /// The harmonic mean of the rises to both neighbours, which stays finite beside a job that cannot pay the debt.
    /// </summary>
    private static Worth RiseAcrossCell(Curve[] value, int column, int point)
    {
        var below = RiseFrom(value, Math.Max(column - 1, 1), point);
        var above = RiseFrom(value, Math.Min(column, value.Length - 2), point);
        double mean = 2 / (1 / below.Value + 1 / above.Value);
        bool risesOnBothSides = below.Value > 0 && above.Value > 0;
        if (!risesOnBothSides || !double.IsFinite(mean))
            return default;

        double slopeFromBelow = below.Slope * Math.Pow(mean / below.Value, 2);
        double slopeFromAbove = above.Slope * Math.Pow(mean / above.Value, 2);
        return new(mean, (slopeFromBelow + slopeFromAbove) / 2);
    }

    private static Worth RiseFrom(Curve[] value, int column, int point)
    {
        var own = Worth.At(value[column], point);
        var next = Worth.At(value[column + 1], point);
        return new(next.Value - own.Value, next.Slope - own.Slope);
    }

    /// <summary>
    /// Turns the value of holding each column into that of entering the period from it. Value rises with the wage, so
    /// the offers that beat a job are those above it, and one running sum from the top serves every job.
    /// </summary>
    private static void AverageOverOffersAndLayoffs(LifeCycle life, Period period, double[] held)
    {
        double idle = held[Unemployed];
        double anyOffer = 0;
        for (int cell = 0; cell < life.Offers.Length; cell++)
            anyOffer += life.Offers[cell] * held[cell + 1];
        double laidOff = period.OfferEmployed * anyOffer + (1 - period.OfferEmployed) * idle;

        double betterChance = 0;
        double betterValue = 0;
        for (int cell = life.Offers.Length - 1; cell >= 0; cell--)
        {
            double job = held[cell + 1];
            double kept = (1 - period.OfferEmployed * betterChance) * job + period.OfferEmployed * betterValue;
            held[cell + 1] = (1 - period.Layoff) * kept + period.Layoff * laidOff;
            betterChance += life.Offers[cell];
            betterValue += life.Offers[cell] * job;
        }
        held[Unemployed] = period.OfferUnemployed * anyOffer + (1 - period.OfferUnemployed) * idle;
    }

    /// <summary>A value, and its slope in wealth.</summary>
    private readonly record struct Worth(double Value, double Slope)
    {
        public static Worth At(Curve curve, int point) => new(curve.Values[point], curve.Slopes[point]);
    }
}
