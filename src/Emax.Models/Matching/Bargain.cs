namespace Emax.Models.Matching;

/// <summary>Search from one state at one level of experience: tightness, the chance of a job, and that of moving to the other state.</summary>
internal readonly record struct Search(double Tightness, double Finding, double Switching);

/// <summary>A job's wage, and its value to the worker (E) and to the firm (J).</summary>
internal readonly record struct Job(double Wage, double ToWorker, double ToFirm);

/// <summary>The solution at one age and level of experience. A job keeps its origin, unemployment or nonparticipation, until it ends.</summary>
internal readonly record struct Bargain(
    double Capital,
    double Unemployed,
    double Nonparticipant,
    Job FromU,
    Job FromN,
    Search OfU,
    Search OfN
)
{
    public static Bargain[][] Solve(Economy economy, Workforce group)
    {
        var ages = new Bargain[group.Last + 1][];
        ages[^1] = AtLastAge(economy, group.Productivity, group.Returns[^1], group.Last);
        for (int t = group.Last - 1; t >= 0; t--)
            ages[t] = Before(
                economy,
                group.Productivity,
                group.Returns[t],
                group.Efficiency[t],
                group.Effort[t],
                group.Flows[t],
                ages[t + 1]
            );
        return ages;
    }

    /// <summary>A last year of work adds a year of experience to the pension.</summary>
    public static Bargain[] AtLastAge(Economy economy, double productivity, double returns, int last)
    {
        var cells = new Bargain[last + 1];
        double perUnit = economy.DiscountFactor * economy.Pension;
        for (int e = 0; e <= last; e++)
        {
            double capital = productivity * Math.Exp(returns * e),
                pension = perUnit * capital;
            var ahead = (pension * Math.Exp(returns), 0.0);
            cells[e] = Split(
                economy,
                capital,
                economy.ReplacementUnemployed * capital + pension,
                economy.ReplacementNonparticipant * capital + pension,
                ahead,
                ahead
            );
        }
        return cells;
    }

    public static Bargain[] Before(
        Economy economy,
        double productivity,
        double returns,
        double efficiency,
        double effort,
        Flows flows,
        Bargain[] next
    )
    {
        var cells = new Bargain[next.Length - 1];
        double discount = economy.DiscountFactor,
            scaleU = Math.Pow(efficiency, 1 / economy.MatchingElasticity),
            scaleN = Math.Pow(effort * efficiency, 1 / economy.MatchingElasticity);
        for (int e = 0; e < cells.Length; e++)
        {
            var (same, more, capital) = (next[e], next[e + 1], productivity * Math.Exp(returns * e));
            var (ofU, ofN) = (
                Enter(economy, scaleU, same.FromU, flows.Un),
                Enter(economy, scaleN, same.FromN, flows.Nu)
            );
            double Ahead(Search search, Job job, double staying, double other) =>
                discount
                * (
                    search.Finding * job.ToWorker
                    + search.Switching * other
                    + (1 - search.Finding - search.Switching) * staying
                );
            (double, double) Kept(Job job) =>
                (
                    discount
                        * (flows.Eu * more.Unemployed + flows.En * more.Nonparticipant + flows.Stay * job.ToWorker),
                    discount * flows.Stay * job.ToFirm
                );
            cells[e] = Split(
                economy,
                capital,
                economy.ReplacementUnemployed * capital + Ahead(ofU, same.FromU, same.Unemployed, same.Nonparticipant),
                economy.ReplacementNonparticipant * capital
                    + Ahead(ofN, same.FromN, same.Nonparticipant, same.Unemployed),
                Kept(more.FromU),
                Kept(more.FromN)
            ) with
            {
                OfU = ofU,
                OfN = ofN,
            };
        }
        return cells;
    }

    /// <summary>Under free entry, the chance of finding this job before any cap, at an efficiency of one.</summary>
    public static double Attraction(Economy economy, Job job) =>
        Math.Pow(Reward(economy, job), 1 / economy.MatchingElasticity - 1);

    public static Search Capped(Economy economy, double finding, double switching, double reward = 0)
    {
        if (economy.Overflow == Overflow.HireFirst)
            (finding, switching) = (Math.Min(finding, 1), Math.Min(switching, 1 - Math.Min(finding, 1)));
        return new(finding * reward, finding, switching);
    }

    private static double Reward(Economy economy, Job job) =>
        economy.DiscountFactor * Math.Max(job.ToFirm, 0) / economy.VacancyCost;

    private static Search Enter(Economy economy, double scale, Job job, double switching) =>
        Capped(economy, scale * Attraction(economy, job), switching, Reward(economy, job));

    /// <summary>Nash bargaining, given what each side expects from next year on.</summary>
    private static Bargain Split(
        Economy economy,
        double capital,
        double unemployed,
        double nonparticipant,
        (double Worker, double Firm) aheadU,
        (double Worker, double Firm) aheadN
    )
    {
        Job Against(double threat, (double Worker, double Firm) ahead)
        {
            double wage =
                economy.BargainingPower * (capital + ahead.Firm)
                + (1 - economy.BargainingPower) * (threat - ahead.Worker);
            return new(wage, wage + ahead.Worker, capital - wage + ahead.Firm);
        }

        return new(
            capital,
            unemployed,
            nonparticipant,
            Against(unemployed, aheadU),
            Against(economy.Threat == Threat.Origin ? nonparticipant : unemployed, aheadN),
            default,
            default
        );
    }
}
