namespace Emax.Models.JobSearch.Managed;

/// <summary>Carries the distribution of states forward without random draws: the twin of the kernel's forward pass.</summary>
internal sealed class ForwardPass(Policy policy, Marginals marginals)
{
    private readonly LifeCycle life = policy.Life;

    /// <summary>By column and wealth point, once this period's jobs are chosen.</summary>
    private readonly double[,] mass = new double[policy.Life.Columns, policy.Stride];

    /// <summary>By last period's column and this period's wealth point.</summary>
    private readonly double[,] arriving = new double[policy.Life.Columns, policy.Stride];

    /// <summary>The part of <see cref="arriving"/> that still prefers its job to unemployment.</summary>
    private readonly double[,] content = new double[policy.Life.Columns, policy.Stride];

    public void Run()
    {
        for (int point = 0; point < marginals.InitialMass.Length; point++)
            arriving[0, point] = marginals.InitialMass[point];
        ChooseJobs(0, record: false);
        for (int period = 0; period < marginals.Periods; period++)
        {
            Record(period);
            if (marginals.LongestGap > 0)
            {
                new ForwardPass(policy, marginals).Follow(mass, period, employed: false);
                new ForwardPass(policy, marginals).Follow(mass, period, employed: true);
            }
            if (period + 1 == policy.Periods)
                break;
            Save(period);
            ChooseJobs(period + 1, record: true);
        }
    }

    /// <summary>Follows a period's unemployed, or its employed, and notes how many are unemployed, or in the same job, at each gap.</summary>
    private void Follow(double[,] everyone, int period, bool employed)
    {
        var (first, last) = employed ? (1, life.Columns - 1) : (0, 0);
        Array.Copy(everyone, first * policy.Stride, mass, first * policy.Stride, (last - first + 1) * policy.Stride);
        for (int gap = 1; gap <= marginals.LongestGap && period + gap < policy.Periods; gap++)
        {
            Save(period + gap - 1);
            ChooseJobs(period + gap, record: false, hiring: !employed);
            for (int column = first; column <= last; column++)
            {
                for (int point = 0; point < life.Grids[period + gap].Count; point++)
                    (employed ? marginals.SameJob : marginals.UnemployedAgain)[
                        period * marginals.LongestGap + gap - 1
                    ] += mass[column, point];
            }
        }
    }

    private void Record(int period)
    {
        marginals.Wealth(period).Clear();
        for (int column = 0; column < life.Columns; column++)
        {
            var savings = policy.Savings(period, column);
            double total = 0,
                wealth = 0,
                nextWealth = 0;
            for (int point = 0; point < savings.Length; point++)
            {
                marginals.Wealth(period)[point] += mass[column, point];
                total += mass[column, point];
                wealth += mass[column, point] * life.Grids[period][point];
                nextWealth += mass[column, point] * savings[point];
            }
            (column == 0 ? ref marginals[period, Total.Unemployed] : ref marginals.Wages(period)[column - 1]) = total;
            marginals[period, column == 0 ? Total.WealthUnemployed : Total.WealthEmployed] += wealth;
            marginals[period, column == 0 ? Total.NextWealthUnemployed : Total.NextWealthEmployed] += nextWealth;
        }
    }

    private void Save(int period)
    {
        Array.Clear(arriving);
        Array.Clear(content);
        var (reservation, nextReservation) = (
            policy.Reservation(period).ToArray(),
            policy.Reservation(period + 1).ToArray()
        );
        for (int column = 0; column < life.Columns; column++)
        {
            var savings = policy.Savings(period, column);
            for (int point = 0; point < savings.Length; point++)
            {
                if (mass[column, point] == 0)
                    continue;
                var (lower, weight) = life.Grids[period + 1].Locate(savings[point]);
                for (int to = lower; to <= lower + 1; to++)
                {
                    double moved = mass[column, point] * (to == lower ? 1 - weight : weight);
                    arriving[column, to] += moved;
                    // Workers fill only the acceptable part of their cell, so they quit only as that part shrinks.
                    if (column > 0)
                        content[column, to] +=
                            moved
                            * Math.Min(
                                1,
                                WageGrid.Acceptable(column - 1, nextReservation[to])
                                    / WageGrid.Acceptable(column - 1, reservation[point])
                            );
                }
            }
        }
    }

    /// <summary>Without hiring, whoever leaves a job drops out.</summary>
    private void ChooseJobs(int period, bool record, bool hiring = true)
    {
        var rates = life.Periods[period];
        var reservation = policy.Reservation(period);
        double ownCellIsBetter = life.IsContinuous ? 0.5 : 0;
        for (int point = 0; point < reservation.Length; point++)
        {
            double acceptable = 0,
                employed = 0,
                discontented = 0;
            for (int cell = 0; cell < life.Offers.Length; cell++)
            {
                acceptable += life.Offers[cell] * WageGrid.Acceptable(cell, reservation[point]);
                employed += arriving[cell + 1, point];
                discontented += arriving[cell + 1, point] - content[cell + 1, point];
            }
            double unemployed = arriving[0, point],
                laidOff = rates.Layoff * employed,
                quitting = (1 - rates.Layoff) * discontented;
            double hired = rates.OfferUnemployed * acceptable,
                rehired = rates.OfferEmployed * acceptable,
                poached = 0;

            // Those who hold an offer and would take one in this cell; each cell's stayers join them for the cells above.
            double bidders = rates.OfferUnemployed * unemployed + rates.OfferEmployed * (laidOff + quitting),
                above = acceptable;
            for (int cell = 0; cell < life.Offers.Length; cell++)
            {
                double offer = life.Offers[cell] * WageGrid.Acceptable(cell, reservation[point]);
                double staying = (1 - rates.Layoff) * content[cell + 1, point],
                    withOffer = rates.OfferEmployed * staying;
                above = Math.Max(0, above - offer);
                mass[cell + 1, point] =
                    staying * Math.Max(0, 1 - rates.OfferEmployed * above)
                    + (hiring ? bidders * offer : -withOffer * ownCellIsBetter * offer);
                poached += withOffer * (above + ownCellIsBetter * offer);
                bidders += withOffer;
            }
            mass[0, point] = unemployed * Math.Max(0, 1 - hired) + (laidOff + quitting) * Math.Max(0, 1 - rehired);

            if (!record)
                continue;
            marginals[period - 1, Total.Hired] += unemployed * hired;
            marginals[period - 1, Total.LaidOff] += laidOff * Math.Max(0, 1 - rehired);
            marginals[period - 1, Total.Quit] += quitting * Math.Max(0, 1 - rehired);
            marginals[period - 1, Total.ChangedAfterLayoff] += laidOff * rehired;
            marginals[period - 1, Total.ChangedByChoice] += quitting * rehired + poached;
        }
    }
}
