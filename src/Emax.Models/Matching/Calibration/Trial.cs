namespace Emax.Models.Matching;

/// <summary>
/// The parameters that match every target but the first wage, given a productivity and a distribution of workers.
/// From the last age back, the job-finding rates give that age's efficiency and effort, and then the wage gives its
/// return.
/// </summary>
internal sealed class Trial
{
    /// <summary>A wage is matched when its relative miss is below this.</summary>
    private const double WageTolerance = 1e-10;

    /// <summary>Where the search for the last age's return starts. Other ages start from the next age's.</summary>
    private const double UsualReturn = 0.01;

    private const int MostNewtonSteps = 100;
    private const double DerivativeStep = 1e-8;

    private readonly Economy economy;
    private readonly Profile target;
    private readonly Masses[][] masses;
    private readonly BackwardPass pass;

    public Trial(Economy economy, Profile target, Masses[][] masses, double logProductivity)
    {
        this.economy = economy;
        this.target = target;
        this.masses = masses;
        LogProductivity = logProductivity;
        int ages = target.Flows.Length + 1;
        Group = new(
            target.FirstAge,
            Math.Exp(logProductivity),
            Returns: new double[ages],
            Efficiency: new double[ages - 1],
            Effort: new double[ages - 1],
            target.Flows,
            target.InitialShares
        );
        pass = new(economy, Group);
        Failure = FitEveryAge();
        Miss = Failure is null ? WageMiss(0) : double.NaN;
    }

    public double LogProductivity { get; }

    public Workforce Group { get; }

    public Bargain[][] Cells => pass.Cells;

    /// <summary>The age and the target that are out of reach, or null if all were matched.</summary>
    public string? Failure { get; }

    /// <summary>The relative miss in the first wage.</summary>
    public double Miss { get; }

    public bool MatchesFirstWage => Math.Abs(Miss) < WageTolerance;

    private string? FitEveryAge()
    {
        for (int t = Group.Last; t >= 0; t--)
        {
            int age = target.FirstAge + t;
            if (t < Group.Last && !TryFitFindingRates(t))
                return $"age {age}: a hire is worth too little to a firm for the job-finding rates to be reached";

            // Nobody has experience at the first age, so its return has no effect and is copied from the next.
            double? returns = t == 0 ? Group.Returns[1] : ReturnThatGivesWage(t);
            if (returns is null)
                return $"age {age}: no return to experience gives the wage {Text.Number(target.Wages[t])}";
            SolveAge(t, returns.Value);
        }
        return null;
    }

    private bool TryFitFindingRates(int t)
    {
        var unemployed = new JobSeekers[t + 1];
        var nonparticipants = new JobSeekers[t + 1];
        for (int e = 0; e <= t; e++)
        {
            var next = Cells[t + 1][e];
            unemployed[e] = new(masses[t][e].U, FreeEntry.Attraction(economy, next.FromU));
            nonparticipants[e] = new(masses[t][e].N, FreeEntry.Attraction(economy, next.FromN));
        }
        double? scaleU = FindingScale.ThatGives(target.FindingU[t], unemployed, economy.Overflow);
        double? scaleN = FindingScale.ThatGives(target.FindingN[t], nonparticipants, economy.Overflow);
        if (scaleU is null || scaleN is null)
            return false;
        Group.Efficiency[t] = FreeEntry.EfficiencyOf(economy, scaleU.Value);
        Group.Effort[t] = FreeEntry.EfficiencyOf(economy, scaleN.Value / scaleU.Value);
        return true;
    }

    /// <summary>
    /// Newton's method, with a forward difference. At the last age the pension makes the wage hump-shaped in the
    /// return. The root on the rising side is wanted, so where the wage falls the search goes left.
    /// </summary>
    private double? ReturnThatGivesWage(int t)
    {
        double returns = t == Group.Last ? UsualReturn : Group.Returns[t + 1];
        // This moves the log human capital of the most experienced by one.
        double longestStep = 1.0 / t;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            double miss = WageMissAt(t, returns);
            double slope = (WageMissAt(t, returns + DerivativeStep) - miss) / DerivativeStep;
            if (!double.IsFinite(slope))
                return null;
            bool isRising = slope > 0;
            returns += isRising ? Math.Clamp(-miss / slope, -longestStep, longestStep) : -longestStep;
            if (isRising && Math.Abs(miss) < WageTolerance)
                return returns;
        }
        return null;
    }

    private void SolveAge(int t, double returns)
    {
        Group.Returns[t] = returns;
        pass.SolveAge(t);
    }

    private double WageMissAt(int t, double returns)
    {
        SolveAge(t, returns);
        return WageMiss(t);
    }

    /// <summary>The mean wage of the employed over its target, less one.</summary>
    private double WageMiss(int t)
    {
        var cells = Cells[t];
        double paid = 0;
        double employed = 0;
        for (int e = 0; e <= t; e++)
        {
            var mass = masses[t][e];
            paid += mass.FromU * cells[e].FromU.Wage;
            paid += mass.FromN * cells[e].FromN.Wage;
            employed += mass.Employed;
        }
        return paid / employed / target.Wages[t] - 1;
    }
}
