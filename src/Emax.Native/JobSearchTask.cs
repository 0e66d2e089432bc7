namespace Emax.Native;

/// <summary>One <c>emax_job_task</c> and its extras in managed arrays; emax.h says what each holds.</summary>
internal sealed record JobSearchTask(
    JobSearchTask.Inputs Problem,
    JobSearchTask.Rules Policy,
    JobSearchTask.Masses? Marginals,
    bool Solve
)
{
    private long Stride => Problem.Stride;

    private int WageCount => Problem.Wages.Length;

    public static unsafe void Run(Kernel kernel, IReadOnlyList<JobSearchTask> tasks, int threads)
    {
        if (tasks.Count == 0)
            return;
        threads = Math.Min(threads, tasks.Count);
        using var pins = new Pins();
        emax_job_task[] pinned = [.. tasks.Select(task => task.Pin(pins))];
        emax_job_extras[] extras = [.. tasks.Select(task => task.PinExtras(pins))];
        nuint workspaceBytes = tasks.Max(task => task.WorkspaceBytes(threads));
        var context = pins.Context(kernel, threads, workspaceBytes);
        Kernel.Check(
            Bindings.emax_job_run_with(
                &context,
                pins.Of(pinned, tasks.Count),
                pins.Of(extras, tasks.Count),
                tasks.Count
            )
        );
    }

    /// <summary>The first task is the centre, and the others get the first-order changes of its marginals.</summary>
    public static unsafe void RunTangents(Kernel kernel, IReadOnlyList<JobSearchTask> tasks)
    {
        using var pins = new Pins();
        emax_job_task[] pinned = [.. tasks.Select(task => task.Pin(pins))];
        emax_job_extras[] extras = [.. tasks.Select(task => task.PinExtras(pins))];
        var context = pins.Context(kernel, threads: 1, TangentWorkspaceBytes(tasks));
        Kernel.Check(
            Bindings.emax_job_run_tangents(
                &context,
                pins.Of(pinned, tasks.Count),
                pins.Of(extras, tasks.Count),
                tasks.Count
            )
        );
    }

    public static unsafe nuint TangentWorkspaceBytes(IReadOnlyList<JobSearchTask> tasks)
    {
        using var pins = new Pins();
        var centre = tasks[0].Pin(pins);
        return Bindings.emax_job_tangent_workspace_bytes(&centre, tasks.Count);
    }

    public emax_job_task Pin(Pins pins) =>
        new()
        {
            solve = Solve ? 1 : 0,
            problem = PinProblem(pins),
            policy = PinPolicy(pins),
            marginals = Marginals is null ? default : PinMarginals(pins, Marginals),
        };

    private nuint WorkspaceBytes(int threads) => Bindings.emax_job_workspace_bytes(WageCount, Problem.Stride, threads);

    private unsafe emax_job_problem PinProblem(Pins pins) =>
        new()
        {
            method = Problem.OnGrid ? emax_job_method.EMAX_JOB_GRID : emax_job_method.EMAX_JOB_CONTINUOUS,
            period_count = Problem.Periods.Length,
            wage_count = WageCount,
            stride = Problem.Stride,
            periods = pins.Of(Problem.Periods, 1),
            grids = pins.Of(Problem.Grids, Problem.Periods.Length + 1),
            wages = pins.Of(Problem.Wages, WageCount),
            offers = pins.Of(Problem.Offers, WageCount),
            transfers = Problem.Transfers,
            risk_aversion = Problem.RiskAversion,
            work_disutility = Problem.WorkDisutility,
            money_unit = Problem.MoneyUnit,
            retirement_annuity = Problem.RetirementAnnuity,
        };

    private unsafe emax_job_policy PinPolicy(Pins pins)
    {
        // One for each wage, and one for the unemployed.
        long columns = WageCount + 1;
        return new()
        {
            period_count = Policy.Periods,
            every_column = Policy.EveryColumn ? 1 : 0,
            savings = pins.Of(Policy.Savings, Policy.Periods * columns * Stride),
            reservations = pins.Of(Policy.Reservations, Policy.Periods * Stride),
            start_value = pins.Of(Policy.StartValue, Stride),
        };
    }

    private unsafe emax_job_marginals PinMarginals(Pins pins, Masses masses)
    {
        long periods = masses.Periods;
        return new()
        {
            period_count = masses.Periods,
            initial_mass = pins.Of(masses.Initial, Problem.Grids[0].count),
            wealth = pins.Of(masses.Wealth, periods * Stride),
            wages = pins.Of(masses.Wages, periods * WageCount),
            totals = pins.Of(masses.Totals, periods * (long)emax_job_total.EMAX_JOB_TOTAL_COUNT),
        };
    }

    private unsafe emax_job_extras PinExtras(Pins pins)
    {
        var extras = new emax_job_extras { employed_at_start = Problem.EmployedAtStart };
        if (Marginals is not { Cohorts.Length: > 0 } masses)
            return extras;

        long columns = WageCount + 1;
        emax_job_cohort PinCohort(Cohort cohort) =>
            new()
            {
                length = cohort.Length,
                hiring = cohort.Hiring ? 1 : 0,
                weights = pins.Of(cohort.Weights, columns),
                masses = pins.Of(cohort.Masses, masses.Periods * columns * cohort.Length),
            };
        extras.cohort_count = masses.Cohorts.Length;
        extras.cohorts = pins.Of(Array.ConvertAll(masses.Cohorts, PinCohort), masses.Cohorts.Length);
        extras.followed = pins.Of(masses.Followed, masses.Periods);
        return extras;
    }

    internal sealed record Inputs(
        bool OnGrid,
        int Stride,
        emax_job_period[] Periods,
        emax_job_grid[] Grids,
        double[] Wages,
        double[] Offers,
        double Transfers,
        double RiskAversion,
        double WorkDisutility,
        double MoneyUnit,
        double RetirementAnnuity,
        double EmployedAtStart
    );

    internal sealed record Rules(
        int Periods,
        bool EveryColumn,
        double[] Savings,
        double[] Reservations,
        double[] StartValue
    );

    internal sealed record Masses(
        int Periods,
        double[] Initial,
        double[] Wealth,
        double[] Wages,
        double[] Totals,
        Cohort[] Cohorts,
        int[] Followed
    );

    internal sealed record Cohort(int Length, bool Hiring, double[] Weights, double[] Masses);
}
