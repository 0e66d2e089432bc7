namespace Emax.Models.Matching;

/// <summary>A group's values, wages and search, from the last age back to the first.</summary>
internal sealed class BackwardPass(Economy economy, Workforce group)
{
    /// <summary>By years since the first age (t), and by experience, which runs from 0 to t.</summary>
    public Bargain[][] Cells { get; } = new Bargain[group.Last + 1][];

    public static Bargain[][] Solve(Economy economy, Workforce group)
    {
        var pass = new BackwardPass(economy, group);
        for (int t = group.Last; t >= 0; t--)
            pass.SolveAge(t);
        return pass.Cells;
    }

    /// <summary>
    /// Needs the next age solved. A calibration solves an age again and again, as it changes that age's parameters.
    /// </summary>
    public void SolveAge(int t)
    {
        Cells[t] ??= new Bargain[t + 1];
        if (t == group.Last)
            SolveLastAge(t);
        else
            SolveEarlierAge(t);
    }

    /// <summary>Everyone retires next year. A last year of work adds a year of experience to the pension.</summary>
    private void SolveLastAge(int t)
    {
        double pensionPerCapital = economy.DiscountFactor * economy.Pension;
        for (int e = 0; e <= t; e++)
        {
            double capital = group.HumanCapital(t, e);
            double pension = pensionPerCapital * capital;
            double unemployed = economy.ReplacementUnemployed * capital + pension;
            double nonparticipant = economy.ReplacementNonparticipant * capital + pension;

            var afterWork = new Continuation(Worker: pension * Math.Exp(group.Returns[t]), Firm: 0);
            var fromU = SplitSurplus(capital, unemployed, afterWork);
            var fromN = SplitSurplus(capital, ThreatOfHireFromN(unemployed, nonparticipant), afterWork);
            Cells[t][e] = new(capital, unemployed, nonparticipant, fromU, fromN, OfU: default, OfN: default);
        }
    }

    private void SolveEarlierAge(int t)
    {
        var cells = Cells[t];
        var next = Cells[t + 1];
        var flows = group.Flows[t];
        double scaleU = FreeEntry.ScaleOf(economy, group.Efficiency[t]);
        double scaleN = FreeEntry.ScaleOf(economy, group.Effort[t] * group.Efficiency[t]);
        for (int e = 0; e <= t; e++)
        {
            double capital = group.HumanCapital(t, e);

            // Those without a job keep their experience.
            ref readonly var same = ref next[e];
            var ofU = FreeEntry.SearchFor(economy, same.FromU, scaleU, flows.Un);
            var ofN = FreeEntry.SearchFor(economy, same.FromN, scaleN, flows.Nu);
            double aheadOfU = AfterSearch(ofU, same.FromU, staying: same.Unemployed, switching: same.Nonparticipant);
            double aheadOfN = AfterSearch(ofN, same.FromN, staying: same.Nonparticipant, switching: same.Unemployed);
            double unemployed = economy.ReplacementUnemployed * capital + aheadOfU;
            double nonparticipant = economy.ReplacementNonparticipant * capital + aheadOfN;

            // Those with one gain a year.
            ref readonly var more = ref next[e + 1];
            double threatFromN = ThreatOfHireFromN(unemployed, nonparticipant);
            var fromU = SplitSurplus(capital, unemployed, AfterWork(flows, more, more.FromU));
            var fromN = SplitSurplus(capital, threatFromN, AfterWork(flows, more, more.FromN));
            cells[e] = new(capital, unemployed, nonparticipant, fromU, fromN, ofU, ofN);
        }
    }

    /// <summary>
    /// What a job seeker expects from next year on, given the values of the job and of the two states without one.
    /// </summary>
    private double AfterSearch(Search search, Job job, double staying, double switching)
    {
        double expected = search.Finding * job.ToWorker + search.Switching * switching + search.Staying * staying;
        return economy.DiscountFactor * expected;
    }

    private Continuation AfterWork(Flows flows, in Bargain next, Job sameJob)
    {
        double expected = flows.Eu * next.Unemployed + flows.En * next.Nonparticipant + flows.Stay * sameJob.ToWorker;
        return new(
            Worker: economy.DiscountFactor * expected,
            Firm: economy.DiscountFactor * flows.Stay * sameJob.ToFirm
        );
    }

    private double ThreatOfHireFromN(double unemployed, double nonparticipant) =>
        economy.Threat == Threat.Origin ? nonparticipant : unemployed;

    /// <summary>
    /// Nash bargaining: the wage lies between the most that the firm would pay and the least that the worker would
    /// take.
    /// </summary>
    private Job SplitSurplus(double capital, double threat, Continuation ahead)
    {
        double most = capital + ahead.Firm;
        double least = threat - ahead.Worker;
        double wage = economy.BargainingPower * most + (1 - economy.BargainingPower) * least;
        return new(wage, ToWorker: wage + ahead.Worker, ToFirm: capital - wage + ahead.Firm);
    }

    /// <summary>What each side of a match expects from next year on, discounted to this year.</summary>
    private readonly record struct Continuation(double Worker, double Firm);
}
