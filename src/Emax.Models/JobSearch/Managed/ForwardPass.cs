using static Emax.Models.JobSearch.LifeCycle;

namespace Emax.Models.JobSearch.Managed;

/// <summary>
/// Carries the distribution of states forward without random draws: the twin of the kernel's forward pass. In each
/// period the mass of a state saves, and is split between the two neighbouring wealth points so as to keep its mean
/// (Young 2010). It then meets layoffs and offers in the proportions of their chances.
/// </summary>
internal sealed class ForwardPass(Policy policy, Marginals marginals)
{
    private readonly LifeCycle life = policy.Life;

    /// <summary>By column and wealth point, once this period's jobs are chosen.</summary>
    private readonly double[,] mass = new double[policy.Life.Columns, policy.Stride];

    /// <summary>By last period's column and this period's wealth point.</summary>
    private readonly double[,] arriving = new double[policy.Life.Columns, policy.Stride];

    /// <summary>The part of <see cref="arriving"/> that still prefers its job to unemployment.</summary>
    private readonly double[,] content = new double[policy.Life.Columns, policy.Stride];

    /// <summary>The chance that an offer in a worker's own wage cell beats the job.</summary>
    private readonly double ownCellIsBetter = policy.Life.IsContinuous ? 0.5 : 0;

    public void Run()
    {
        for (int point = 0; point < marginals.InitialMass.Length; point++)
            arriving[UnemployedColumn, point] = marginals.InitialMass[point];
        ChooseJobs(0, record: false);
        StartInJobs(life.Circumstances.Labor.EmployedAtStart);
        for (int period = 0; period < marginals.Periods; period++)
        {
            Record(period);
            foreach (var cohort in marginals.IsFollowed(period) ? marginals.Cohorts : [])
                new ForwardPass(policy, marginals).Follow(mass, period, cohort);
            if (period + 1 == policy.Periods)
                break;
            Save(period);
            ChooseJobs(period + 1, record: true);
        }
    }

    /// <summary>
    /// Puts a share of everyone into a job that they would accept, in place of their search in the first period.
    /// </summary>
    private void StartInJobs(double employed)
    {
        var reservation = policy.Reservation(0);
        for (int point = 0; point < reservation.Length; point++)
        {
            double acceptable = life.AcceptableOffers(reservation[point]);
            if (acceptable == 0)
                continue;
            mass[UnemployedColumn, point] *= 1 - employed;
            for (int cell = 0; cell < life.Offers.Length; cell++)
            {
                double chanceOfCell = life.Offers[cell] * WageGrid.Acceptable(cell, reservation[point]) / acceptable;
                mass[cell + 1, point] *= 1 - employed;
                mass[cell + 1, point] += employed * marginals.InitialMass[point] * chanceOfCell;
            }
        }
    }

    private void Follow(double[,] everyone, int period, Cohort cohort)
    {
        for (int column = 0; column < life.Columns; column++)
        {
            for (int point = 0; point < policy.Stride; point++)
                mass[column, point] = cohort.Weights[column] * everyone[column, point];
        }
        for (int gap = 1; gap <= cohort.Length && period + gap < policy.Periods; gap++)
        {
            Save(period + gap - 1);
            ChooseJobs(period + gap, record: false, cohort.Hiring);
            var found = cohort.After(period, gap);
            found.Clear();
            for (int column = 0; column < life.Columns; column++)
            {
                for (int point = 0; point < life.Grids[period + gap].Count; point++)
                    found[column] += mass[column, point];
            }
        }
    }

    private void Record(int period)
    {
        marginals.Wealth(period).Clear();
        for (int column = 0; column < life.Columns; column++)
            RecordColumn(period, column);
    }

    private void RecordColumn(int period, int column)
    {
        var savings = policy.Savings(period, column);
        var massByWealth = marginals.Wealth(period);
        double people = 0;
        double wealth = 0;
        double nextWealth = 0;
        for (int point = 0; point < savings.Length; point++)
        {
            massByWealth[point] += mass[column, point];
            people += mass[column, point];
            wealth += mass[column, point] * life.Grids[period][point];
            nextWealth += mass[column, point] * savings[point];
        }

        if (column == UnemployedColumn)
        {
            marginals[period, Total.Unemployed] = people;
            marginals[period, Total.WealthUnemployed] += wealth;
            marginals[period, Total.NextWealthUnemployed] += nextWealth;
        }
        else
        {
            marginals.Wages(period)[column - 1] = people;
            marginals[period, Total.WealthEmployed] += wealth;
            marginals[period, Total.NextWealthEmployed] += nextWealth;
        }
    }

