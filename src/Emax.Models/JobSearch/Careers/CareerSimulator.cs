namespace Emax.Models.JobSearch;

/// <summary>One quarter of a career.</summary>
/// <param name="Wealth">At its start.</param>
/// <param name="Income">The wage, or transfers.</param>
/// <param name="NextWealth">The savings chosen.</param>
/// <param name="Consumption">What is left to consume.</param>
/// <param name="Job">Counted from 1; 0 is unemployment.</param>
/// <param name="Move">The move into the next quarter, if any.</param>
internal record struct Quarter(double Wealth, double Income, double NextWealth, double Consumption, int Job, Total? Move)
{
    public readonly bool Employed => Job > 0;
}

/// <summary>Draws careers of one type. Under the continuous method wealth and wages are real numbers, and the rules are interpolated.</summary>
internal sealed class CareerSimulator
{
    private const int OfferDraw = 0, WageDraw = 1, LayoffDraw = 2;
    private const double NoJob = -1;

    private readonly Policy policy;
    private readonly InitialWealth start;
    private readonly double[] offersBelow;

    public CareerSimulator(Policy policy, InitialWealth start)
    {
        (this.policy, this.start, offersBelow) = (policy, start, new double[policy.Life.Wages.Count]);
        for (int cell = 1; cell < offersBelow.Length; cell++)
            offersBelow[cell] = offersBelow[cell - 1] + Life.Offers[cell - 1];
    }

    public LifeCycle Life => policy.Life;

    public void Simulate(KeyedRandom person, Span<Quarter> career)
    {
        double wealth = start.Draw(person.Uniform(-1)), held = NoJob;
        int jobs = 0;
        for (int p = 0; p < career.Length; p++)
        {
            var (period, random) = (Life.Periods[p], person.For(p));
            var (point, weight) = Life.Grids[p].Locate(wealth);
            double At(Span<double> rule) => (1 - weight) * rule[point] + weight * rule[point + 1];

            double reservation = At(policy.Reservation(p));
            bool wasEmployed = held != NoJob, laidOff = wasEmployed && random.Uniform(LayoffDraw) < period.Layoff;
            if (laidOff || held < reservation)
                held = NoJob;
            double offer = random.Uniform(OfferDraw) < (wasEmployed ? period.OfferEmployed : period.OfferUnemployed) ? DrawWage(random.Uniform(WageDraw)) : NoJob;
            bool taken = offer >= reservation && offer > held;
            if (taken)
                (held, jobs) = (offer, jobs + 1);
            if (p > 0)
            {
                career[p - 1].Move = !wasEmployed ? (taken ? Total.Hired : null)
                    : taken ? (laidOff ? Total.ChangedAfterLayoff : Total.ChangedByChoice)
                    : held == NoJob ? (laidOff ? Total.LaidOff : Total.Quit) : null;
            }

            double income = held == NoJob ? Life.Income(p, 0) : Life.Wages.At(held) * period.WageFactor, savings;
            if (held == NoJob || !Life.IsContinuous)
            {
                savings = At(policy.Savings(p, held == NoJob ? 0 : (int)held + 1));
            }
            else
            {
                int below = Math.Clamp((int)(held - 0.5), 0, Life.Wages.Count - 2);
                // Savings are nearly linear in income; a line in log wages would overstate them.
                double lowerIncome = Life.Income(p, below + 1), incomeStep = Life.Income(p, below + 2) - lowerIncome;
                double share = incomeStep > 0 ? (income - lowerIncome) / incomeStep : 0;
                double between = double.Lerp(At(policy.Savings(p, below + 1)), At(policy.Savings(p, below + 2)), share);
                savings = Math.Clamp(between, Life.Grids[p + 1][0], Life.Settings.WealthMax);
            }
            career[p] = new(wealth, income, savings, period.Annuity * wealth + income - period.SavingsPrice * savings, held == NoJob ? 0 : jobs, null);
            wealth = savings;
        }
    }

    /// <summary>A position on the wage grid.</summary>
    private double DrawWage(double uniform)
    {
        int found = Array.BinarySearch(offersBelow, uniform), cell = found < 0 ? ~found - 1 : found;
        return cell + (Life.IsContinuous ? Math.Min((uniform - offersBelow[cell]) / Math.Max(Life.Offers[cell], double.Epsilon), 1 - 1e-9) : 0.5);
    }
}