    private void Save(int period)
    {
        Array.Clear(arriving);
        Array.Clear(content);
        var reservation = policy.Reservation(period);
        var nextReservation = policy.Reservation(period + 1);
        for (int column = 0; column < life.Columns; column++)
        {
            var savings = policy.Savings(period, column);
            for (int point = 0; point < savings.Length; point++)
            {
                double saving = mass[column, point];
                if (saving == 0)
                    continue;
                var (lower, weight) = life.Grids[period + 1].Locate(savings[point]);
                Arrive(column, lower, saving * (1 - weight), reservation[point], nextReservation[lower]);
                Arrive(column, lower + 1, saving * weight, reservation[point], nextReservation[lower + 1]);
            }
        }
    }

    /// <summary>
    /// Workers fill only the acceptable part of their wage cell, so they quit only as that part shrinks.
    /// </summary>
    private void Arrive(int column, int point, double moved, double reservationBefore, double reservationAfter)
    {
        arriving[column, point] += moved;
        if (column == UnemployedColumn)
            return;
        double acceptableBefore = WageGrid.Acceptable(column - 1, reservationBefore);
        double acceptableAfter = WageGrid.Acceptable(column - 1, reservationAfter);
        content[column, point] += moved * Math.Min(1, acceptableAfter / acceptableBefore);
    }

    /// <summary>Without hiring, whoever leaves a job drops out.</summary>
    private void ChooseJobs(int period, bool record, bool hiring = true)
    {
        var reservation = policy.Reservation(period);
        for (int point = 0; point < reservation.Length; point++)
        {
            var moves = ChooseJobsAt(point, life.Periods[period], reservation[point], hiring);
            if (!record)
                continue;
            marginals[period - 1, Total.Hired] += moves.Hired;
            marginals[period - 1, Total.LaidOff] += moves.LaidOff;
            marginals[period - 1, Total.Quit] += moves.Quit;
            marginals[period - 1, Total.ChangedAfterLayoff] += moves.ChangedAfterLayoff;
            marginals[period - 1, Total.ChangedByChoice] += moves.ChangedByChoice;
        }
    }

    private Moves ChooseJobsAt(int point, in Period rates, double reservation, bool hiring)
    {
        double acceptable = 0;
        double employed = 0;
        double discontented = 0;
        for (int cell = 0; cell < life.Offers.Length; cell++)
        {
            acceptable += life.Offers[cell] * WageGrid.Acceptable(cell, reservation);
            employed += arriving[cell + 1, point];
            discontented += arriving[cell + 1, point] - content[cell + 1, point];
        }
        double unemployed = arriving[UnemployedColumn, point];
        double laidOff = rates.Layoff * employed;
        double quitting = (1 - rates.Layoff) * discontented;

        double joblessWithOffer = rates.OfferUnemployed * unemployed + rates.OfferEmployed * (laidOff + quitting);
        double poached = FillJobs(point, rates, reservation, acceptable, joblessWithOffer, hiring);

        double hiringChance = rates.OfferUnemployed * acceptable;
        double rehiringChance = rates.OfferEmployed * acceptable;
        double notRehired = Math.Max(0, 1 - rehiringChance);
        mass[UnemployedColumn, point] = unemployed * Math.Max(0, 1 - hiringChance) + (laidOff + quitting) * notRehired;
        return new(
            Hired: unemployed * hiringChance,
            LaidOff: laidOff * notRehired,
            Quit: quitting * notRehired,
            ChangedAfterLayoff: laidOff * rehiringChance,
            ChangedByChoice: quitting * rehiringChance + poached
        );
    }

    /// <summary>
    /// Fills the wage cells from the lowest up, and returns the mass that leaves one job for a better. The bidders hold
    /// an offer and would take one in the current cell; each cell's stayers join them for the cells above.
    /// </summary>
    private double FillJobs(
        int point,
        in Period rates,
        double reservation,
        double acceptable,
        double bidders,
        bool hiring
    )
    {
        double poached = 0;
        double chanceOfBetter = acceptable;
        for (int cell = 0; cell < life.Offers.Length; cell++)
        {
            double chanceOfCell = life.Offers[cell] * WageGrid.Acceptable(cell, reservation);
            double staying = (1 - rates.Layoff) * content[cell + 1, point];
            double withOffer = rates.OfferEmployed * staying;
            chanceOfBetter = Math.Max(0, chanceOfBetter - chanceOfCell);

            double remaining = staying * Math.Max(0, 1 - rates.OfferEmployed * chanceOfBetter);
            double tradingWithinCell = withOffer * ownCellIsBetter * chanceOfCell;
            mass[cell + 1, point] = hiring ? remaining + bidders * chanceOfCell : remaining - tradingWithinCell;
            poached += withOffer * (chanceOfBetter + ownCellIsBetter * chanceOfCell);
            bidders += withOffer;
        }
        return poached;
    }

    private readonly record struct Moves(
        double Hired,
        double LaidOff,
        double Quit,
        double ChangedAfterLayoff,
        double ChangedByChoice
    );
}
